import { isMissing, parseNumber, provenMark } from "../read/cells/numbers.js";
import { quoted, unreadable } from "../read/refusal.js";
import type { DecimalMark } from "../read/types.js";
import type { Column, Table } from "./table.js";

export function isNoScore(cell: string): boolean {
  return !/^-?\d/.test(cell) && isMissing(cell);
}

/** Reads a table's scores with one decimal mark, and either all as percentages or none. */
export function scoreParser(table: Table, columns: Column[]): (cell: string, line: number) => number {
  const mark = decimalMark(table, columns);
  let first: string | undefined;
  return (cell, line) => {
    const score = parseNumber(cell, mark);
    if (Number.isNaN(score)) {
      const fix = `Write a number such as -1${mark}5, or leave the cell blank.`;
      throw unreadable(
        `${quoted(cell)} is not a score${provenMark(cell) ? " written like the others" : ""}`,
        fix,
        line,
      );
    }
    if (score === 0) return 0;
    first ??= cell;
    if (first.includes("%") === cell.includes("%")) return score;
    throw unreadable(
      `only one of ${quoted(cell)} and ${quoted(first)} is a percentage`,
      "Write all the scores one way.",
      line,
    );
  };
}

function decimalMark(table: Table, columns: Column[]): DecimalMark {
  // Files with semicolons are those of countries that write a decimal comma.
  const usual = table.delimiter === ";" ? "," : ".";
  let doubt: { cell: string; line: number } | undefined;
  for (const { cells, line } of table.rows()) {
    for (const { at } of columns) {
      const cell = cells[at];
      if (!/[.,]\d/.test(cell)) continue;
      const mark = provenMark(cell);
      if (mark) return mark;
      if (!cell.includes(usual)) doubt ??= { cell, line };
    }
  }
  if (!doubt) return usual;
  throw unreadable(
    `cannot tell whether ${quoted(doubt.cell)} has decimals or thousands`,
    "Write the scores without a thousands separator, or with a fourth decimal.",
    doubt.line,
  );
}
