import { useRef } from "preact/hooks";
import type { ApiError, Body } from "../protocol.js";
import type { Params, ViewProps } from "./address.js";
import { changed, optionsOf, type Table, usualOptions } from "./options.js";

/** A command's options as they stand in a view. */
export interface Form {
  table: Table;
  params: Params;
  /** As a request takes them. Undefined while one of them cannot be read. */
  options?: Body;
  /** What holds for an option that is not given. */
  usual: Body;
  set(changes: Params): void;
  error?: ApiError;
  /** The option beside whose control the error stands. Without one, the view shows it. */
  culprit?: string;
}

/** The options that are the app's own business, or that a view gives in its own way. */
export const UNASKED = ["threads", "queueTimeout", "resume", "fromStudy", "dryRun", "format"];

export function useForm(table: Table, { params, setParams }: ViewProps): Form & { blame(error?: ApiError): Form } {
  const touched = useRef<string | undefined>(undefined);
  const { options, error: unreadable } = optionsOf(table, params);
  const form: Form = {
    table,
    params,
    options: unreadable ? undefined : options,
    usual: usualOptions(table, options),
    set(changes: Params): void {
      [touched.current] = Object.keys(changes);
      setParams(changed(table, params, changes));
    },
  };
  /** A value that is wrong in itself is its own option's fault. Where options clash, the last one touched is at fault. */
  const blame = (refusal?: ApiError): Form => {
    const error = unreadable ?? refusal;
    const isClash = error && ["conflicting-limits", "conflicting-options", "too-few-prices"].includes(error.code);
    const suspects = isClash ? [touched.current, error.option] : [error?.option];
    const culprit = suspects.find((name) => name && name in table && !UNASKED.includes(name)) ?? undefined;
    return { ...form, error, culprit };
  };
  return { ...blame(), blame };
}
