// Account numbers are in most brokers' files, and often in their names. None may reach a stored result.
import { basename } from "node:path";
import { parseDate } from "../../read/cells/dates.js";
import { cellAt, type Row } from "../../read/layout/sample.js";
import { isDetail } from "./headers.js";
import type { Sheet } from "./tables.js";

const MASK = "xxxx";
/** "X12345678", "42X-49U23", and the end of one after a broker's own mask, as in "...123", "XXXX-1234" or " -1234". */
const NUMBER_IN_TITLE = /[A-Z\d-]*\d{5,}[A-Z\d-]*|\d\d[A-Z]-[A-Z\d]{5}|(?<=\.\.\.|…|[X*]{2}-?| -)\d{3,}/g;
/** In a file's name: five digits or more, or fewer after a broker's own mask. */
const NUMBER_IN_NAME = /\d{5,}|(?<=[xX*]{3}-?|\.\.\.)\d{3,}/g;

/** What may be account numbers: the cells under a header such as "Account", and the like in titles and notes. */
export function accountNumbers({ tables, rows }: Sheet, positions: ReadonlySet<Row>): string[] {
  const inColumns = tables.flatMap(({ header, rows: below }) =>
    [...(header?.cells.entries() ?? [])]
      .filter(([, name]) => isDetail(name, "account"))
      .flatMap(([at]) => below.flatMap((row) => cellAt(row, at).match(/[A-Za-z\d-]*\d{3}[A-Za-z\d-]*/g) ?? [])),
  );
  const inTitles = rows
    .filter((row) => !positions.has(row))
    .flatMap(({ cells }) =>
      cells.filter((cell, at) => /\p{L}/u.test(cell) || /account|konto|depot/i.test(cells[at - 1] ?? "")),
    )
    .flatMap((cell) => cell.match(NUMBER_IN_TITLE) ?? []);
  const isDate = (text: string): boolean => /^(?:19|20)\d\d$/.test(text) || parseDate(text) !== undefined;
  return [...new Set([...inColumns, ...inTitles])].filter((text) => !isDate(text)).sort((a, b) => b.length - a.length);
}

export function masked(text: string, numbers: readonly string[]): string {
  return numbers.reduce((rest, number) => rest.replaceAll(number, MASK), text);
}

/** A name that may hold an account's number, such as that of a sheet or of a cash account, without its long numbers. */
export function maskedName(name: string): string {
  return name.replace(/\d{4,}/g, MASK);
}

/** A broker's file's path without account numbers. Its name also loses any long number that is not a date. */
export function maskedPath(path: string, numbers: readonly string[]): string {
  const name = basename(path);
  const folder = masked(
    path.slice(0, path.length - name.length),
    numbers.filter((number) => number.length > 4),
  );
  const isDate = (digits: string): boolean => /^20[0-4]\d(?:0[1-9]|1[0-2])(?:[0-3]\d)?$/.test(digits);
  const short = new Set(numbers);
  const plain = masked(
    name,
    numbers.filter((number) => number.length > 4),
  );
  return (
    folder +
    plain
      .replace(NUMBER_IN_NAME, (digits) => (isDate(digits) ? digits : MASK))
      .replace(/\d+/g, (digits) => (short.has(digits) ? MASK : digits))
  );
}
