import { dayNumber, isoDate, isWeekend } from "../../src/core/dates.js";
import { Random } from "../../src/core/random.js";
import { createPriceTable, seriesOf } from "../../src/prices/table.js";

export function weekdays(count, from = "2020-01-01") {
  const dates = [];
  for (let day = dayNumber(from); dates.length < count; day++) if (!isWeekend(isoDate(day))) dates.push(isoDate(day));
  return dates;
}

/** A table from { ticker: prices }, with null for a missing price. */
export function tableOf(series, dates = weekdays(Object.values(series)[0].length)) {
  const table = createPriceTable(Object.keys(series).sort(), dates);
  for (const [stock, ticker] of table.tickers.entries()) {
    seriesOf(table, stock).set(series[ticker].map((price) => price ?? Number.NaN));
  }
  return table;
}

export const seriesByTicker = (table) =>
  Object.fromEntries(table.tickers.map((ticker, stock) => [ticker, [...seriesOf(table, stock)]]));

/** Stocks S000, S001 … in four sectors under one market factor. `gaps` is the share of prices that are missing. */
export function randomMarket({ stocks = 24, days = 200, seed = 1, gaps = 0, drift = 0.001 } = {}) {
  const random = new Random(seed);
  const factors = Array.from({ length: 5 }, () => Array.from({ length: days }, () => 0.008 * random.normal()));
  const series = Array.from({ length: stocks }, (_, stock) => {
    const [market, sector] = [1.5 * random.next(), 1.5 * random.next()];
    let price = 10 + 90 * random.next();
    const prices = factors[4].map((common, t) => {
      price *= Math.exp(drift + market * common + sector * factors[stock % 4][t] + 0.01 * random.normal());
      return random.next() < gaps ? null : price;
    });
    return [`S${String(stock).padStart(3, "0")}`, prices];
  });
  return tableOf(Object.fromEntries(series));
}

export const sectorsOf = (table) =>
  Object.fromEntries(table.tickers.map((ticker, stock) => [ticker, `sector ${stock % 4}`]));

export function wideCsv(table) {
  const cell = (stock, t) => seriesOf(table, stock)[t] || "";
  const rows = table.dates.map((date, t) => [date, ...table.tickers.map((_, stock) => cell(stock, t))]);
  return `${[["Date", ...table.tickers], ...rows].map((row) => row.join()).join("\n")}\n`;
}

/** A stored result without what depends on when and where it was stored. */
export function unstamped({ id: _id, name: _name, createdAt: _createdAt, ...result }) {
  return result;
}

/** The same table, with `value(stock, day)` as its traded values. */
export function withTradedValue(table, value) {
  const days = table.dates.length;
  return {
    ...table,
    tradedValue: Float32Array.from(table.prices, (_, cell) => value(Math.floor(cell / days), cell % days)),
  };
}
