import { InputError } from "../../core/errors.js";
import type { Declarations } from "../../core/options.js";
import { refuseValue } from "../../core/validate.js";
import type { OperationContext } from "../../operations/support/context.js";
import type { Store } from "../../store/store.js";
import type { Reference } from "../../store/types.js";
import type { Body } from "../protocol.js";
import type { RequestFolder } from "./folder.js";

/** One request, as a route gets it. */
export interface Call {
  store: Store;
  folder: RequestFolder;
  /** All that was sent. Only the route's `arguments` may be used from it. */
  given: Body;
  /** The rest, free of paths. The operation checks them, as it does a program's, so they pass for any type. */
  options: never;
  context: OperationContext;
}

export interface Route {
  /** What a command takes as arguments comes among the options, under these names. */
  arguments?: readonly string[];
  options?: Declarations;
  /** All that it stores goes through `Store.save`. Any other route needs a copy of the database to store nothing. */
  drafts?: boolean;
  run(call: Call): unknown;
}

/** The `out` of a download. If an operation writes this file, that is the answer. It is outside the working folder. */
export const OUT = "../answer";

/** The argument `name`: one or more ids or names. */
export function references(given: Body, name: string): Reference[] {
  const values = [given[name] ?? []].flat();
  if (values.length === 0)
    throw new InputError(`[[${name}]] is missing.`, "Give it with the options.", "missing-option");
  const odd = values.findIndex((value) => typeof value !== "string" && typeof value !== "number");
  return odd < 0 ? (values as Reference[]) : refuseValue(`[[${name}]]`, values[odd], "It must be text or a number.");
}

export function reference(given: Body, name: string): Reference {
  const [only, ...others] = references(given, name);
  return others.length === 0 ? only : refuseValue(`[[${name}]]`, given[name], "Give one.");
}

export function text(given: Body, name: string): string {
  return String(reference(given, name));
}
