import { DOMParser, parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { fixed, percent } from "../../src/core/text.js";
import * as coplex from "../../src/index.js";
import { rollingVolatility } from "../../src/report/chapters/curves.js";
import { commandFor } from "../../src/report/reproduce.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf, weekdays } from "../support/markets.js";
import { CASES } from "./cases.js";

const table = randomMarket({ days: 300 });
const options = { to: table.dates[150], sectors: sectorsOf(table), threads: 1 };
const texts = (node, selector) => [...node.querySelectorAll(selector)].map((each) => each.textContent);

async function stored(prices = table) {
  const store = coplex.openStore(":memory:");
  const { dataset } = store.importPrices(prices);
  const portfolio = store.save(await coplex.pickPortfolio(prices, { ...options, sectors: sectorsOf(prices) }), dataset);
  const read = async (ids = portfolio.id, shown = {}) =>
    parseHTML((await coplex.renderReport(store, ids, shown)).html).document;
  return { store, dataset, portfolio, read };
}

describe("a report", () => {
  it("opens with risk against the market, keeps hindsight out of that, and ends with the commands", async () => {
    const { store, dataset, portfolio, read } = await stored();
    const alone = (await read()).querySelector("article").outerHTML;
    const backtest = store.save(coplex.backtestPortfolio(table, portfolio, { from: table.dates[0] }), dataset);
    const page = await read();
    const [own, tested] = page.querySelectorAll("article");
    expect(own.outerHTML).toBe(alone);
    expect(texts(own, ".answer")[0]).toMatch(`volatility was ${percent(portfolio.volatility)} a year, against`);
    expect(texts(own, ".answer, .figures, .glance").join()).not.toMatch(/objective|add up/i);
    expect(texts(own, ".method")[0]).toContain(fixed(portfolio.objective, 3));
    expect(texts(tested, ".worst span")[0]).toBe(backtest.warnings[0]);
    expect(texts(tested, "figure h4").filter((title) => !title.includes("in-sample"))).toEqual([]);
    expect(texts(page, "footer pre")).toEqual([commandFor(portfolio), commandFor(backtest)]);
  });

  it("opens with the latest test out of sample, unless backtests are left out", async () => {
    const { store, dataset, portfolio, read } = await stored();
    const [early, late] = [{ to: table.dates[200] }, {}, { from: table.dates[0] }].map((dates) =>
      store.save(coplex.backtestPortfolio(table, portfolio, dates), dataset),
    );
    const opening = async (...given) => texts(await read(...given), ".answer")[0];
    expect(await opening()).toContain(`it then returned ${percent(late.metrics.totalReturn)}`);
    expect(await opening([portfolio.id, early.id], { backtests: false })).toContain(percent(early.metrics.totalReturn));
    expect(await opening(portfolio.id, { backtests: false })).not.toContain("Out of sample");
    expect(texts(await read(portfolio.id, { backtests: false }), "article")).toHaveLength(1);
  });

  it("works out the shares of risk of a portfolio that was stored without them", async () => {
    const { store, dataset, portfolio, read } = await stored();
    const { diversificationRatio: _, ...old } = await coplex.pickPortfolio(table, options);
    const { id } = store.save({ ...old, holdings: old.holdings.map(({ riskShare: _, ...rest }) => rest) }, dataset);
    const parts = '[data-table="holdings"] td, .findings p';
    expect(texts(await read(id), parts)).toEqual(texts(await read(portfolio.id), parts));
  });

  it("tabulates a backtest's trailing returns and drawdowns, with the benchmark's fall beside each", async () => {
    const { store, dataset, portfolio, read } = await stored();
    const bought = { ...portfolio, asOf: table.dates[0] };
    const backtest = store.save(coplex.backtestPortfolio(table, bought, { benchmark: "S001" }), dataset);
    const page = await read(backtest.id);
    const rows = (name) =>
      [...page.querySelectorAll(`[data-table="${name}"] tbody tr`)].map((row) => texts(row, "th, td"));
    const price = (date) => seriesByTicker(table).S001[table.dates.indexOf(date)];
    expect(rows("trailing")).toEqual([
      ["1 year", ...[backtest, backtest.benchmark].map((run) => percent(run.trailingReturns[0].return))],
    ]);
    expect(rows("drawdowns").map((row) => row.slice(0, 5))).toEqual(
      backtest.drawdowns.map(({ depth, peak, trough, recovery }) => [
        ...[percent(depth), percent(price(trough) / price(peak) - 1), peak, trough, recovery ?? "not yet"],
      ]),
    );
    expect(texts(page, '[data-chart^="rolling"] h4')).toEqual([
      ...["Rolling volatility", "Rolling beta to S001", "Rolling Sharpe ratio"],
    ]);
  });

  it("is the same every time, and shows a result once however often it is named", async () => {
    const { store, portfolio } = await stored();
    expect(await coplex.renderReport(store, [portfolio.id, portfolio.name])).toEqual(
      await coplex.renderReport(store, portfolio.id),
    );
  });

  it("marks every chart of synthetic prices, and no other", async () => {
    const series = Object.entries(seriesByTicker(table)).map(([ticker, prices]) => [`SYN-${ticker}`, prices]);
    const synthetic = await (await stored(tableOf(Object.fromEntries(series)))).read();
    expect(texts(synthetic, "figure .mark")).toEqual(texts(synthetic, "figure").map(() => "synthetic data"));
    expect(texts(await (await stored()).read(), ".mark")).toEqual([]);
  });

  it("keeps the stored figures when prices change, and marks what it redraws", async () => {
    const { store, portfolio, read } = await stored();
    const before = await read();
    const series = seriesByTicker(table);
    series[portfolio.holdings[0].ticker][75] *= 1.1;
    store.importPrices(tableOf(series));
    // As in a database whose prices 0.1.0 overwrote.
    store.connection.write((database) => database.exec("DELETE FROM revisions WHERE revision = 1"));
    const after = await read();
    expect(texts(after, '[data-table="holdings"] td')).toEqual(texts(before, '[data-table="holdings"] td'));
    expect(texts(after, ".value")).toEqual([percent(portfolio.volatility), fixed(portfolio.meanCorrelation)]);
    expect(texts(after, ".worst")[0]).toContain("prices have changed");
    expect(texts(after, "figure h4").filter((title) => !title.includes("today's prices"))).toEqual([
      ...["Risk by holding", "Risk by sector"],
    ]);
    expect(texts(after, "section").find((text) => text.startsWith("Why not"))).toContain("today's prices");
  });

  it("shows a walk-forward's periods in cash", async () => {
    const store = coplex.openStore(":memory:");
    const [id] = await CASES["a walk-forward with periods in cash"](store);
    const inCash = store.get(id).rebalances.filter(({ tickers }) => tickers.length === 0);
    const page = parseHTML((await coplex.renderReport(store, id)).html).document;
    expect(texts(page, ".findings p").at(-1)).toContain(`${inCash.length} periods in cash`);
    expect(texts(page, ".large title").filter((tip) => tip.startsWith("(cash)"))).toEqual(
      inCash.map(({ tradeDate }) => `(cash): 100.0% on ${tradeDate}`),
    );
  });
});

describe("drawCharts", () => {
  it("gives SVG files that need no page, for results that were never stored", async () => {
    const charts = await coplex.drawCharts(table, await coplex.pickPortfolio(table, options));
    expect(Object.keys(charts)).toEqual([
      ...["riskReturn", "riskShares", "sectorRiskShares", "correlations", "topScorerCorrelations"],
      ...["marketGraph", "correlationDistribution", "sectors"],
    ]);
    for (const svg of Object.values(charts)) {
      const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
      expect(root.getAttribute("xmlns")).toBe("http://www.w3.org/2000/svg");
      expect(svg).not.toContain("var(");
    }
  });

  it("marks hindsight on the picture itself, and numbers the charts of compared portfolios", async () => {
    const portfolio = await coplex.pickPortfolio(table, options);
    const backtest = coplex.backtestPortfolio(table, [portfolio, portfolio], { from: table.dates[0] });
    const charts = await coplex.drawCharts(table, backtest);
    expect(charts).toHaveProperty("contributions2");
    expect(Object.keys(charts).filter((name) => !charts[name].includes("in-sample"))).toEqual([]);
  });

  it("marks only the portfolio that is hindsight, where another is not", async () => {
    const late = await coplex.pickPortfolio(table, options);
    const early = { ...late, asOf: table.dates[0] };
    const charts = await coplex.drawCharts(table, coplex.backtestPortfolio(table, [early, late], { from: early.asOf }));
    expect(Object.keys(charts).filter((name) => !charts[name].includes("in-sample"))).toEqual([
      "holdingsOverTime",
      "contributions",
    ]);
  });

  it("draws what is stored when the prices no longer hold the portfolio", async () => {
    const portfolio = await coplex.pickPortfolio(table, options);
    const other = tableOf({ X: seriesByTicker(table).S000 });
    expect(Object.keys(await coplex.drawCharts(other, portfolio))).toEqual([
      "riskShares",
      "sectorRiskShares",
      "sectors",
    ]);
    expect(await coplex.drawCharts(other, coplex.backtestPortfolio(table, portfolio))).toHaveProperty("growth");
  });
});

describe("what is worked out for a chart", () => {
  it("rolling volatility is dated at the last of its returns", () => {
    const dates = weekdays(4);
    const equity = [1, 1.1, 0.99, 0.891].map((value, day) => ({ date: dates[day], value }));
    expect(rollingVolatility(equity, 2, 50)).toEqual([
      { date: dates[2], value: expect.closeTo(1, 10) },
      { date: dates[3], value: expect.closeTo(0, 10) },
    ]);
  });
});
