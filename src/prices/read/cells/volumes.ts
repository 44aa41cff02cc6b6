import type { DecimalMark } from "../types.js";
import { parseNumber, possibleMarks } from "./numbers.js";

const MULTIPLES: Record<string, number> = {
  k: 1e3,
  tsd: 1e3,
  m: 1e6,
  mn: 1e6,
  mm: 1e6,
  mio: 1e6,
  mln: 1e6,
  b: 1e9,
  bn: 1e9,
  mrd: 1e9,
  mld: 1e9,
  万: 1e4,
  萬: 1e4,
  亿: 1e8,
  億: 1e8,
};
/** The end of "350K", "1,2 Mio." or "3.5万". */
const MULTIPLE = new RegExp(`(?<=\\d)\\s?(${Object.keys(MULTIPLES).join("|")})\\.?$`, "i");

/** The decimal marks with which the cell is a volume. */
function volumeMarks(cell: string): DecimalMark[] {
  return cell.includes("%") ? [] : possibleMarks(cell.replace(MULTIPLE, ""));
}

export function provenVolumeMark(cell: string): DecimalMark | undefined {
  const marks = volumeMarks(cell);
  return marks.length === 1 ? marks[0] : undefined;
}

export function isVolumeCell(cell: string): boolean {
  return volumeMarks(cell).length > 0;
}

/** The mark to go by where a file proves none. Shares come whole, so 1,234 and 1.234 are 1234, but 1.234M is no 1234M. */
export function likelyMark(cell: string): DecimalMark {
  return provenVolumeMark(cell) ?? (cell.includes(",") === MULTIPLE.test(cell) ? "," : ".");
}

/**
 * A number that may be shortened, or NaN.
 * @example parseVolume("1.2M", ".") // 1200000
 */
export function parseVolume(cell: string, mark: DecimalMark): number {
  if (cell.includes("%")) return Number.NaN;
  const multiple = MULTIPLE.exec(cell);
  if (!multiple) return parseNumber(cell, mark);
  return parseNumber(cell.slice(0, multiple.index), mark) * MULTIPLES[multiple[1].toLowerCase()];
}
