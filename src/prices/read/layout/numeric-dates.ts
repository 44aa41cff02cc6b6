// Columns of numbers that are dates: Excel's serials, Unix times, and months such as 202412.
import { MS_PER_DAY } from "../../../core/dates.js";
import { parseDate, parseNumericDate } from "../cells/dates.js";
import { roleOf } from "../cells/header-names.js";
import { cellAt, type Row } from "./sample.js";

/** Excel's serial numbers for 1954 and 2064. */
const LIKELY_SERIALS = { least: 20_000, most: 60_000 };
/** In days: a month, with room for a weekend and a holiday. */
const LONGEST_SERIAL_STEP = 35;
/** Two numbers are always in order, so they show nothing. */
const LEAST_SERIALS = 3;
const MS_PER_MINUTE = 60_000;
/** A day is an hour short when the clocks change. */
const SHORTEST_DAY_MS = 23 * 60 * MS_PER_MINUTE;
/** Columns further right are not searched for times that no header announces. */
const MOST_COLUMNS = 20;

const stepsOf = (numbers: number[]): number[] => numbers.slice(1).map((number, at) => number - numbers[at]);
const runOneWay = (steps: number[]): boolean => steps.every((step) => step >= 0) || steps.every((step) => step <= 0);

/** Whether the numbers are likely to be Excel's serials for a run of days, weeks or months. */
export function areSerials(numbers: number[]): boolean {
  const steps = stepsOf(numbers);
  const close = runOneWay(steps) && steps.every((step) => Math.abs(step) <= LONGEST_SERIAL_STEP);
  return close && numbers.every((serial) => serial > LIKELY_SERIALS.least && serial < LIKELY_SERIALS.most);
}

/** Whether the numbers start with a run of months. 89 is the step from 202412 to 202501. */
function startWithMonths(cells: string[]): boolean {
  const first = cells.slice(0, 2);
  const steps = stepsOf(first.map(Number));
  const monthly = steps.length > 0 && runOneWay(steps) && steps.every((step) => [1, 89].includes(Math.abs(step)));
  return monthly && first.every((cell) => parseNumericDate(cell)?.ym);
}

/** The milliseconds that a column of dates counts in, if they are Unix times. Near 1970, only their steps show that. */
export function unixUnitOf(cells: string[], declared: boolean): number | undefined {
  const numbers = cells.filter((cell) => /^-?\d+(?:\.\d+)?$/.test(cell) && (declared || !parseDate(cell))).map(Number);
  if (numbers.length === 0 || 2 * numbers.length < cells.length) return undefined;
  const steps = stepsOf(numbers).filter(Boolean).map(Math.abs);
  const daily = (unit: number): boolean =>
    steps.length > 0 && steps.every((step) => step * unit >= SHORTEST_DAY_MS && (step * unit) % MS_PER_MINUTE === 0);
  // Seconds do not reach twelve digits, and no two dates are a thousand days apart.
  if (numbers.some((number) => Math.abs(number) >= 1e11) || daily(1)) return 1;
  const long = numbers.some((number) => Math.abs(number) >= 1e8);
  return declared || long || (daily(1000) && runOneWay(stepsOf(numbers))) ? 1000 : undefined;
}

/** Whether numbers under no known header are the times of bars: on whole minutes, in order, and at most weeks apart. */
function areBarTimes(cells: string[], least: number): boolean {
  const times = cells.map(
    (cell) => (/^\d{10,19}(?:\.0+)?$/.test(cell) && parseNumericDate(cell)?.instant) || Number.NaN,
  );
  const steps = stepsOf(times);
  const close = runOneWay(steps) && steps.every((step) => Math.abs(step) <= LONGEST_SERIAL_STEP * MS_PER_DAY);
  return times.length >= least && close && times.every((time) => time % MS_PER_MINUTE === 0);
}

/** Numbers are dates under a header that says so or, in a table that has none, where they run as dates do. */
export function markNumericDates(sample: Row[], flagged: number | undefined, unix: boolean): void {
  const undated = sample.filter((row) => !row.kinds.includes("date"));
  const columns = new Set(flagged === undefined ? [] : [flagged]);
  for (const { cells, kinds } of undated) {
    for (let at = 0; at < cells.length; at++) if (kinds[at] === "text" && roleOf(cells[at]) === "date") columns.add(at);
  }
  const rows = flagged === undefined ? undated : sample;
  const numbersOf = (column: number): string[] =>
    rows.flatMap((row) => (row.kinds[column] === "number" ? [row.cells[column]] : []));
  if (columns.size === 0 && undated.length > 0) {
    const first = undated.some((row) => roleOf(cellAt(row, 0)) === "ticker") ? [] : numbersOf(0);
    const serials = numbersOf(0).length >= LEAST_SERIALS && areSerials(numbersOf(0).map(Number));
    const times = Array.from({ length: MOST_COLUMNS }).findIndex((_, at) =>
      areBarTimes(numbersOf(at), at === 0 ? 1 : 2),
    );
    if (serials || startWithMonths(first)) columns.add(0);
    else if (times >= 0) columns.add(times);
  }
  for (const column of columns) {
    const unit = unixUnitOf(numbersOf(column), unix);
    for (const { cells, kinds } of rows)
      if (kinds[column] === "number" && parseNumericDate(cells[column], unit)) kinds[column] = "date";
  }
}
