// A made-up broker's export of stocks of the sample, on its last day.
import { csvLine } from "../src/core/csv.js";
import { grouped } from "../src/core/text.js";
import type { History } from "./generate-extras.js";

/** Each stock, and about how much of it is held: a portfolio that grew by habit, with too much technology. */
const HELD: Record<string, number> = {
  ...{ "SYN-TEC0": 16_000, "SYN-TEC1": 12_000, "SYN-TEC3": 9000, "SYN-FIN2": 11_000 },
  ...{ "SYN-HLT4": 7000, "SYN-HLT1": 9000, "SYN-NRG1": 8000, "SYN-IND6": 6000 },
  ...{ "SYN-RET3": 7000, "SYN-STP2": 6000, "SYN-UTL7": 5000, "SYN-MAT4": 4000 },
};
const CASH = 2500;
/** The shares were bought this many dates before the end. */
const HELD_FOR = 500;

export function generatePositions({ dates, tickers, prices }: History): string {
  const money = (amount: number): string => `$${grouped(amount, 2)}`;
  const rows = Object.entries(HELD).map(([ticker, amount]) => {
    const series = prices[tickers.indexOf(ticker)];
    const [paid, price] = [series.at(-HELD_FOR) as number, series.at(-1) as number];
    const shares = Math.round(amount / price);
    return { ticker, shares, price, value: shares * price, cost: shares * paid };
  });
  const total = rows.reduce((sum, { value }) => sum + value, CASH);
  return [
    [`Synthetic positions as of ${dates.at(-1)}`],
    ["Symbol", "Quantity", "Price", "Market Value", "Cost Basis"],
    ...rows.map(({ ticker, shares, price, value, cost }) => [ticker, shares, ...[price, value, cost].map(money)]),
    ["Cash", "", "", money(CASH), ""],
    ["Account Total", "", "", money(total), ""],
  ]
    .map(csvLine)
    .join("");
}
