import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { auditHoldings, explainStock, marketGraph, pickPortfolio, rebalancePortfolio } from "../../src/index.js";
import { enumerate, scoreOf } from "../solver/support.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf } from "../support/markets.js";

const ONE = { threads: 1 };
const table = randomMarket({ stocks: 30, days: 300 });
const EARLIER = table.dates[200];
const tickersOf = (list) => list.map(({ ticker }) => ticker).sort();
const weightsOf = ({ holdings }) => Object.fromEntries(holdings.map(({ ticker, weight }) => [ticker, weight]));
const own = (prices, tickers, options = {}) =>
  auditHoldings(
    prices,
    tickers.map((ticker, index) => ({ ticker, weight: index + 1 })),
    { asOf: prices.dates[100], lookback: "80d", ...options },
  );

/** Every portfolio that keeps to the rule, with its objective and how many of its stocks are new. */
async function allPortfolios(prices, rule, held) {
  const { graph, universe } = await marketGraph(prices, rule);
  const limits = {
    k: rule.k,
    size: rule.holdings,
    maxSize: rule.maxHoldings,
    conflicts: rule.maxCorrelation && (await marketGraph(prices, { ...rule, theta: rule.maxCorrelation })).graph,
    groups: rule.maxPerSector && {
      of: universe.tickers.map((ticker) => +ticker.slice(1) % 4),
      limit: rule.maxPerSector,
    },
  };
  const all = [];
  enumerate(graph, limits, (chosen) => {
    const kept = chosen.filter((stock) => held.includes(universe.tickers[stock])).length;
    all.push({ objective: scoreOf(graph, chosen), kept, changes: chosen.length - kept });
  });
  return all;
}

it("is the best portfolio within the limit, keeps most among equals, or says how many changes will do", async () => {
  const rules = fc.record({
    theta: fc.constantFrom(0.1, 0.25, 0.4),
    k: fc.integer({ min: 1, max: 3 }),
    score: fc.constantFrom("log", "equal"),
    size: fc.constantFrom({}, { maxHoldings: 4 }, { holdings: 3 }, { holdings: 4 }, { holdings: 5 }),
    maxCorrelation: fc.constantFrom(undefined, 0.5),
    maxPerSector: fc.constantFrom(undefined, 2),
  });
  const seen = { refused: 0, bound: 0 };
  const check = async (seed, { size, ...rest }, maxChanges) => {
    const prices = randomMarket({ stocks: 12, days: 150, seed, drift: 0.002 });
    const random = new Random(seed);
    const held = prices.tickers.filter((_, stock) => stock === 0 || random.below(5) < 2);
    const rule = { ...rest, ...size, lookback: "80d", sectors: sectorsOf(prices), ...ONE };
    const all = await allPortfolios(prices, rule, held);
    fc.pre(all.some(({ objective }) => objective !== 0));
    const rebalancing = rebalancePortfolio(prices, await own(prices, held), { ...rule, maxChanges });
    const within = all.filter(({ changes }) => changes <= maxChanges);
    if (within.length === 0) {
      seen.refused++;
      const needed = Math.min(...all.map(({ changes }) => changes));
      return void (await expect(rebalancing).rejects.toThrow(`is too few, and ${needed} will do`));
    }
    const [best, free] = [within, all].map((some) => Math.max(...some.map(({ objective }) => objective)));
    if (best === 0) return void (await expect(rebalancing).rejects.toThrow("is too few, and 1 will do"));
    const next = await rebalancing;
    if (best < free) seen.bound++;
    expect(next.objective).toBeCloseTo(best, 9);
    expect(next.upperBound).toBeGreaterThanOrEqual(next.objective);
    expect(next.limit.cost).toBeCloseTo(free - best, 9);
    expect(next.bought.length).toBeLessThanOrEqual(maxChanges);
    const equals = within.filter(({ objective }) => objective > best - 1e-9);
    expect(next.kept.length).toBe(Math.max(...equals.map(({ kept }) => kept)));
    expect(tickersOf([...next.kept, ...next.sold])).toEqual(held);
    expect(tickersOf([...next.kept, ...next.bought])).toEqual(tickersOf(next.holdings));
    expect(next.holdings.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1, 12);
  };
  await fc.assert(fc.asyncProperty(fc.nat(), rules, fc.integer({ min: 0, max: 3 }), check), { numRuns: 200 });
  expect(Math.min(seen.refused, seen.bound)).toBeGreaterThan(10);
});

describe("with no limit, it is the same pick on later prices", () => {
  const same = (portfolio) => [portfolio.objective, portfolio.theta, portfolio.holdings, portfolio.options];
  it.each([
    [{}, {}, {}],
    [{ from: table.dates[50], theta: 0.3 }, {}, { from: table.dates[50], theta: 0.3 }],
    [{ goal: "growth", holdings: 6 }, {}, { goal: "growth", holdings: 6 }],
    [{ goal: "calm", holdings: 6 }, { holdings: 9 }, { goal: "calm", holdings: 9 }],
    [{ goal: "growth", exclude: ["S003"] }, { goal: "calm" }, { goal: "calm", exclude: ["S003"] }],
    [{ theta: 0.3, k: 3, from: table.dates[9] }, { goal: "growth" }, { goal: "growth" }],
    [
      { theta: 0.3, maxHoldings: 4 },
      { density: 0.2, holdings: 5 },
      { density: 0.2, holdings: 5 },
    ],
    [{ lookback: "6m" }, { holdings: 5 }, { lookback: "6m", holdings: 5 }],
  ])("%j under %j", async (first, given, expected) => {
    const held = await pickPortfolio(table, { ...first, to: EARLIER, ...ONE });
    const next = await rebalancePortfolio(table, held, { ...given, ...ONE });
    expect(same(next)).toEqual(same(await pickPortfolio(table, { ...expected, ...ONE })));
    expect(next.limit).toBeNull();
  });
});

describe("an analyst's own holdings", () => {
  const tickers = ["S000", "S004", "S008", "S012", "S016", "S020"];

  it("keep their number and their weights, and each fix that a refusal names works", async () => {
    const held = await own(table, tickers, { asOf: table.dates.at(-1) });
    const error = await rebalancePortfolio(table, held, { maxChanges: 1, ...ONE }).catch((each) => each);
    const named = (fix) => [...fix.matchAll(/\[\[(\w+)=([\d.]+)\]\]/g)].map(([, name, value]) => [name, +value]);
    const fixes = error.fault.fix.split(", or ").map((fix) => Object.fromEntries(named(fix)));
    expect(fixes.map(Object.keys)).toEqual([["maxChanges"], ["theta", "holdings"], ["holdings"]]);
    for (const fix of fixes) {
      const next = await rebalancePortfolio(table, held, { maxChanges: 1, ...fix, ...ONE });
      expect(next.holdings).toHaveLength(fix.holdings ?? 6);
    }
    const next = await rebalancePortfolio(table, held, { ...fixes[0], ...ONE });
    expect(next.sold).toHaveLength(fixes[0].maxChanges);
    for (const { weightBefore, weightAfter } of next.kept) expect(weightAfter).toBeCloseTo(weightBefore, 12);
    expect(next.turnover).toBeCloseTo(
      next.sold.reduce((sum, { weightBefore }) => sum + weightBefore, 0),
      12,
    );
    expect(next.before.volatility).toBeCloseTo(held.volatility, 12);
    expect((await rebalancePortfolio(table, next, { maxChanges: 1, ...ONE })).inertia).toBe(1);
  });

  it("do not include the fraction of a share that a sale left", async () => {
    const held = await own(table, tickers);
    const holdings = [...held.holdings, { ...held.holdings[0], ticker: "S029", shares: 0.3, weight: 1e-4 }];
    const next = await rebalancePortfolio(table, { ...held, holdings }, { maxChanges: 6, ...ONE });
    expect([next.holdings.length, tickersOf([...next.kept, ...next.sold])]).toEqual([6, tickers]);
  });

  it("are warned if sales leave fewer of them", async () => {
    const next = await rebalancePortfolio(table, await own(table, tickers), { theta: 0.2, maxChanges: 0, ...ONE });
    expect(next.warnings.join()).toContain(`leaves ${next.holdings.length} of 6 holdings`);
  });
});

it("weighs what is held at today's prices, and gives a cause for each forced sale", async () => {
  const series = seriesByTicker(table);
  const prices = tableOf({ ...series, S001: series.S001.map((price, t) => (t < 250 ? price : null)) });
  const held = await own(table, ["S000", "S001", "S002", "S003"]);
  const next = await rebalancePortfolio(prices, held, { holdings: 4, maxChanges: 2, exclude: ["S002"], ...ONE });
  const reasons = Object.fromEntries(next.sold.map(({ ticker, reason }) => [ticker, reason]));
  expect(reasons).toEqual({ S001: expect.stringMatching(/not eligible/), S002: expect.stringMatching(/--exclude/) });
  const worths = [299, 249, 299, 299].map(
    (t, stock) => ((stock + 1) * series[`S00${stock}`][t]) / series[`S00${stock}`][100],
  );
  expect(next.sold.find(({ ticker }) => ticker === "S001").weightBefore).toBeCloseTo(
    worths[1] / worths.reduce((a, b) => a + b),
    12,
  );
  const outsider = table.tickers.find((ticker) => !(ticker in weightsOf(next)) && !(ticker in reasons));
  expect(explainStock(prices, next, outsider).summary).toContain("the limit of 2 changes is used up");
});

it("under a goal, raises θ rather than refuse, and moves the weights part of the way", async () => {
  const held = await pickPortfolio(table, { goal: "growth", holdings: 8, lookback: "60d", to: EARLIER, ...ONE });
  const [slow, fresh] = await Promise.all(
    [undefined, 0].map((inertia) => rebalancePortfolio(table, held, { maxChanges: 1, inertia, ...ONE })),
  );
  expect(slow.theta).toBeGreaterThan(slow.limit.without.theta);
  expect([slow.bought.length, slow.holdings.length, slow.inertia]).toEqual([1, 8, (1 - 1 / 8) ** 2]);
  expect(tickersOf(slow.holdings)).toEqual(tickersOf(fresh.holdings));
  expect(slow.turnover).toBeLessThan(fresh.turnover);
  for (const { weight } of slow.holdings) expect(Math.abs(weight - 0.15)).toBeLessThan(0.1 + 1e-12);
});

it.each([
  [{ to: table.dates[5] }, /is before/],
  [{ maxChanges: 1.5 }, /maxChanges/],
  [{ theta: 0.9, include: ["S020", "S021"], maxChanges: 1 }, /2 will do: `include` names 2 stocks that are not held/],
  [{ holdings: 9, maxChanges: 2 }, /6 will do: 3 are held and the rule asks for 9/],
])("refuses %j", async (options, message) => {
  const held = await own(table, ["S000", "S001", "S002"]);
  await expect(rebalancePortfolio(table, held, { ...options, ...ONE })).rejects.toThrow(message);
});
