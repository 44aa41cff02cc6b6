import fc from "fast-check";
import { sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { correlationMatrix, explainStock, pickPortfolio } from "../../src/index.js";
import { boundWeights } from "../../src/portfolio/allocation/allocate.js";
import { GOALS } from "../../src/portfolio/goals.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf } from "../support/markets.js";

const held = ({ holdings }) => holdings.map(({ ticker }) => ticker).sort();
const pick = (table, options) => pickPortfolio(table, { ...options, threads: 1 });

/** Whether some tickers keep every limit, straight from the definitions. */
function keeps(chosen, { tickers, values }, options) {
  const { theta, k, holdings, maxHoldings = Infinity, maxCorrelation = 1, maxPerSector = Infinity, sectors } = options;
  const correlation = (a, b) => values[tickers.indexOf(a) * tickers.length + tickers.indexOf(b)];
  const above = (a, limit) => chosen.filter((b) => b !== a && correlation(a, b) > limit).length;
  return (
    chosen.length === (holdings ?? chosen.length) &&
    chosen.length <= maxHoldings &&
    options.include.every((ticker) => chosen.includes(ticker)) &&
    chosen.every(
      (a) =>
        !options.exclude.includes(a) &&
        above(a, theta) < k &&
        above(a, maxCorrelation) === 0 &&
        chosen.filter((b) => sectors[a] === sectors[b]).length <= maxPerSector,
    )
  );
}

function bestByEnumeration(matrix, options) {
  const subsets = Array.from({ length: 2 ** matrix.tickers.length - 1 }, (_, bits) =>
    matrix.tickers.filter((_, stock) => (bits + 1) & (1 << stock)),
  );
  const totals = subsets
    .filter((chosen) => keeps(chosen, matrix, options))
    .map((chosen) => sum(chosen.map((ticker) => options.scores[ticker])));
  return totals.length > 0 ? Math.max(...totals) : undefined;
}

describe("the limits together", () => {
  const maybe = (values) => fc.option(values, { nil: undefined, freq: 2 });
  const cases = fc.record({
    seed: fc.nat(1000),
    theta: fc.constantFrom(0.15, 0.25, 0.35, 0.5),
    k: fc.integer({ min: 1, max: 3 }),
    count: fc.oneof(
      fc.record({ holdings: fc.integer({ min: 1, max: 7 }) }),
      fc.record({ maxHoldings: maybe(fc.integer({ min: 1, max: 7 })) }),
    ),
    maxCorrelation: maybe(fc.constantFrom(0.2, 0.3, 0.45)),
    maxPerSector: maybe(fc.integer({ min: 1, max: 2 })),
    include: fc.subarray(["S000", "S005"]),
    exclude: fc.subarray(["S001"]),
    search: fc.constantFrom({}, { exact: true }, { algorithm: "grasp" }, { algorithm: "grasp", exact: true }),
  });

  it("give the best portfolio that enumeration finds, or are refused where it finds none", async () => {
    const seen = { solved: 0, refused: 0, negative: 0 };
    await fc.assert(
      fc.asyncProperty(cases, async ({ seed, count, search, ...limits }) => {
        const table = randomMarket({ stocks: 9, days: 90, seed });
        const random = new Random(seed);
        const scores = Object.fromEntries(table.tickers.map((ticker) => [ticker, random.normal()]));
        scores.S008 = Math.abs(scores.S008);
        const options = { ...limits, ...count, ...search, scores, sectors: sectorsOf(table) };
        const matrix = await correlationMatrix(table, { threads: 1 });
        const best = bestByEnumeration(matrix, options);
        if (best === undefined) {
          seen.refused++;
          await expect(pick(table, options)).rejects.toMatchObject({ code: "conflicting-limits" });
          return;
        }
        const portfolio = await pick(table, options);
        seen.solved++;
        seen.negative += portfolio.holdings.some(({ ticker, score }) => score < 0 && !limits.include.includes(ticker));
        expect(keeps(held(portfolio), matrix, options)).toBe(true);
        expect(portfolio.objective).toBeCloseTo(sum(held(portfolio).map((ticker) => scores[ticker])), 9);
        expect(portfolio.upperBound).toBeGreaterThanOrEqual(best - 1e-9);
        if (search.exact) expect(portfolio.optimal).toBe(true);
        if (portfolio.optimal || !search.algorithm) expect(portfolio.objective).toBeCloseTo(best, 9);
      }),
      { numRuns: 200 },
    );
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
  });
});

describe("an exact number of holdings", () => {
  const table = randomMarket({ stocks: 40, days: 200, drift: 0 });

  it.each([
    [5, 1],
    [12, 2],
    [25, 3],
  ])("takes the lowest θ at which %i fit with k = %i", async (holdings, k) => {
    const found = await pick(table, { holdings, k });
    const density = Number(found.universe.density.toFixed(2));
    expect(found.holdings).toHaveLength(holdings);
    expect(found.options).not.toHaveProperty("density");
    expect(held(await pick(table, { holdings, k, density }))).toEqual(held(found));
    expect(held(await pick(table, found.options))).toEqual(held(found));
    const refusal = await pick(table, { holdings, k, density: density + 0.01 }).catch((error) => error);
    expect(refusal).toMatchObject({ code: "conflicting-limits", option: "theta" });
    const theta = Number(/theta: ([-\d.]+)/.exec(refusal.fix)[1]);
    expect((await pick(table, { holdings, k, theta })).holdings).toHaveLength(holdings);
  });

  it("can be the whole universe, and no more", async () => {
    expect((await pick(table, { holdings: 40, k: 1 })).universe.edges).toBe(0);
    await expect(pick(table, { holdings: 41 })).rejects.toThrow(/any θ: only 40 stocks may be held/);
    await expect(pick(table, { holdings: 9, sectors: sectorsOf(table), maxPerSector: 2 })).rejects.toThrow(
      /room for only 8 under `maxPerSector: 2`/,
    );
  });

  it("stops at maxDensity, or below it where they do not fit there", async () => {
    expect((await pick(table, { holdings: 5, maxDensity: 0.3 })).universe.density).toBeCloseTo(0.3, 2);
    expect((await pick(table, { holdings: 30, maxDensity: 0.9 })).theta).toBe(
      (await pick(table, { holdings: 30 })).theta,
    );
  });

  it("comes from the best scorers with topShare", async () => {
    const portfolio = await pick(table, { holdings: 6, topShare: 0.25 });
    const explained = table.tickers.map((ticker) => explainStock(table, portfolio, ticker));
    expect(explained.filter(({ held, rank }) => held && rank <= 10)).toHaveLength(6);
    expect(explained.find(({ rank }) => rank === 11).summary).toMatch(/not among the best 25%/);
  });
});

describe("a goal", () => {
  const series = seriesByTicker(randomMarket({ stocks: 60, days: 300 }));
  const winner = series.S000.map((price, t) => price * 1.004 ** t);
  const bid = series.S001.map((price, t) => (t < 250 ? price : 3 * series.S001[250] * (1 + 0.0003 * Math.sin(t))));
  const table = tableOf({
    ...series,
    S000: winner,
    TWIN: winner.map((price, t) => price * (1 + 0.001 * Math.sin(t))),
    BID: bid,
  });

  it("is needed: a plain pick buys both share classes and the takeover, and warns of the latter", async () => {
    const plain = await pick(table, { lookback: "1y", maxHoldings: 5, theta: 0.7 });
    expect(held(plain)).toEqual(expect.arrayContaining(["BID", "S000", "TWIN"]));
    expect(plain.notices).toContainEqual(expect.objectContaining({ code: "pinned", tickers: ["BID"] }));
    const capped = await pick(table, { lookback: "1y", maxHoldings: 5, theta: 0.7, maxCorrelation: 0.8 });
    const left = ["S000", "TWIN"].filter((ticker) => !held(capped).includes(ticker));
    expect(left.map((ticker) => explainStock(table, capped, ticker).blockers[0].kind)).toEqual(["max-correlation"]);
  });

  it.each(Object.keys(GOALS))("%s holds 20 real positions, with no twins and no takeover", async (goal) => {
    const portfolio = await pick(table, { goal });
    const weights = portfolio.holdings.map(({ weight }) => weight);
    expect(weights).toHaveLength(20);
    expect(sum(weights)).toBeCloseTo(1, 12);
    expect(weights.filter((weight) => weight < portfolio.options.minWeight || weight > 0.1)).toEqual([]);
    expect(portfolio.maxCorrelation).toBeLessThanOrEqual(0.8);
    expect(portfolio.holdings.filter(({ movesWith }) => movesWith.length >= portfolio.k)).toEqual([]);
    expect(portfolio.excluded).toMatchObject([{ ticker: "BID", kind: "pinned" }]);
    // It is recorded in full.
    expect((await pick(table, { ...portfolio.options, goal: undefined })).holdings).toEqual(portfolio.holdings);
  });

  it.each([
    [{ holdings: 5 }, { holdings: 5, maxWeight: 0.4 }, []],
    [{ maxHoldings: 4 }, { maxHoldings: 4, density: 0.5 }, ["holdings", "maxDensity"]],
    [{ from: "2020-06-01", theta: 0.7 }, { from: "2020-06-01", theta: 0.7 }, ["lookback", "maxDensity"]],
    [{ skipPinned: false, allocation: "equal" }, { skipPinned: false, allocation: "equal" }, []],
    [{ scores: Object.fromEntries(table.tickers.map((ticker) => [ticker, 1])) }, { score: "own" }, []],
  ])("gives way to other options, case %#", async (given, recorded, absent) => {
    const { options } = await pick(table, { goal: "calm", ...given });
    expect(options).toMatchObject({ goal: "calm", ...recorded });
    expect(absent.filter((name) => name in options)).toEqual([]);
  });
});

it.each([
  [{ holdings: 3, maxHoldings: 3 }, "conflicting-options"],
  [{ maxDensity: 0.5 }, "missing-option"],
  [{ holdings: 3, maxWeight: 0.2 }, "conflicting-limits"],
  [{ holdings: 3, minWeight: 0.4 }, "conflicting-limits"],
  [{ minWeight: 0.3, maxWeight: 0.2 }, "conflicting-options"],
  [{ holdings: 1, include: ["S000", "S001"] }, "conflicting-limits"],
  [{ maxCorrelation: -0.5, k: 3, include: ["S000", "S004"] }, "conflicting-limits"],
  [{ score: "log", scores: { S000: 1 } }, "conflicting-options"],
  [{ score: "own" }, "missing-option"],
  [{ scores: { S000: "high" } }, "invalid-option"],
  [{ scores: { OTHER: 1 } }, "unknown-ticker"],
  [{ members: ["OTHER"] }, "unknown-ticker"],
  [{ members: [{ ticker: "S000", to: "2020-02-30" }] }, "invalid-option"],
  [{ members: ["S000"], include: ["S001"] }, "conflicting-limits"],
  [{ mostTraded: 3 }, "missing-option"],
  [{ goal: "rich" }, "invalid-option"],
])("refuses %j", async (options, code) => {
  await expect(pick(randomMarket({ stocks: 8 }), options)).rejects.toMatchObject({ name: "InputError", code });
});

it("bounds weights, and keeps those between the bounds in proportion", () => {
  const shares = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 12 });
  const part = fc.integer({ min: 0, max: 99 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(shares, part, part, (shares, low, high) => {
      const [minWeight, maxWeight] = [low / shares.length, (1 + 2 * high) / shares.length];
      const weights = boundWeights(shares, { minWeight, maxWeight });
      expect(sum(weights)).toBeCloseTo(1, 9);
      expect(weights.filter((weight) => weight < minWeight || weight > maxWeight)).toEqual([]);
      const free = weights.findIndex((weight) => weight > minWeight + 1e-9 && weight < maxWeight - 1e-9);
      const scaled = shares.map((share) =>
        Math.min(Math.max((share * weights[free]) / shares[free], minWeight), maxWeight),
      );
      if (free >= 0) expect(weights).toEqual(scaled.map((weight) => expect.closeTo(weight, 9)));
    }),
  );
});
