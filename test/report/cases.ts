import * as coplex from "../../src/index.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf, weekdays } from "../support/markets.js";

export const ODD_TICKERS = [
  "</script><script>alert(1)</script>",
  '"><img src=x onerror=alert(2)>',
  "</title></svg><b>bold",
  "A&amp;B's",
  "<!--",
  "2021-03-04",
  "7203",
  "__proto__",
  "贵州茅台股份有限公司",
  "W".repeat(90),
  "red",
  "$& $1",
];
export const ODD_NAME = '</title><i>it\'s "mine"</i> & </script>';
export const ODD_COMPANY = '"><img src=x> <i>Smith & Co</i>';
export const ODD_SECTOR = "<u>Oil & 'Gas'</u>";

const renamed = (table, names) =>
  tableOf(Object.fromEntries(Object.values(seriesByTicker(table)).map((series, stock) => [names[stock], series])));
const ONE_THREAD = { threads: 1 };
const QUICK = { ...ONE_THREAD, iterations: 2 };

/** Awkward results by name. Each stores itself, and gives the ids to report on. */
export const CASES = {
  async "odd text"(store) {
    const table = renamed(randomMarket({ stocks: ODD_TICKERS.length, days: 400, drift: 0.003 }), ODD_TICKERS);
    const dataset = store.addDataset(table, ODD_NAME);
    const sectors = Object.fromEntries(table.tickers.map((ticker) => [ticker, ODD_SECTOR]));
    const companies = Object.fromEntries(table.tickers.map((ticker) => [ticker, ODD_COMPANY]));
    const options = { ...QUICK, sectors, companies, sectorsFile: ODD_SECTOR };
    const picked = await coplex.pickPortfolio(table, { ...options, to: table.dates[200], k: 3 });
    const portfolio = store.save(picked, dataset, ODD_NAME);
    const benchmark = ODD_TICKERS[0];
    store.save(coplex.backtestPortfolio(table, portfolio, { benchmark, rebalance: "monthly" }), dataset);
    const sweep = await coplex.sweepParameters(table, { ...options, theta: [0.2, 0.99] });
    const walk = await coplex.walkForward(table, { ...options, lookback: "6m", benchmark, draws: 2 });
    return [portfolio.id, store.save(sweep, dataset).id, store.save(walk, dataset).id];
  },
  async "one stock, held for two days"(store) {
    const table = randomMarket({ stocks: 1, drift: 0.01 });
    const dataset = store.addDataset(table, "one");
    const portfolio = store.save(
      await coplex.pickPortfolio(table, { ...QUICK, theta: 0.3, to: table.dates[197] }),
      dataset,
    );
    store.save(coplex.backtestPortfolio(table, portfolio), dataset);
    return [portfolio.id];
  },
  async "over 300 holdings of over 1,000 stocks"(store) {
    const table = randomMarket({ stocks: 1400, days: 120, gaps: 0.002, drift: 0.003 });
    const dataset = store.addDataset(table, "many");
    const holdings = table.tickers.slice(0, 320).map((ticker) => ({ ticker }));
    const options = { ...ONE_THREAD, asOf: table.dates[90], theta: 0.6, sectors: sectorsOf(table) };
    const portfolio = store.save(await coplex.auditHoldings(table, holdings, options), dataset);
    store.save(coplex.backtestPortfolio(table, portfolio), dataset);
    return [portfolio.id];
  },
  async "own holdings that cannot be judged"(store) {
    const series = seriesByTicker(randomMarket({ stocks: 6 }));
    const table = tableOf({
      ...series,
      FLAT: series.S000.map(() => 5),
      LATE: series.S000.map((price, day) => (day > 150 ? price : null)),
    });
    const dataset = store.addDataset(table, "own");
    const add = async (tickers, day) => {
      const holdings = tickers.map((ticker) => ({ ticker }));
      return store.save(
        await coplex.auditHoldings(table, holdings, { ...ONE_THREAD, asOf: table.dates[day] }),
        dataset,
      );
    };
    const portfolios = [await add(["S001", "S002", "FLAT", "LATE"], 100), await add(["FLAT"], 0)];
    store.save(coplex.backtestPortfolio(table, portfolios, { from: table.dates[50] }), dataset);
    store.save(coplex.backtestPortfolio(table, portfolios[1]), dataset);
    return portfolios.map(({ id }) => id);
  },
  async "sweeps of one cell, many θ and many k"(store) {
    const table = randomMarket({ stocks: 10 });
    const dataset = store.addDataset(table, "grids");
    const count = (length, value) => Array.from({ length }, (_, index) => value(index));
    const ids = [];
    for (const grid of [
      { theta: 0.3, k: 1, walkForward: true, lookback: "3m" },
      { theta: count(90, (index) => (index - 10) / 100), k: [1, 2] },
      { theta: [0.1, 0.1001], k: count(40, (index) => index + 1) },
    ]) {
      ids.push(store.save(await coplex.sweepParameters(table, { ...QUICK, ...grid }), dataset).id);
    }
    return ids;
  },
  async "a walk-forward with periods in cash"(store) {
    const slump = (series) =>
      series.map((price, day) => price * Math.exp(-0.03 * Math.min(Math.max(day - 150, 0), 130)));
    const series = Object.entries(seriesByTicker(randomMarket({ stocks: 8, days: 420, drift: 0.003 })));
    const table = tableOf(Object.fromEntries(series.map(([ticker, prices]) => [ticker, slump(prices)])));
    const walk = await coplex.walkForward(table, { ...QUICK, lookback: "3m", every: "monthly", draws: 2 });
    return [store.save(walk, store.addDataset(table, "slump")).id];
  },
  async "decades of monthly prices"(store) {
    const dates = weekdays(12_000, "1975-01-01").filter(
      (date, day, all) => date.slice(5, 7) !== all[day + 1]?.slice(5, 7),
    );
    const table = tableOf(seriesByTicker(randomMarket({ stocks: 8, days: dates.length, drift: 0.02 })), dates);
    const walk = await coplex.walkForward(table, { ...QUICK, lookback: "6y", every: "yearly", draws: 2 });
    return [store.save(walk, store.addDataset(table, "monthly")).id];
  },
};
