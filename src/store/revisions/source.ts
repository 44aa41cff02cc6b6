import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { IsoDate } from "../../core/dates.js";
import { sharedFloat32 } from "../../core/shared.js";
import { createPriceTable, type PriceTable } from "../../prices/table.js";
import type { Values } from "./delta.js";

/** What a table holds for each stock and date. */
export type Measure = "prices" | "tradedValue";

export interface Shape {
  tickers: readonly string[];
  dates: readonly IsoDate[];
  measures: readonly Measure[];
  currencies?: readonly string[];
}

/** A table that is read a stock at a time, so that comparing or rebuilding one needs no other in memory. */
export interface Source extends Shape {
  /** A value for each date, not to be changed. Undefined if there are none. */
  series(measure: Measure, ticker: string): Values | undefined;
}

export function hasTradedValue({ tradedValue }: PriceTable): boolean {
  return tradedValue?.some((value) => !Number.isNaN(value)) ?? false;
}

export function measuresOf(traded: boolean): Measure[] {
  return traded ? ["prices", "tradedValue"] : ["prices"];
}

/** A revision's `shape` column. The current revision's holds only what its own tables do not: the currencies. */
export function packShape(shape: Partial<Shape>): Buffer {
  return deflateRawSync(JSON.stringify(shape));
}

export function unpackShape(packed: Uint8Array): Shape {
  return JSON.parse(inflateRawSync(packed).toString());
}

export function positionsOf(items: readonly string[]): Map<string, number> {
  return new Map(items.map((item, position) => [item, position]));
}

export function sourceOf(table: PriceTable): Source {
  const { tickers, dates, currencies } = table;
  const stocks = positionsOf(tickers);
  return {
    tickers,
    dates,
    currencies,
    measures: measuresOf(hasTradedValue(table)),
    series(measure: Measure, ticker: string): Values | undefined {
      const stock = stocks.get(ticker);
      return stock === undefined
        ? undefined
        : table[measure]?.subarray(stock * dates.length, (stock + 1) * dates.length);
    },
  };
}

/** A table with every value missing. */
export function blankTable({ tickers, dates, measures, currencies }: Shape): PriceTable {
  const table = { ...createPriceTable(tickers, dates), ...(currencies && { currencies }) };
  if (!measures.includes("tradedValue")) return table;
  return { ...table, tradedValue: sharedFloat32(table.prices.length).fill(Number.NaN) };
}

export function tableFrom(source: Source): PriceTable {
  const table = blankTable(source);
  for (const measure of source.measures) {
    for (const [stock, ticker] of source.tickers.entries()) {
      table[measure]?.set(source.series(measure, ticker) ?? [], stock * source.dates.length);
    }
  }
  return table;
}

/** Gives a function that reads the series of `source` on `dates`, with NaN where it has no value. */
export function onDates(source: Source, dates: readonly IsoDate[]): (measure: Measure, ticker: string) => Values {
  const runs = sharedRuns(source.dates, dates);
  const blank = new Float64Array(dates.length).fill(Number.NaN);
  return (measure, ticker) => {
    const series = source.series(measure, ticker);
    if (!series) return blank;
    const parts = runs.map(({ from, length }) => series.subarray(from, from + length));
    if (parts[0]?.length === dates.length) return parts[0];
    const aligned = blank.slice();
    for (const [run, { to }] of runs.entries()) aligned.set(parts[run], to);
    return aligned;
  };
}

/** The stretches of dates that both calendars have: each starts at `from` in the first, and at `to` in the second. */
function sharedRuns(
  first: readonly IsoDate[],
  second: readonly IsoDate[],
): { from: number; to: number; length: number }[] {
  const runs = [];
  for (let from = 0, to = 0; from < first.length && to < second.length; ) {
    let length = 0;
    while (to + length < second.length && first[from + length] === second[to + length]) length++;
    if (length > 0) {
      runs.push({ from, to, length });
      from += length;
      to += length;
    } else if (first[from] < second[to]) from++;
    else to++;
  }
  return runs;
}

/** Whether two series of one length hold the same values and gaps. */
export function sameValues(a: Values, b: Values): boolean {
  for (let t = 0; t < a.length; t++) if (!Object.is(a[t], b[t])) return false;
  return true;
}
