import { usablePrices } from "../../market/window.js";
import type { PriceTable } from "../../prices/table.js";
import type { PortfolioRun } from "../../study/backtest/backtest.js";
import type { Snapshot } from "../charts/holdings.js";

const SNAPSHOTS = 40;

/** A backtest's weights at evenly spaced closes, as prices moved them. Undefined if those prices are no longer there. */
export function driftingWeights(run: PortfolioRun, prices: PriceTable): Snapshot[] | undefined {
  const { portfolio, equity, trades, delisted } = run;
  const columnOf = new Map(prices.dates.map((date, column) => [date, column]));
  const columns = equity.map(({ date }) => columnOf.get(date) ?? -1);
  const tickers = portfolio.holdings.map(({ ticker }) => ticker);
  const stocks = tickers.map((ticker) => prices.tickers.indexOf(ticker));
  if (columns.includes(-1) || stocks.includes(-1)) return undefined;

  const series = stocks.map((stock) => carryForward(usablePrices(prices, stock, columns)));
  const ends = tickers.map((ticker) => delisted.find((stop) => stop.ticker === ticker)?.date ?? "9999");
  const invested = portfolio.holdings.reduce((sum, { weight }) => sum + weight, 0);
  const days = Array.from({ length: SNAPSHOTS }, (_, step) => Math.floor((step * (equity.length - 1)) / SNAPSHOTS));
  return [...new Set(days)].map((day) => {
    const { date } = equity[day];
    const traded = trades.findLast((trade) => trade.date <= date)?.date ?? date;
    const since = equity.findIndex((point) => point.date === traded);
    // A rebalance shares out the weight of any stock that has stopped.
    const targets = portfolio.holdings.map(({ weight }, index) => (ends[index] < traded ? 0 : weight));
    const scale = invested / targets.reduce((sum, weight) => sum + weight, 0) || 0;
    const values = series.map((closes, index) => {
      const bought = closes.subarray(since, day + 1).find((price) => price > 0);
      return targets[index] * scale * (bought ? closes[day] / bought : 1) || 0;
    });
    const worth = values.reduce((sum, value) => sum + value, 1 - invested) || 1;
    const weights = values.map((value, index) => (series[index][day] > 0 && date <= ends[index] ? value / worth : 0));
    return { date, tickers, weights };
  });
}

function carryForward(prices: Float64Array): Float64Array {
  for (let day = 1; day < prices.length; day++) if (Number.isNaN(prices[day])) prices[day] = prices[day - 1];
  return prices;
}
