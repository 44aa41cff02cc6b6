/** "1 stock", "1,204 stocks". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** A number with commas between thousands. */
export function grouped(value: number, digits: number = 0): string {
  const [whole, fraction] = fixed(value, digits).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
}

/** A number to so many decimals, never "-0.00"; "n/a" where it is undefined. */
export function fixed(value: number | null | undefined, digits: number = 2): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "n/a";
  return value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");
}

/** A fraction as a percentage; "n/a" where it is undefined. */
export function percent(value: number | null | undefined, digits: number = 1): string {
  return typeof value === "number" && Number.isFinite(value) ? `${grouped(100 * value, digits)}%` : "n/a";
}

/** "A, B, C and 4 more". */
export function listed(items: readonly string[], most: number = 5): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${grouped(items.length - most)} more` : shown;
}

/** "A, B and C". */
export function together(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

/** Orders by UTF-16 code unit, which no locale changes. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The items of "A, B,C". */
export function splitList(text: string): string[] {
  return text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}
