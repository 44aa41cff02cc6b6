import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { auditHoldings, pickPortfolio, suggestSwaps } from "../../src/index.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf } from "../support/markets.js";

const ONE = { threads: 1 };

/** Audits the portfolio after every purchase and swap, and keeps those in which the newcomer breaks no rule. */
async function tryEverySwap(prices, list, audit, { maxCorrelation = 1, maxPerSector = Infinity, exclude = [] }) {
  const found = [];
  for (const buy of prices.tickers.filter(
    (ticker) => ![...list.map((each) => each.ticker), ...exclude].includes(ticker),
  )) {
    for (const sold of [undefined, ...list]) {
      const share = 1 / (list.length + 1);
      const next = sold
        ? list.map((each) => (each === sold ? { ...each, ticker: buy } : each))
        : [...list.map((each) => ({ ...each, weight: each.weight * (1 - share) })), { ticker: buy, weight: share }];
      const { holdings, volatility, meanCorrelation } = await auditHoldings(prices, next, audit);
      const newcomer = holdings.find(({ ticker }) => ticker === buy);
      const touched = holdings.filter(
        (each) => each === newcomer || each.movesWith.some(({ ticker }) => ticker === buy),
      );
      if (touched.some(({ movesWith }) => movesWith.length >= audit.k)) continue;
      if (newcomer.movesWith.some(({ correlation }) => correlation > maxCorrelation)) continue;
      if (holdings.filter(({ sector }) => sector === newcomer.sector).length > maxPerSector) continue;
      found.push({ buy, sell: sold?.ticker ?? null, volatility, meanCorrelation });
    }
  }
  return found.sort((a, b) => a.volatility - b.volatility);
}

it("agrees with auditing every purchase and swap", async () => {
  const rules = fc.record({ theta: fc.constantFrom(0.2, 0.35, 0.45), k: fc.integer({ min: 1, max: 3 }) });
  const limits = fc.constantFrom({}, { maxCorrelation: 0.5 }, { maxPerSector: 2 }, { exclude: ["S009", "S010"] });
  let compared = 0;
  const check = async (seed, gaps, rule, limit) => {
    const prices = randomMarket({ stocks: 11, days: 120, seed, gaps });
    const random = new Random(seed);
    const amounts = Array.from({ length: 1 + random.below(5) }, () => 0.2 + random.next());
    const total = amounts.reduce((a, b) => a + b);
    const list = amounts.map((amount, stock) => ({ ticker: prices.tickers[2 * stock], weight: amount / total }));
    const audit = {
      ...rule,
      asOf: prices.dates[110],
      lookback: "100d",
      minCoverage: 0.5,
      sectors: sectorsOf(prices),
      ...ONE,
    };
    const portfolio = await auditHoldings(prices, list, audit);
    const all = await tryEverySwap(prices, list, audit, limit);
    const { suggestions, tried, volatility } = await suggestSwaps(prices, portfolio, { ...limit, top: 100, ...ONE });
    expect([tried, volatility]).toEqual([all.length, expect.closeTo(portfolio.volatility, 12)]);
    const better = all.filter((each) => each.volatility < portfolio.volatility);
    expect(suggestions).toMatchObject(
      better.map((each) => ({
        ...each,
        volatility: expect.closeTo(each.volatility, 10),
        meanCorrelation: each.meanCorrelation && expect.closeTo(each.meanCorrelation, 10),
      })),
    );
    expect((await suggestSwaps(prices, portfolio, { ...limit, top: 2, ...ONE })).suggestions).toEqual(
      suggestions.slice(0, 2),
    );
    compared += better.length;
  };
  await fc.assert(fc.asyncProperty(fc.nat(), fc.constantFrom(0, 0.03), rules, limits, check), { numRuns: 30 });
  expect(compared).toBeGreaterThan(100);
});

it("keeps to a pick's own limits and to the universe that is given, and says that later prices exist", async () => {
  const prices = randomMarket({ stocks: 30, days: 200 });
  const portfolio = await pickPortfolio(prices, {
    theta: 0.6,
    maxHoldings: 4,
    include: ["S007"],
    to: prices.dates[150],
    ...ONE,
  });
  const members = prices.tickers.slice(20);
  const { suggestions, warnings } = await suggestSwaps(prices, portfolio, { members, top: 1000, ...ONE });
  expect(suggestions.length).toBeGreaterThan(5);
  expect(suggestions.filter(({ buy, sell }) => !members.includes(buy) || sell === null || sell === "S007")).toEqual([]);
  expect(warnings.join()).toContain(`add --to ${prices.dates.at(-1)}`);
  expect((await suggestSwaps(prices, portfolio, { to: prices.dates.at(-1), ...ONE })).asOf).toBe(prices.dates.at(-1));
});

it("warns of a wild stock that offset the holdings", async () => {
  const series = seriesByTicker(randomMarket({ stocks: 12, days: 120 }));
  const prices = tableOf({ ...series, WILD: series.S000.map((price) => 1e8 / price ** 4) });
  const list = ["S000", "S004", "S008", "S001", "S002"].map((ticker, index) => ({
    ticker,
    weight: index === 0 ? 6 : 1,
  }));
  const portfolio = await auditHoldings(prices, list, { asOf: prices.dates[119], theta: 0.9, screens: false, ...ONE });
  const { suggestions, notices } = await suggestSwaps(prices, portfolio, ONE);
  expect(suggestions[0].buy).toBe("WILD");
  expect(notices.filter(({ code }) => code === "fluke-hedge")).toMatchObject([{ tickers: ["WILD"] }]);
});
