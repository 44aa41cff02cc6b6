// The sample's extra stocks, volumes and members. They have a seed of their own, and change nothing in the other files.
import { csvLine } from "../src/core/csv.js";
import { Random } from "../src/core/random.js";

/** The main sample: its market factor, and each stock's price on each date. */
export interface History {
  dates: string[];
  market: number[];
  tickers: string[];
  prices: (number | null)[][];
}

const SEED = 2022;
/** Each target's ticker, the day of the bid, and its last day. */
const TAKEOVERS = [
  ["SYN-BID1", "2022-10-03", "2023-03-31"],
  ["SYN-BID2", "2024-10-01", "2024-12-31"],
];
/** The company with two share classes is a top scorer in the years that the examples pick from. */
const BOOM_YEARS = ["2022", "2024"];
const BID_PREMIUM = 0.85;
const INDEX_SIZE = 80;

export function generateExtras({ dates, market, ...main }: History): Record<string, string> {
  const random = new Random(SEED);
  const walk = (change: (day: number) => number): number[] => {
    let price = 12;
    return dates.map((_, day) => {
      price *= Math.exp(change(day));
      return price;
    });
  };
  const company = walk(
    (day) =>
      (BOOM_YEARS.includes(dates[day].slice(0, 4)) ? 0.0032 : 0.0004) + 0.3 * market[day] + 0.012 * random.normal(),
  );
  const extras: Record<string, (number | null)[]> = {
    "SYN-TWIN-A": company,
    "SYN-TWIN-B": company.map((price) => 0.95 * price * Math.exp(0.0015 * random.normal())),
  };
  for (const [ticker, bid, last] of TAKEOVERS) {
    extras[ticker] = walk((day) => {
      if (dates[day] < bid) return 0.0004 + 0.7 * market[day] + 0.011 * random.normal();
      return dates[day] === bid ? Math.log1p(BID_PREMIUM) : 0.0001 + 0.0008 * random.normal();
    }).map((price, day) => (dates[day] <= last ? price : null));
  }

  const tickers = [...main.tickers, ...Object.keys(extras)];
  const prices = [...main.prices, ...Object.values(extras)];
  // The extra stocks are large, so that they are members and trade a lot.
  const shares = tickers.map((_, stock) => 3000 * (stock < main.tickers.length ? Math.exp(random.normal()) : 8));
  const volumes = prices.map((series, stock) =>
    series.map((price) => price && shares[stock] * Math.exp(0.4 * random.normal())),
  );
  const table = (names: string[], columns: (number | null)[][], digits: number): string =>
    [
      ["Date", ...names],
      ...dates.map((date, day) => [
        date,
        ...columns.map((column) => column[day] && Number(column[day].toPrecision(digits))),
      ]),
    ]
      .map(csvLine)
      .join("");
  return {
    "extras.csv": table(Object.keys(extras), Object.values(extras), 5),
    "volume.csv": table(tickers, volumes, 2),
    "members.csv": [["ticker", "from", "to"], ...spells({ dates, market, tickers, prices }, shares)]
      .map(csvLine)
      .join(""),
  };
}

/** An index of the largest stocks, reviewed on each year's first day. A stock also leaves when its prices end. */
function spells({ dates, tickers, prices }: History, shares: number[]): string[][] {
  const all: string[][] = [];
  const open = new Map<number, string[]>();
  let largest: number[] = [];
  for (const [day, date] of dates.entries()) {
    const size = (stock: number): number => (prices[stock][day] ?? 0) * shares[stock];
    if (date.slice(0, 4) !== dates[day - 1]?.slice(0, 4)) {
      largest = [...tickers.keys()].sort((a, b) => size(b) - size(a)).slice(0, INDEX_SIZE);
    }
    for (const [stock, ticker] of tickers.entries()) {
      const spell = open.get(stock);
      const isMember = largest.includes(stock) && size(stock) > 0;
      if (isMember && !spell) open.set(stock, all[all.push([ticker, date, ""]) - 1]);
      if (isMember || !spell) continue;
      spell[2] = dates[day - 1];
      open.delete(stock);
    }
  }
  return all;
}
