// Cells that say yes or no to membership.
import { keyOf } from "../read/cells/header-names.js";
import { isMissing, parseNumber } from "../read/cells/numbers.js";
import { quoted, unreadable } from "../read/refusal.js";
import type { Column } from "./table.js";

const YES = /^(?:1(?:,0+)?|true|yes|y|x|wahr|ja|vrai|oui|✓)$/i;
const NO = /^(?:0(?:,0+)?|false|no|n|falsch|nein|faux|non)$/i;
/** "member", "in_index", "is_sp500". */
const FLAG_NAME = /member|constituent|^(?:active|flag|eligible|included?)$|^(?:is|in)(?:$|index|universe|sp)/;

function flagOf(cell: string): boolean | undefined {
  if (YES.test(cell) || NO.test(cell)) return YES.test(cell);
  const number = parseNumber(cell, ".");
  return number === 0 || number === 1 ? number === 1 : undefined;
}

/** A blank says no. A spreadsheet's error, such as #REF!, says nothing. */
export function isMember(cell: string, line: number): boolean {
  if (cell === "1" || cell === "0") return cell === "1";
  const flag = flagOf(cell) ?? (isMissing(cell) && !/^#(?!N\/A)/.test(cell) ? false : undefined);
  if (flag !== undefined) return flag;
  throw unreadable(
    `${quoted(cell)} does not say whether the stock is a member`,
    "Write 1 for a member, and 0 for any other.",
    line,
  );
}

/** X, Y and TRUE are tickers too, so a column of one of them once is none of flags. */
export function isAllFlags({ values }: Column): boolean {
  const given = values.filter((cell) => !isMissing(cell));
  const once = given.length === 1 && /^[A-Z]+$/.test(given[0]);
  return given.length > 0 && !once && given.every((cell) => flagOf(cell) !== undefined);
}

/** The column whose header says that it tells which rows are members. */
export function namedFlags(columns: Column[]): Column | undefined {
  return columns.find(
    ({ name, values }) => FLAG_NAME.test(keyOf(name)) && values.some((cell) => flagOf(cell) !== undefined),
  );
}
