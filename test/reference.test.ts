import { readFileSync } from "node:fs";
import { sampleCorrelation } from "simple-statistics";
import { beforeAll, expect, it } from "vitest";
import * as coplex from "../src/index.js";
import { correlationsAmong } from "../src/market/correlations.js";
import { returnsOf } from "../src/market/returns.js";
import { selectUniverse } from "../src/market/universe.js";
import { describeWithReference, referencePath, referenceRows } from "./support/reference.js";

const [SP500, US] = ["sp500-2010-2025.csv.gz", "us-all-2014-2024.csv.gz"];
const expected = (name) => JSON.parse(readFileSync(referencePath("expected", name), "utf8"));

describeWithReference("real markets against independent values", () => {
  const tables = {};
  beforeAll(async () => {
    for (const file of [SP500, US, "SPY.csv"])
      tables[file] = (await coplex.readPrices(referencePath("markets", file))).table;
  });

  it("matches pandas and simple-statistics on correlations, over gaps too", async () => {
    const options = { from: "2023-01-01", to: "2023-12-31", screens: false };
    const [plain, ranked] = ["pearson", "spearman"].map((correlation) =>
      selectUniverse(tables[US], { ...options, correlation }),
    );
    const rows = referenceRows("expected/correlations-2023.tsv");
    expect(rows).toHaveLength(15);
    for (const row of rows) {
      const stocks = [row.a, row.b].map((ticker) => plain.tickers.indexOf(ticker));
      const [x, y] = stocks.map((stock) => returnsOf(plain.returns, stock));
      const common = [...x.keys()].filter((t) => !Number.isNaN(x[t] + y[t]));
      const pearson = (await correlationsAmong(plain, stocks)).values[1];
      const spearman = (await correlationsAmong(ranked, stocks)).values[1];
      expect(common.length).toBe(Number(row.common_returns));
      expect(pearson).toBeCloseTo(Number(row.pearson), 11);
      expect(pearson).toBeCloseTo(
        sampleCorrelation(
          common.map((t) => x[t]),
          common.map((t) => y[t]),
        ),
        11,
      );
      expect(Math.abs(spearman - row.spearman)).toBeLessThan(common.length === x.length ? 1e-9 : 0.01);
    }
  });

  it("counts the candidates and edges of every market case", async () => {
    const rows = referenceRows("expected/market-cases.tsv").filter(({ k, max_holdings }) => k === "1" && !max_holdings);
    expect(rows).toHaveLength(7);
    for (const row of rows) {
      const options = { from: row.from, to: row.to, theta: Number(row.theta), minCoverage: 1, screens: false };
      const graph = coplex.graphStatistics(await coplex.marketGraph(tables[row.file], options));
      expect([graph.candidates, graph.candidateEdges]).toEqual([Number(row.candidates), Number(row.edges)]);
    }
  });

  it("picks the S&P 500 well with the thesis's GRASP", async () => {
    const options = { from: "2022-01-01", to: "2024-12-31", theta: 0.3, minCoverage: 1, screens: false };
    const portfolio = await coplex.pickPortfolio(tables[SP500], { ...options, algorithm: "grasp", iterations: 200 });
    expect(portfolio.objective).toBeGreaterThanOrEqual(21.3);
    expect(portfolio.holdings.filter(({ movesWith }) => movesWith.length > 1)).toEqual([]);
  });

  it.each(["none", "monthly"])("matches bt and empyrical with rebalancing %s", (rebalance) => {
    const { tickers, asOf, to, firstTrade, [rebalance]: metrics } = expected("backtest.json");
    const holdings = tickers.map((ticker) => ({ ticker, weight: 1 / tickers.length }));
    const backtest = coplex.backtestPortfolio(
      tables[SP500],
      { asOf, holdings },
      { to, rebalance, costBps: 0, benchmark: tables["SPY.csv"] },
    );
    expect(backtest.equity[0]).toEqual({ date: firstTrade, value: 1 });
    for (const [name, value] of Object.entries(metrics)) expect(backtest.metrics[name], name).toBeCloseTo(value, 8);
    expect(backtest.warnings).toEqual([expect.stringMatching(/^Survivorship/)]);
  });

  it.each(["inverse-volatility", "hrp", "min-variance"])("matches the %s weights", async (allocation) => {
    const { from, to, [allocation]: weights } = expected("allocation.json");
    const list = Object.keys(weights).map((ticker) => ({ ticker }));
    const { holdings } = await coplex.auditHoldings(tables[SP500], list, { from, asOf: to, allocation });
    expect(holdings).toHaveLength(8);
    for (const { ticker, weight } of holdings) expect(weight, ticker).toBeCloseTo(weights[ticker], 5);
  });
});

describeWithReference("the rules on real markets", () => {
  const read = async (file, options) => (await coplex.readPrices(referencePath("markets", file), options)).table;
  const held = ({ holdings }) => holdings.map(({ ticker }) => ticker);

  it("keeps FOX and FOXA apart and K out of the S&P 500, and seldom finds a stock pinned", async () => {
    const table = await read(SP500);
    const plain = await coplex.pickPortfolio(table, { lookback: "1y", maxHoldings: 5 });
    expect(held(plain)).toEqual(expect.arrayContaining(["FOX", "FOXA"]));
    for (const options of [{ goal: "growth" }, { goal: "growth", holdings: 5, density: 0.5 }]) {
      const portfolio = await coplex.pickPortfolio(table, options);
      expect(held(portfolio).filter((ticker) => ticker.startsWith("FOX")).length).toBeLessThan(2);
      expect(portfolio.excluded).toContainEqual(expect.objectContaining({ ticker: "K", kind: "pinned" }));
    }
    const dates = table.dates.filter((_, day) => day > 252 && day % 100 === 0);
    expect(dates).toHaveLength(36);
    for (const to of dates) {
      const { pinned, tickers, notices } = selectUniverse(table, { lookback: "1y", to });
      expect(pinned.length / tickers.length, to).toBeLessThan(0.02);
      expect(notices, to).toEqual([]);
    }
  });

  it("finds no warrant and no takeover among the US market's most traded", async () => {
    const table = await read(US, { volume: referencePath("markets", "us-all-2014-2024-volume.csv.gz") });
    const portfolio = await coplex.pickPortfolio(table, { goal: "growth", mostTraded: 1000 });
    const pinned = portfolio.excluded.filter(({ kind }) => kind === "pinned").map(({ ticker }) => ticker);
    expect([portfolio.universe.stocks, portfolio.holdings.length]).toEqual([1000, 20]);
    expect(pinned).toEqual(expect.arrayContaining(["AMAM", "TAST"]));
    expect(held(portfolio).filter((ticker) => /^[A-Z]{4}W$|[.-]WS?$/.test(ticker))).toEqual([]);
  });

  it("sees that the world's markets are not in step, and that weeks mend it", async () => {
    const table = await read("world-indices-1991-2015.csv.gz");
    const codes = async (options) =>
      (await coplex.pickPortfolio(table, { lookback: "3y", ...options })).notices
        .map(({ code }) => code)
        .filter((code) => code.startsWith("other-"));
    expect(await codes({})).toEqual(["other-calendar", "other-closing-hour"]);
    expect(await codes({ interval: "weekly" })).toEqual([]);
  });
});
