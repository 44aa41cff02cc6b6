// Writes the synthetic sample market: npm run sample
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { csvLine } from "../src/core/csv.js";
import { dayNumber, isoDate, isWeekend } from "../src/core/dates.js";
import { Random } from "../src/core/random.js";
import { generateExtras, type History } from "./generate-extras.js";
import { generatePositions } from "./generate-positions.js";

const SEED = 2019;
const STOCKS_PER_SECTOR = 10;
/** Name, ticker stem, sensitivity to the market, and the sector's and each stock's own daily volatility. */
const SECTORS: [string, string, number, number, number][] = [
  ["Technology", "TEC", 1.3, 0.008, 0.015],
  ["Finance", "FIN", 1.15, 0.007, 0.009],
  ["Health", "HLT", 0.7, 0.006, 0.013],
  ["Energy", "NRG", 0.9, 0.012, 0.012],
  ["Industry", "IND", 1.05, 0.005, 0.011],
  ["Retail", "RET", 1, 0.006, 0.014],
  ["Staples", "STP", 0.55, 0.005, 0.009],
  ["Utilities", "UTL", 0.45, 0.007, 0.007],
  ["Materials", "MAT", 1, 0.008, 0.013],
  ["Property", "PRP", 0.85, 0.007, 0.01],
];
/** From, to, the market's daily drift, and the multiple of its usual volatility. */
const STRESS: [string, string, number, number][] = [
  ["2020-02-20", "2020-04-15", -0.006, 3.2],
  ["2022-03-01", "2022-10-15", -0.0007, 1.7],
];
const LISTED_ON: Record<string, string> = { "SYN-TEC9": "2021-06-15" };
const DELISTED_AFTER: Record<string, string> = { "SYN-RET9": "2023-08-31" };

function tradingDays(): string[] {
  const first = dayNumber("2019-01-02");
  return Array.from({ length: dayNumber("2024-12-31") - first + 1 }, (_, day) => isoDate(first + day)).filter(
    (date) => !isWeekend(date) && !/-(01-01|05-01|12-25|12-26)$/.test(date),
  );
}

/** The files, by name. Each return is a market factor, a sector factor, a slow trend and noise. */
export function generateSample(): Record<string, string> {
  const random = new Random(SEED);
  const stocks = SECTORS.flatMap(([sector, stem, beta, , noise], group) =>
    Array.from({ length: STOCKS_PER_SECTOR }, (_, index) => ({
      ticker: `SYN-${stem}${index}`,
      sector,
      group,
      beta: beta * (0.7 + 0.6 * random.next()),
      noise: noise * (0.7 + 0.6 * random.next()),
      trend: 0.0003 * random.normal(),
      price: 20 + 60 * random.next(),
    })),
  );
  const history: History = {
    dates: tradingDays(),
    market: [],
    prices: stocks.map(() => []),
    tickers: stocks.map(({ ticker }) => ticker),
  };
  let level = 1000;
  let prices = csvLine(["Date", ...stocks.map(({ ticker }) => ticker)]);
  let index = csvLine(["Date", "SYN-INDEX"]);
  for (const date of history.dates) {
    const [, , drift, stress] = STRESS.find(([from, to]) => date >= from && date <= to) ?? ["", "", 0.0007, 1];
    const market = drift + 0.007 * stress * random.normal();
    const sectors = SECTORS.map(([, , , volatility]) => volatility * Math.sqrt(stress) * random.normal());
    const gains: number[] = [];
    const row = stocks.map((stock) => {
      stock.trend = 0.998 * stock.trend + 0.00002 * random.normal();
      const change = stock.trend + stock.beta * market + sectors[stock.group] + stock.noise * random.normal();
      stock.price *= Math.exp(change);
      if (date < (LISTED_ON[stock.ticker] ?? date) || date > (DELISTED_AFTER[stock.ticker] ?? date)) return null;
      gains.push(Math.expm1(change));
      return Number(stock.price.toPrecision(4));
    });
    history.market.push(market);
    for (const [stock, price] of row.entries()) history.prices[stock].push(price);
    level *= 1 + gains.reduce((total, gain) => total + gain) / gains.length;
    prices += csvLine([date, ...row]);
    index += csvLine([date, Number(level.toFixed(2))]);
  }
  const sectors = [["ticker", "sector"], ...stocks.map(({ ticker, sector }) => [ticker, sector])].map(csvLine).join("");
  return {
    "prices.csv": prices,
    "index.csv": index,
    "sectors.csv": sectors,
    "positions.csv": generatePositions(history),
    ...generateExtras(history),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, text] of Object.entries(generateSample())) writeFileSync(new URL(name, import.meta.url), text);
}
