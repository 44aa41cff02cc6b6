import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { pickPortfolio, portfolioFromCell, sweepParameters, walkForward } from "../../src/index.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf, withTradedValue } from "../support/markets.js";

const WALK = { lookback: "80d", every: "monthly", draws: 1, threads: 1 };
const table = randomMarket({ stocks: 16, days: 220 });
const noticeOf = ({ notices }, code) => notices.filter((each) => each.code === code);

/** Prices, volumes, scores and members that are the same for any `future` up to day `cut`, and differ after it. */
function world(seed, cut, future) {
  const [past, later] = [seed, future].map((each) => randomMarket({ stocks: 16, days: 220, seed: each, gaps: 0.01 }));
  const draw = (salt, stock, t) => new Random(((t <= cut ? seed : future) * 4 + salt) * 1e5 + stock * 1e3 + t).next();
  const [before, after] = [past, later].map(seriesByTicker);
  const { tickers, dates } = past;
  const ends = (stock) => cut + 1 + 150 * draw(3, stock, 219);
  const prices = tableOf(
    Object.fromEntries(
      tickers.map((ticker, stock) => [
        ticker,
        dates.map((_, t) => (t <= cut ? before[ticker][t] : t < ends(stock) ? after[ticker][t] : null)),
      ]),
    ),
  );
  const cells = tickers.flatMap((ticker, stock) => dates.map((date, t) => ({ ticker, date, stock, t })));
  return {
    prices: withTradedValue(prices, (stock, t) => 1000 * draw(0, stock, t)),
    scores: cells
      .filter(({ t }) => t % 7 === 0)
      .map(({ ticker, date, stock, t }) => ({ ticker, date, score: draw(1, stock, t) - 0.3 })),
    members: cells
      .filter(({ stock, t }) => draw(2, stock, t) < 0.85)
      .map(({ ticker, date }) => ({ ticker, from: date, to: date })),
  };
}

it("no price, volume, score or membership after a date changes a pick up to it", async () => {
  const rules = fc.constantFrom(
    { goal: "growth", holdings: 5 },
    { goal: "calm", holdings: 5, interval: "weekly" },
    { goal: "diversify", holdings: 4, minTraded: 400 },
    { own: true, holdings: 4, maxCorrelation: 0.5 },
    { own: true, maxHoldings: 4, maxVolatility: 0.28 },
    { score: "momentum", skipPinned: true },
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(500), fc.integer({ min: 90, max: 180 }), rules, async (seed, cut, { own, ...rule }) => {
      const picks = [];
      for (const future of [1001, 1002]) {
        const { prices, scores, members } = world(seed, cut, future);
        const { rebalances } = await walkForward(prices, {
          ...WALK,
          ...rule,
          members,
          mostTraded: 10,
          ...(own && { scores }),
        });
        picks.push(
          rebalances
            .filter(({ date }) => date <= prices.dates[cut])
            .map(({ date, theta, tickers, weights }) => ({ date, theta, tickers, weights })),
        );
      }
      expect(picks[0].flatMap(({ tickers }) => tickers).length).toBeGreaterThan(0);
      expect(picks[1]).toEqual(picks[0]);
    }),
    { numRuns: 14 },
  );
});

describe("a walk-forward", () => {
  it("picks as pick does on each date, and again from what it recorded", async () => {
    const { prices, ...lists } = world(1, 219, 1);
    const rule = { goal: "growth", holdings: 5, lookback: "80d", mostTraded: 10, threads: 1, ...lists };
    const study = await walkForward(prices, { ...WALK, ...rule, threads: 2 });
    expect(study.rebalances).toHaveLength(7);
    for (const { date, theta, tickers } of study.rebalances) {
      const picked = await pickPortfolio(prices, { ...rule, to: date });
      expect([theta, tickers]).toEqual([picked.theta, picked.holdings.map(({ ticker }) => ticker).sort()]);
    }
    expect(study.options.scores.length).toBeLessThan(lists.scores.length);
    expect((await walkForward(prices, { ...study.options, threads: 1 })).equity).toEqual(study.equity);
    expect([study.inSample, noticeOf(study, "members-hindsight")]).toEqual([false, []]);
  });

  it("raises θ on a date when the holdings do not fit, and says so", async () => {
    const study = await walkForward(table, { ...WALK, holdings: 10, k: 1, theta: 0.1 });
    expect(study.rebalances.filter(({ tickers, theta }) => tickers.length !== 10 || theta <= 0.1)).toEqual([]);
    expect(noticeOf(study, "theta-raised")).toMatchObject([{ dates: study.rebalances.map(({ date }) => date) }]);
  });

  it("holds as many as there are, or cash, and says so", async () => {
    const members = table.tickers.slice(0, 3).map((ticker) => ({ ticker, to: "2020-07-15" }));
    const study = await walkForward(table, { ...WALK, holdings: 5, members });
    expect(study.rebalances.map(({ tickers }) => tickers.length)).toEqual([3, 3, 3, 0, 0, 0, 0]);
    expect(noticeOf(study, "fewer-holdings")).toHaveLength(1);
  });

  it.each([[undefined], [table.tickers], [table.tickers.map((ticker) => ({ ticker, from: "2020-01-01" }))]])(
    "says once that a universe with no history may be hindsight, case %#",
    async (members) => {
      const { warnings } = await walkForward(table, { ...WALK, members, maxHoldings: 3 });
      expect(warnings.filter((warning) => /hindsight/.test(warning))).toHaveLength(1);
    },
  );

  it("is in-sample with undated scores", async () => {
    const study = await walkForward(table, { ...WALK, scores: { S000: 1, S001: 2 } });
    expect([study.inSample, noticeOf(study, "in-sample").length]).toEqual([true, 1]);
  });

  it("does not claim one stock's warning for the dates of others", async () => {
    const { S000: _a, S001: _b, ...sectors } = sectorsOf(table);
    const members = [
      { ticker: "S000", to: "2020-05-01" },
      { ticker: "S001", from: "2020-05-02" },
    ];
    const [{ text, tickers, dates }] = noticeOf(
      await walkForward(table, { ...WALK, score: "equal", members, sectors, maxPerSector: 1 }),
      "no-sector",
    );
    expect([tickers, dates.length]).toEqual([["S000", "S001"], 7]);
    expect(text).toMatch(
      /^On 2020-04-30: .*sector: S000\. .* 6 later dates\. In all it concerns 2 stocks: S000, S001\.$/,
    );
  });

  it("warns once that a minimum price sees the future", async () => {
    expect(
      noticeOf(await walkForward(table, { ...WALK, minPrice: 5, maxHoldings: 3 }), "min-price-look-ahead"),
    ).toHaveLength(1);
  });
});

it("a sweep keeps the number of holdings in every cell, and stores a raised cell at its true θ", async () => {
  const sweep = await sweepParameters(table, {
    goal: "diversify",
    lookback: "200d",
    holdings: 8,
    theta: [0.05, 0.6, 0.7],
    k: [1, 2],
    threads: 1,
  });
  expect(sweep.cells.map(({ theta, size }) => [theta, size])).toEqual(
    [0.05, 0.05, 0.6, 0.6, 0.7, 0.7].map((theta) => [theta, 8]),
  );
  expect(sweep.cells.map(({ raisedTheta }) => raisedTheta > 0.05)).toEqual([true, true, false, false, false, false]);
  expect(noticeOf(sweep, "theta-raised")[0].text).toMatch(/in 2 cells/);
  const portfolio = await portfolioFromCell(table, sweep, { theta: 0.05, k: 1 });
  expect(portfolio.theta).toBe(sweep.cells[0].raisedTheta);
  expect(portfolio.holdings.flatMap(({ movesWith }) => movesWith)).toEqual([]);
});
