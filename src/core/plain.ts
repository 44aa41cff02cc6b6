/** A number as JSON can hold it: null where it is undefined. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The listed keys of `source` that have a value. */
export function only<Source extends object, Key extends keyof Source>(
  source: Source,
  keys: readonly Key[],
): Pick<Source, Key> {
  const entries = keys.filter((key) => source[key] !== undefined).map((key) => [key, source[key]]);
  return Object.fromEntries(entries) as Pick<Source, Key>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A copy of `source` without the listed keys. */
export function omit<Source extends object, Key extends keyof Source>(
  source: Source,
  keys: readonly Key[],
): Omit<Source, Key> {
  return Object.fromEntries(Object.entries(source).filter(([key]) => !keys.includes(key as Key))) as Omit<Source, Key>;
}
