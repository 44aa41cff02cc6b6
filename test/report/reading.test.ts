import { parseHTML } from "linkedom";
import { sampleCovariance, sampleStandardDeviation, sampleVariance } from "simple-statistics";
import { describe, expect, it } from "vitest";
import * as coplex from "../../src/index.js";
import { selectUniverse } from "../../src/market/universe.js";
import { verdictInBrief } from "../../src/report/chapters/differences.js";
import { clusterGroups } from "../../src/report/charts/groups.js";
import { riskReturnChart } from "../../src/report/charts/risk-return.js";
import { judge } from "../../src/report/difference-words.js";
import { riskAgainstMarket } from "../../src/report/market-risk.js";
import { forReader } from "../../src/report/reader-words.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";

const texts = (node, selector) => [...node.querySelectorAll(selector)].map((each) => each.textContent);

it.each([
  ["K has stopped moving. It gains little. --skip-pinned leaves it out.", "K has stopped moving. It gains little."],
  ["On 2020-01-02: 1.5 to 3.0. See coplex check.", "On 2020-01-02: 1.5 to 3.0."],
  ["--exclude names BRK--B.", "The list of stocks never to hold names BRK--B."],
  ["3 are stale (--no-screens keeps them); 2 under --min-price 5.", "3 are stale; 2 under the minimum price (5)."],
  ["It is over --new-limit.", "It is over the “new limit” setting."],
])("a reader is spared what to type in %j", (message, words) => expect(forReader(message)).toBe(words));

it("takes a title, and companies from a sector file, as text", async () => {
  const { write } = workspace();
  const table = randomMarket({ stocks: 6, drift: 0.004 });
  const rows = table.tickers.map((ticker) => `${ticker},<b>${ticker} & Co</b>,Energy`);
  const sectors = write("sectors.csv", ["Symbol,Security,Sector", ...rows].join("\n"));
  const store = coplex.openStore(":memory:");
  store.importPrices(table);
  const title = "</title><script>Q1 & Q2";
  for (const [picking, reporting] of [
    [{ sectors }, {}],
    [{}, { sectors }],
  ]) {
    const { id, holdings } = await coplex.runPick(store, { ...picking, threads: 1 });
    let html = "";
    await coplex.writeReport(
      store,
      id,
      { ...reporting, title, out: "-", threads: 1 },
      {
        write: async ([all]) => {
          html = all;
        },
      },
    );
    const page = parseHTML(html).document;
    expect(texts(page, "h1")).toEqual([title]);
    expect(html.match(/<script>/g)).toHaveLength(1);
    expect(texts(page, '[data-table="holdings"] small')).toEqual(holdings.map(({ ticker }) => `<b>${ticker} & Co</b>`));
    expect(texts(page, '[data-chart="marketGraph"] .large text')).toContain("Energy");
    expect(texts(page, "footer pre")[0].includes("--sectors")).toBe("sectors" in picking);
  }
});

it("says a walk-forward's losses before its wins", () => {
  const is = (verdict) => ({ difference: 0, low: 0, high: 0, verdict });
  const rival = (label, volatility, sharpe) => ({
    ...{ label, role: "baseline" },
    differences: { volatility: is(volatility), meanCorrelation: null, sharpe: is(sharpe) },
  });
  const alike = "cannot be told apart";
  expect(verdictInBrief(judge([rival("random", "higher", alike), rival("top scorers", "lower", "higher")]))).toBe(
    "Beyond chance, it lost on volatility to random; it won on volatility against top scorers, and on Sharpe ratio against top scorers.",
  );
  expect(verdictInBrief(judge([rival("random", "lower", alike)]))).toBe(
    "Beyond chance, it won on volatility against random.",
  );
  expect(verdictInBrief(judge([rival("random", alike, alike)]))).toMatch(/^None of its differences/);
});

describe("the market around a portfolio", () => {
  const series = seriesByTicker(randomMarket({ stocks: 60 }));

  it("is every eligible stock in equal weights, but for bad ticks", () => {
    const returns = Object.values(series).map((prices) => prices.slice(1).map((price, t) => price / prices[t] - 1));
    const market = returns[0].map((_, t) => returns.reduce((total, own) => total + own[t] / 60, 0));
    const own = returns[0].map((gain, t) => 0.7 * gain + 0.3 * returns[1][t]);
    const risk = riskAgainstMarket(selectUniverse(tableOf(series)), [0, 1], [0.7, 0.3]);
    expect(risk.market.volatility).toBeCloseTo(sampleStandardDeviation(market) * Math.sqrt(252), 10);
    expect(risk.beta).toBeCloseTo(sampleCovariance(own, market) / sampleVariance(market), 10);

    const ticked = tableOf({ ...series, S059: series.S059.with(50, 1e6) });
    const { market: despite } = riskAgainstMarket(selectUniverse(ticked, { screens: false }), [0, 1], [0.7, 0.3]);
    expect(despite.volatility).toBeCloseTo(risk.market.volatility, 3);
  });

  it("is charted without the stocks that would flatten the rest, unless they are held", () => {
    const universe = selectUniverse(tableOf({ ...series, RUIN: series.S000.map((price, day) => price * 0.93 ** day) }));
    const chartOf = (ticker) => riskReturnChart(universe, { holdings: [{ ticker }], volatility: 0.2, options: {} });
    expect(chartOf("S000").draw(848).y.domain[0]).toBeGreaterThan(0.1);
    expect(chartOf("S000").caption).toContain("Off the chart: 1 stock, 1 of which lost over 90%.");
    expect(chartOf("RUIN").draw(848).y.domain[0]).toBeLessThan(1e-5);
  });

  it("falls into clusters of joined stocks, named after the best connected, and leaves loners out", () => {
    const clique = (stocks) => stocks.flatMap((u) => stocks.filter((v) => v > u).map((v) => [u, v]));
    const edges = [...clique([0, 1, 2, 3]), ...clique([4, 5, 6, 7, 8]), [3, 8], [9, 10]];
    expect(clusterGroups([..."ABCDEFGHIJKL"], edges)).toMatchObject([
      { label: "I, E", stocks: [4, 5, 6, 7, 8] },
      { label: "D, A", stocks: [0, 1, 2, 3] },
    ]);
  });
});

it("never puts a sector where a company's name is missing", async () => {
  const table = randomMarket({ stocks: 3 });
  const store = coplex.openStore(":memory:");
  const holdings = table.tickers.map((ticker) => ({ ticker }));
  const lists = { sectors: { S000: "Energy", S001: "Energy" }, companies: { S000: "Alder" } };
  const own = await coplex.auditHoldings(table, holdings, { ...lists, asOf: table.dates.at(-1), threads: 1 });
  const { id } = store.save(own, store.importPrices(table).dataset);
  const page = parseHTML((await coplex.renderReport(store, id, { title: " ", threads: 1 })).html).document;
  expect(texts(page, ".brief .name").sort()).toEqual(["", "", "Alder"]);
  expect(texts(page, "h1")).toEqual([store.get(id).name]);
});
