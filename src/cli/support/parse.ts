import { splitList } from "../../core/text.js";
import { commander } from "./commander.js";

export function parseNumber(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new commander.InvalidArgumentError("It must be a plain number, such as 2 or 0.3.");
}

/** A fraction, written as 0.05 or 5%. */
export function parseShare(text: string): number {
  const percentage = /^(.*)%\s*$/.exec(text)?.[1];
  // Rounding makes 7% the very 0.07 that would be typed.
  return percentage === undefined ? parseNumber(text) : Number((parseNumber(percentage) / 100).toPrecision(15));
}

/** Tickers apart by commas, added to those of an earlier use of the flag. */
export function parseTickers(text: string, earlier: string[] = []): string[] {
  return [...new Set([...earlier, ...splitList(text)])];
}

const MOST_STEPS = 2000;

/** Numbers and ranges apart by commas: "0.1:0.5:0.05" is from:to:step, and "1:3" steps by 1. */
export function parseNumbers(text: string, earlier: number[] = []): number[] {
  const values = text.split(",").flatMap((part) => {
    const [from, to = from, step = 1, ...extra] = part.split(":").map(parseShare);
    const steps = Math.floor((to - from) / step + 1e-9);
    if (
      extra.length > 0 ||
      !(step > 0 && steps >= 0 && steps < MOST_STEPS) ||
      (to > from && steps === 0 && part.split(":").length < 3)
    ) {
      throw new commander.InvalidArgumentError(
        `Write a range as from:to:step, rising and of under ${MOST_STEPS} steps: 0.1:0.5:0.05.`,
      );
    }
    // Rounding makes 0.1 + 4 × 0.05 the very 0.3 that a pick would be given.
    return Array.from({ length: steps + 1 }, (_, index) =>
      index === 0 ? from : Number((from + index * step).toFixed(12)) + 0,
    );
  });
  return [...earlier, ...values];
}
