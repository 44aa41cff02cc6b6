import { expect, it } from "vitest";
import { pickPortfolio, rebalancePortfolio, walkForward } from "../../src/index.js";
import { randomMarket } from "../support/markets.js";

const table = randomMarket({ stocks: 30, days: 260 });
const RULE = { goal: "calm", holdings: 6, lookback: "60d", threads: 1 };
const WALK = { ...RULE, every: "monthly", draws: 1 };
const changesIn = ({ rebalances }) =>
  rebalances
    .slice(1)
    .map(({ tickers }, last) => tickers.filter((each) => !rebalances[last].tickers.includes(each)).length);

it("makes the picks that rebalancing at each date would, and trades less than without the limit", async () => {
  const [limited, free] = await Promise.all(
    [1, undefined].map((maxChanges) => walkForward(table, { ...WALK, maxChanges })),
  );
  expect([Math.max(...changesIn(limited)), Math.max(...changesIn(free)) > 1]).toEqual([1, true]);
  expect(limited.metrics.turnover).toBeLessThan(free.metrics.turnover);
  let held;
  for (const { date: to, tickers, weights } of limited.rebalances) {
    held = await (held
      ? rebalancePortfolio(table, held, { to, maxChanges: 1, threads: 1 })
      : pickPortfolio(table, { ...RULE, to }));
    expect(Object.fromEntries(held.holdings.map(({ ticker, weight }) => [ticker, weight]))).toEqual(
      Object.fromEntries(tickers.map((ticker, index) => [ticker, expect.closeTo(weights[index], 9)])),
    );
  }
  expect((await walkForward(table, { ...WALK, maxChanges: 6 })).equity).toEqual(free.equity);
});

it("goes on from its finished steps to the same result", async () => {
  const steps = new Map();
  const journal = {
    recall: (key) => steps.get(key),
    record: (key, result) => steps.set(key, JSON.parse(JSON.stringify(result))),
  };
  const whole = await walkForward(table, { ...WALK, maxChanges: 2 }, { journal });
  for (const key of [...steps.keys()].slice(3)) steps.delete(key);
  expect(await walkForward(table, { ...WALK, maxChanges: 2 }, { journal })).toEqual(whole);
});

it("makes more changes only where the rule needs them, and says so", async () => {
  const day = "2020-07-15";
  const members = table.tickers.map((ticker, stock) => (stock < 15 ? { ticker, to: day } : { ticker, from: day }));
  const walk = await walkForward(table, { ...WALK, members, maxChanges: 1 });
  expect(changesIn(walk).filter((count) => count > 1)).toEqual([6]);
  expect(walk.notices.filter(({ code }) => code === "more-changes")).toMatchObject([{ dates: ["2020-07-31"] }]);
});
