import { countUpTo, dayNumber, type IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { findStocks } from "../../portfolio/tickers.js";
import { MONTH_STARTS, startMonths } from "../../prices/dating.js";
import { type PriceTable, seriesOf } from "../../prices/table.js";

export interface AlignedBenchmark {
  name: string;
  /** Its price on each date, or NaN. */
  prices: number[];
  /** Its latest price on each date, so that a holiday loses no return. NaN before it starts and after it ends. */
  carried: number[];
  notices: Notice[];
}

/** The oldest price at which a benchmark's record may start or end. */
const HOLIDAY_DAYS = 5;

/** Lines up a benchmark's prices, not its returns, with `dates`. */
export function alignBenchmark(
  dataset: PriceTable,
  benchmark: string | PriceTable,
  dates: readonly IsoDate[],
): AlignedBenchmark {
  const table = typeof benchmark === "string" ? dataset : benchmark;
  if (typeof benchmark !== "string" && table.tickers.length !== 1) {
    throw new InputError(
      `The benchmark holds ${table.tickers.length} series (${listed(table.tickers)}), not one.`,
      "Give [[benchmark]] a file with one series, or a ticker of the dataset.",
      "invalid-option",
    );
  }
  const [stock] = typeof benchmark === "string" ? findStocks(table, [benchmark], "[[benchmark]]") : [0];
  const name = table.tickers[stock];
  const series = seriesOf(table, stock);
  const ownDates = table.dates.filter((_, column) => series[column] > 0);
  const ownPrices = series.filter((price) => price > 0);
  const latest = dates.map((date) => countUpTo(ownDates, date) - 1);
  const fresh = latest.map(
    (index, t) => index >= 0 && dayNumber(dates[t]) - dayNumber(ownDates[index]) <= HOLIDAY_DAYS,
  );
  const [start, end] = [fresh.indexOf(true), fresh.lastIndexOf(true)];
  const carried = latest.map((index, t) => (t >= start && t <= end ? ownPrices[index] : Number.NaN));
  const prices = latest.map((index, t) => (ownDates[index] === dates[t] ? ownPrices[index] : Number.NaN));

  const covered = dates.filter((_, t) => carried[t] > 0);
  const shared = prices.filter((price) => price > 0).length;
  if (shared < 2) {
    throw new InputError(
      `The benchmark ${name} shares ${shared === 0 ? "no" : "only one"} date with the backtest, which runs from ${dates[0]} to ${dates.at(-1)}.`,
      `Its prices run from ${ownDates[0]} to ${ownDates.at(-1)}: give one that covers the backtest.`,
      "too-few-prices",
    );
  }
  const notices: Notice[] = [];
  if (covered.length < dates.length) {
    notices.push(
      notice(
        "partial-benchmark",
        `The benchmark ${name} covers only ${covered[0]} to ${covered.at(-1)}: its figures, alpha and beta are for those dates.`,
        { tickers: [name] },
      ),
    );
  }
  if (startMonths(dates) !== startMonths(ownDates) && typeof benchmark !== "string") {
    const [early, other] = startMonths(dates)
      ? ["The prices are", "the benchmark's"]
      : [`The benchmark ${name} is`, "the stocks'"];
    const text = `${early} dated at the start of each month, unlike ${other}, so alpha and beta may compare different months. ${MONTH_STARTS}`;
    notices.push(notice("dated-at-month-start", text, { tickers: [name] }));
  }
  if (shared < 0.8 * covered.length) {
    notices.push(
      notice(
        "sparse-benchmark",
        `The benchmark ${name} has a price on only ${shared} of ${covered.length} dates: alpha and beta rest on those, and its daily figures are rough.`,
        { tickers: [name] },
      ),
    );
  }
  return { name, prices, carried, notices };
}
