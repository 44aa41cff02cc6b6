import { grouped } from "../../core/text.js";

export const FONT_SIZE = 13;
/** These share their letter widths, so that a label's room can be worked out without a browser. */
export const FONT_FAMILY = "Helvetica, Arial, Liberation Sans, sans-serif";

const WIDTHS: [RegExp, number][] = [
  [/[ .,:;'|!()/ijlftrI-]/, 0.33],
  [/[MWmw%@]/, 0.92],
  [/[\da-z]/, 0.56],
  [/[ -\u052f]/, 0.73],
];

/** In pixels, a little on the generous side. */
export function textWidth(text: string, size: number = FONT_SIZE): number {
  return [...text].reduce((sum, letter) => sum + size * (WIDTHS.find(([set]) => set.test(letter))?.[1] ?? 1.2), 0);
}

export function widest(texts: readonly string[], size: number = FONT_SIZE): number {
  return Math.ceil(texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0));
}

/** Cuts from the middle, since long names often differ only at one end. */
export function shorten(text: string, room: number, size: number = FONT_SIZE): string {
  const letters = [...text.replace(/\s+/g, " ")];
  let short = letters.join("");
  for (let kept = Math.min(letters.length - 1, 200); kept > 1 && textWidth(short, size) > room; kept--) {
    short = [...letters.slice(0, Math.ceil(kept / 2)), "…", ...letters.slice(-Math.floor(kept / 2))].join("");
  }
  return short;
}

/** For an axis: as many decimals as the value needs. */
export function numberTick(value: number): string {
  const digits = /\.(\d+)$/.exec(String(Number(value.toPrecision(8))))?.[1].length ?? 0;
  return grouped(value, digits).replace("-", "−");
}

export function percentTick(value: number): string {
  return `${numberTick(100 * value)}%`;
}
