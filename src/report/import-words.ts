// What an import understood and changed, in words, for the terminal and the app.
import { counted, grouped, listed } from "../core/text.js";
import type { FileReport, SkippedRows } from "../prices/read/types.js";
import type { Changes, ImportPlan, Tally } from "../store/types.js";

const LAYOUTS = {
  wide: "a column for each stock",
  long: "a row for each stock and date",
  single: "one stock",
  blocks: "tables side by side, each with its own dates",
  transposed: "a row for each stock, a column for each date",
};
const DATE_FORMATS = {
  ymd: "year first",
  dmy: "day first",
  mdy: "month first",
  ym: "years and months",
  excel: "Excel serial numbers",
  unix: "Unix times",
};
const DELIMITERS: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "pipes",
  " ": "spaces",
};

/** Some files, and a label and a text for each thing that was understood of them. */
export interface Understood {
  title: string;
  rows: string[][];
}

/** @example filesInWords(imported.files, imported.tickersRead)[0].title // "prices.csv" */
export function filesInWords(files: FileReport[], tickersRead: readonly string[]): Understood[] {
  return alike(files).map((group) => groupInWords(group, files.length === 1 ? tickersRead : []));
}

/** A label and a text for each way in which two revisions differ. */
export function changesInWords(
  { tickers, dates, prices, tradedValues, currencies = [] }: Changes,
  rescaled: ImportPlan["rescaled"] = [],
): string[][] {
  const named = (label: string, items: readonly string[], which: string = listed(items)): string[][] =>
    items.length > 0 ? [[label, `${grouped(items.length)}: ${which}`]] : [];
  const period = (days: readonly string[]): string => (days.length > 2 ? `${days[0]} to ${days.at(-1)}` : listed(days));
  const tallied = (label: string, tally: Tally): string[][] => {
    const parts = Object.entries(tally).flatMap(([what, count]) => (count > 0 ? `${grouped(count)} ${what}` : []));
    return parts.length > 0 ? [[label, parts.join(", ")]] : [];
  };
  return [
    ...named("Stocks added", tickers.added),
    ...named("Stocks lost", tickers.lost),
    ...named("Dates added", dates.added, period(dates.added)),
    ...named("Dates lost", dates.lost, period(dates.lost)),
    ...tallied("Prices", prices),
    ...named("Stocks changed", tickers.changed),
    ...named(
      "Stocks rescaled",
      rescaled.map(({ ticker, factor }) => `${ticker} (×${Number(factor.toPrecision(6))})`),
    ),
    ...tallied("Traded values", tradedValues),
    ...named("Currencies", currencies),
  ];
}

/** The files in groups that were understood in the same way. */
function alike(files: FileReport[]): FileReport[][] {
  const groups = new Map<string, FileReport[]>();
  for (const file of files) {
    const key = JSON.stringify(understanding(file));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(file);
  }
  return [...groups.values()];
}

function understanding(file: FileReport): string[][] {
  const separator = DELIMITERS[file.delimiter] ?? `"${file.delimiter}"`;
  const format = file.delimiter
    ? `${file.encoding}, separated by ${separator}`
    : file.encoding === "parquet"
      ? "Parquet"
      : "Excel workbook";
  return [
    ["Layout", `${LAYOUTS[file.layout]}; ${format}`],
    ["Dates", `${file.dateColumn}, ${DATE_FORMATS[file.dateFormat]}`],
    ["Prices", `${file.priceColumn ?? "as they stand"}, with a decimal ${file.decimal === "," ? "comma" : "point"}`],
    ...(file.volumeColumn ? [["Volume", file.volumeColumn]] : []),
    ["Tickers", `from ${file.tickersFrom}`],
  ];
}

function groupInWords(files: FileReport[], tickers: readonly string[]): Understood {
  const [first, ...others] = files;
  const rows = understanding(first);
  if (tickers.length > 0) rows[rows.length - 1][1] += `: ${listed(tickers)}`;
  const skipped = new Map<string, SkippedRows>();
  for (const entry of files.flatMap((file) => file.skippedRows)) {
    skipped.set(entry.reason, { ...entry, count: entry.count + (skipped.get(entry.reason)?.count ?? 0) });
  }
  rows.push([
    "Read",
    counted(
      files.reduce((sum, file) => sum + file.rows, 0),
      "row",
    ),
  ]);
  for (const { reason, count, firstLine } of skipped.values()) {
    const where = others.length > 0 ? "" : ` (${count > 1 ? "from " : ""}line ${firstLine})`;
    rows.push(["Skipped", `${counted(count, "row")}${where}: ${reason}`]);
  }
  const title = others.length > 0 ? `${first.path} and ${counted(others.length, "file")} like it` : first.path;
  return { title, rows };
}
