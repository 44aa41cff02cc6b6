import fc from "fast-check";
import { sampleCorrelation, sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { explainStock } from "../../src/portfolio/explain.js";
import { auditHoldings } from "../../src/portfolio/own.js";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf } from "../support/markets.js";

const table = randomMarket({ stocks: 20 });
const series = seriesByTicker(table);
const sectors = sectorsOf(table);
const tickersOf = ({ holdings }) => holdings.map(({ ticker }) => ticker);
const logs = (prices) => prices.slice(1).map((price, t) => Math.log(price / prices[t]));
const correlation = (prices, a, b) => sampleCorrelation(logs(prices[a]), logs(prices[b]));

const cases = fc.record({
  seed: fc.nat(),
  theta: fc.constantFrom(0.1, 0.25, 0.4),
  k: fc.integer({ min: 1, max: 3 }),
  maxHoldings: fc.option(fc.integer({ min: 1, max: 6 }), { nil: undefined }),
  maxPerSector: fc.option(fc.integer({ min: 1, max: 2 }), { nil: undefined }),
  algorithm: fc.constantFrom("hybrid", "grasp"),
  allocation: fc.constantFrom("equal", "inverse-volatility", "hrp", "min-variance"),
});

it("keeps every promise, judged from the raw prices, and can say why each other stock is out", async () => {
  await fc.assert(
    fc.asyncProperty(cases, async ({ seed, ...options }) => {
      const market = randomMarket({ stocks: 14, days: 80, seed });
      const prices = seriesByTicker(market);
      const portfolio = await pickPortfolio(market, { ...options, sectors, include: ["S001"], exclude: ["S002"] });
      const held = tickersOf(portfolio);
      expect(held).toContain("S001");
      expect(held).not.toContain("S002");
      expect(held.length).toBeLessThanOrEqual(options.maxHoldings ?? 14);
      for (const { ticker, score, movesWith, sector, weight } of portfolio.holdings) {
        const partners = held.filter((other) => other !== ticker && correlation(prices, ticker, other) > options.theta);
        expect(movesWith.map((link) => link.ticker).sort()).toEqual(partners.sort());
        expect(partners.length).toBeLessThan(options.k);
        expect(held.filter((other) => sectors[other] === sector).length).toBeLessThanOrEqual(
          options.maxPerSector ?? 14,
        );
        expect(score).toBeCloseTo(sum(logs(prices[ticker])), 10);
        expect(score > 0 || ticker === "S001").toBe(true);
        expect(weight).toBeGreaterThanOrEqual(0);
      }
      expect(sum(portfolio.holdings.map(({ weight }) => weight))).toBeCloseTo(1, 12);
      expect(sum(portfolio.holdings.map(({ score }) => score))).toBeCloseTo(portfolio.objective, 10);
      expect(JSON.parse(JSON.stringify(portfolio))).toEqual(portfolio);
      for (const ticker of market.tickers) {
        const { blockers, held: isHeld } = explainStock(market, portfolio, ticker);
        expect([isHeld, blockers.length > 0]).toEqual([held.includes(ticker), !held.includes(ticker)]);
      }
    }),
    { numRuns: 30 },
  );
});

it("finds the same portfolio when the θ that a density gave is typed back in", async () => {
  const byDensity = await pickPortfolio(table);
  const byTheta = await pickPortfolio(table, { theta: byDensity.theta });
  expect(byDensity.universe.density).toBe(0.5);
  expect(String(byDensity.theta).length).toBeLessThan(9);
  expect([byTheta.holdings, byTheta.universe]).toEqual([byDensity.holdings, byDensity.universe]);
});

it("picks from more stocks than dates, under every allocation", async () => {
  const wide = randomMarket({ stocks: 60, days: 12, drift: 0.01 });
  for (const allocation of ["inverse-volatility", "hrp", "min-variance"]) {
    const { holdings } = await pickPortfolio(wide, { theta: 0.97, k: 5, allocation });
    expect(holdings.length).toBeGreaterThan(12);
    expect(sum(holdings.map(({ weight }) => weight))).toBeCloseTo(1, 12);
  }
});

it.each([
  [0, 0.4],
  [199, 2.3],
])("warns when a score rests on half of a bad tick on day %i", async (day, factor) => {
  const ticked = tableOf({ ...series, S000: series.S000.with(day, factor * series.S000[day]) });
  expect((await pickPortfolio(ticked)).warnings).toEqual([expect.stringMatching(/Holding S000 .*window's edge/)]);
});

it("picks from a single stock", async () => {
  const portfolio = await pickPortfolio(tableOf({ A: [1, 1.1, 1.15, 1.3, 1.31] }));
  expect(portfolio).toMatchObject({ holdings: [{ ticker: "A", weight: 1 }], meanCorrelation: null, optimal: true });
});

it("warns of a holding with bad data, of one without a sector, and of an unknown exclusion", async () => {
  const ticked = tableOf({ ...series, S000: series.S000.with(90, 10 * series.S000[90]) });
  const { S000: _, ...known } = sectors;
  const { warnings } = await pickPortfolio(ticked, {
    screens: false,
    include: ["S000"],
    exclude: ["ZZZ"],
    sectors: known,
    maxPerSector: 2,
  });
  expect(warnings.join("\n")).toMatch(/ZZZ[\s\S]*no known sector: S000[\s\S]*Holding S000 .*tick/);
});

it.each([
  [{ include: ["S000", "S004"], theta: -0.5, k: 1 }, /S000 correlates above θ = -0.500 with S004/],
  [{ include: ["S000", "S001", "S002"], maxHoldings: 2 }, /S000, S001, S002.*`maxHoldings` is 2/],
  [{ include: ["S000", "S004"], sectors, maxPerSector: 1 }, /S000, S004, all in sector 0/],
  [{ include: ["S000"], exclude: ["S000"] }, /both name S000/],
  [{ include: ["S000"], minPrice: series.S000.at(-1) + 1 }, /S000, which is not eligible/],
  [{ include: ["NOPE"] }, /NOPE, which the dataset has no prices for/],
  [{ exclude: ["s000"] }, /Did you mean S000/],
  [{ exclude: table.tickers }, /nothing to pick/],
  [{ maxPerSector: 1 }, /`sectors`/],
  [{ exclude: "S000" }, /lists of tickers/],
  [{ sectors: { OTHER: "x" } }, /none of the dataset's stocks/],
  [{ maxHoldings: 3, maxWeight: 0.2 }, /can take only 60.0%/],
  [{ minPrice: 1e9 }, /No stock is eligible.*20 under `minPrice`/],
  [{ theta: 0.3, density: 0.5 }, /Give one of them/],
])("refuses %j", async (options, message) => {
  await expect(pickPortfolio(table, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

describe("an analyst's own holdings", () => {
  const asOf = table.dates.at(-1);
  const audit = (list, options) => auditHoldings(table, list, { asOf, lookback: "200d", ...options });

  it("are audited for the pairs that move together", async () => {
    const own = await audit(
      [
        { ticker: "S000", weight: 75 },
        { ticker: "S004", weight: 25 },
      ],
      { theta: -0.5, k: 1 },
    );
    expect(own.holdings.find(({ ticker }) => ticker === "S000")).toMatchObject({
      weight: 0.75,
      movesWith: [{ ticker: "S004" }],
    });
    expect(own.meanCorrelation).toBeCloseTo(correlation(series, "S000", "S004"), 12);
    expect(own.warnings).toEqual([expect.stringMatching(/move with more than 0 others/)]);
  });

  it("are kept when there is no history to audit", async () => {
    const own = await audit(
      [
        { ticker: "S000", weight: 3 },
        { ticker: "S001", weight: 1 },
      ],
      { asOf: table.dates[0] },
    );
    expect(own).toMatchObject({ window: null, holdings: [{ weight: 0.75, score: null }, { weight: 0.25 }] });
    expect(own.warnings.join()).toMatch(/add up to 4.*too few prices/);
  });

  it("are kept when one would not be eligible", async () => {
    const late = tableOf({ ...series, NEW: series.S000.map((price, t) => (t > 150 ? price : null)) });
    const own = await auditHoldings(late, [{ ticker: "NEW" }, { ticker: "S001" }], {
      asOf: table.dates[100],
      lookback: "90d",
    });
    expect(own.holdings.find(({ ticker }) => ticker === "NEW")).toMatchObject({
      score: null,
      movesWith: [{ correlation: null }],
    });
    expect(JSON.parse(JSON.stringify(own))).toEqual(own);
    expect(own.warnings.join()).toMatch(/NEW would not be eligible/);
  });

  it.each([
    [[], /empty/],
    [[{ ticker: "S000" }, { ticker: "S000" }], /twice/],
    [[{ ticker: "S000", weight: 1 }, { ticker: "S001" }], /S001 has no weight/],
    [[{ ticker: "S000", weight: -1 }], /long only/],
    [[{ ticker: "S000", weight: 0 }], /weight is 0/],
    [[{ ticker: "NOPE" }], /no prices for/],
  ])("are refused as %j", async (list, message) => {
    await expect(audit(list)).rejects.toThrow(message);
  });
});
