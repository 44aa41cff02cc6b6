// A command does each piece of work once, but the app is asked about the same prices again and again. It marks them
// with a memo, and work that begins with `remembered` is then done once for them. Nothing else is ever kept.

/** Keeps what was made from a source. It should mark the parts of what it keeps as sources in their turn. */
export interface Memo {
  recall<Value>(source: object, key: string, make: () => Value): Value;
}

const memos = new WeakMap<object, Memo>();

/** From now on `source` must not change, and must serve one operation at a time. */
export function rememberWorkOn(source: object, memo: Memo): void {
  memos.set(source, memo);
}

export function isRemembered(source: object): boolean {
  return memos.has(source);
}

/**
 * What `make` gives, which must depend on nothing but `source` and the plain data in `key`. Callers may share it.
 * @example remembered(table, ["fingerprint", period], () => hashPrices(table, period))
 */
export function remembered<Value>(source: object, key: readonly unknown[], make: () => Value): Value {
  const memo = memos.get(source);
  return memo ? memo.recall(source, JSON.stringify(key), make) : make();
}
