import { PRICE_ROLES, rankOf, roleOf } from "../cells/header-names.js";
import { markNumericDates } from "./numeric-dates.js";
import { cellAt, columnNamed, type Row } from "./sample.js";

/** The table in a sample. */
export interface Located {
  /** Everything above the first row of data. */
  above: Row[];
  /** The rows just above the data, which may name its columns. The nearest comes first. */
  header: Row[];
  rows: Row[];
  /** −1 for none. */
  dateColumn: number;
}

/** Rows further above the data than this are titles or notes. */
const MOST_HEADER_ROWS = 8;
/** Tables side by side may have thousands of date columns. The first few show where the rows are. */
const MOST_DATE_COLUMNS = 20;
/** A header that names a price at all does so within this many cells. */
const MOST_NAMES_JUDGED = 50;

/** A stretch's score is its number of rows, multiplied by each of these that applies. */
const WEIGHTS = {
  /** A header that names the dates, or a price, outweighs a somewhat longer stretch without one. */
  namesDates: 4,
  namesPrice: 4,
  /** Dividends or splits are chosen only if there is nothing else. */
  onlyEvents: 0.001,
  /** Dated notes, or prices that start later than the sample. */
  noNumbers: 0.3,
};
/** A name further down the vocabulary counts very slightly less, so that "Date" wins a tie with "Time". */
const RANKS_PER_POINT = 1000;

/** The shape of a date, real or not: "31/02/2021", "12-Foo-2021", "20211345". */
const DATE_SHAPE = /^\d+[-/.]\w+[-/.]\d+|^\d{8}$/;

/**
 * Finds the stretch of dated rows that is most likely the prices: the longest, with a header that names dates or
 * prices counting in its favour. That passes over titles, notes and summary tables.
 */
export function locateTable(sample: Row[], dateFlag: string | undefined, unix: boolean): Located | undefined {
  const flagged = dateFlag === undefined ? undefined : columnNamed(dateFlag, sample);
  markNumericDates(sample, flagged, unix);
  const dated = new Set<number>();
  for (const { kinds } of sample) for (let at = 0; at < kinds.length; at++) if (kinds[at] === "date") dated.add(at);
  const columns = [...dated].filter((column) => column === (flagged ?? column)).sort((a, b) => a - b);

  const tables = columns.slice(0, MOST_DATE_COLUMNS).flatMap((column) => stretches(sample, column));
  const scores = tables.map(score);
  const best = tables[scores.indexOf(Math.max(...scores))];
  if (!best) return undefined;
  // Files joined end to end repeat their header, and the table starts at the first.
  const signature = ({ header, dateColumn }: Located): string => `${dateColumn} ${header[0]?.cells.toSorted()}`;
  const [first, ...repeats] = tables.filter((table) => signature(table) === signature(best));
  return { ...first, rows: [first, ...repeats].flatMap((table) => table.rows) };
}

/** The runs of rows that have a date in `dateColumn`. A header ends one, and a note does not. */
function stretches(sample: Row[], dateColumn: number): Located[] {
  const found: Located[] = [];
  let current: Located | undefined;
  let afterLastDate = 0;
  for (const [at, row] of sample.entries()) {
    if (row.kinds[dateColumn] !== "date") {
      if (current && isHeader(row, dateColumn)) current = undefined;
      continue;
    }
    if (!current) {
      let start = at;
      while (start > afterLastDate + 1 && isMisdated(sample[start - 1], dateColumn)) start--;
      const header = sample.slice(Math.max(afterLastDate, start - MOST_HEADER_ROWS), start).reverse();
      current = { above: sample.slice(0, start), header, rows: sample.slice(start, at), dateColumn };
      found.push(current);
    }
    current.rows.push(row);
    afterLastDate = at + 1;
  }
  return found;
}

function isHeader({ cells, kinds }: Row, dateColumn: number): boolean {
  if (roleOf(cells[dateColumn] ?? "") === "date") return true;
  return !kinds.includes("number") && kinds.some((kind, at) => kind === "text" && at !== dateColumn);
}

/** A row of data with a faulty date, which must not pass for a header. */
function isMisdated({ cells, kinds }: Row, dateColumn: number): boolean {
  return DATE_SHAPE.test(cells[dateColumn] ?? "") && kinds.includes("number");
}

function score({ header, rows, dateColumn }: Located): number {
  const dateName = header.map((row) => cellAt(row, dateColumn)).find((cell) => roleOf(cell) === "date");
  const names = header[0]?.cells.slice(0, MOST_NAMES_JUDGED).filter((cell, at) => cell && at !== dateColumn) ?? [];
  const roles = names.map(roleOf);
  const priced = roles.some((role) => role && PRICE_ROLES.includes(role));
  const events = !priced && roles.includes("event");
  return (
    rows.length *
    (dateName === undefined ? 1 : WEIGHTS.namesDates - rankOf(dateName) / RANKS_PER_POINT) *
    (priced ? WEIGHTS.namesPrice : events ? WEIGHTS.onlyEvents : 1) *
    (rows.some((row) => row.kinds.includes("number")) ? 1 : WEIGHTS.noNumbers)
  );
}
