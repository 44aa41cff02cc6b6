import type { Result } from "./types.js";

/** What to do with each kind of result. A table that lacks a kind does not compile. */
export type ByKind<Value, Of extends Result = Result, Rest extends unknown[] = []> = {
  [Kind in Result["kind"]]: (result: Extract<Of, { kind: Kind }>, ...rest: Rest) => Value;
};

/** Calls the table's entry for this result's kind. */
export function byKind<Value, Of extends Result, Rest extends unknown[]>(
  table: ByKind<Value, Of, Rest>,
  result: Of,
  ...rest: Rest
): Value {
  return (table[result.kind] as (result: Of, ...rest: Rest) => Value)(result, ...rest);
}
