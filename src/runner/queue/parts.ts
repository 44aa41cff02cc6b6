// Plain data travels as JSON. Parts that JSON cannot hold, or that are too large to repeat, are taken out to go apart.

/** The keys that lead to a part, such as ["settings", "members"]. */
export type Path = string[];

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** A copy of `whole` with null in place of each part, at any depth, and those parts. */
export function takeParts<Part>(
  whole: object,
  isPart: (value: unknown) => value is Part,
): { rest: object; parts: { path: Path; part: Part }[] } {
  const parts: { path: Path; part: Part }[] = [];
  const copy = (container: object, above: Path): object => {
    const copyField = (value: unknown, key: string | number): unknown => {
      if (!isContainer(value)) return value;
      const path = [...above, String(key)];
      if (!isPart(value)) return copy(value, path);
      parts.push({ path, part: value });
      return null;
    };
    if (Array.isArray(container)) return container.map(copyField);
    return Object.fromEntries(Object.entries(container).map(([key, value]) => [key, copyField(value, key)]));
  };
  return { rest: copy(whole, []), parts };
}

/** Puts a part where `takeParts` found it. The path comes from Redis, so it may follow only keys that are there. */
export function putPart(rest: unknown, [key, ...below]: Path, part: unknown): void {
  if (!isContainer(rest) || !Object.hasOwn(rest, key)) throw new Error("its data has no place in the task");
  if (below.length > 0) putPart(rest[key], below, part);
  else rest[key] = part;
}
