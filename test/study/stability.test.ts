import { mean, sum } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { formatStored } from "../../src/cli/views/stored.js";
import { Random } from "../../src/core/random.js";
import * as coplex from "../../src/index.js";
import { universeSettings } from "../../src/market/options.js";
import { returnsOf } from "../../src/market/returns.js";
import { selectUniverse } from "../../src/market/universe.js";
import { tablesOf } from "../../src/report/flat-tables.js";
import { commandFor } from "../../src/report/reproduce.js";
import { resampleUniverse } from "../../src/study/stability/resample.js";
import { randomMarket, seriesByTicker, tableOf, unstamped } from "../support/markets.js";

const market = seriesByTicker(randomMarket({ stocks: 24, days: 200 }));
/** One stock that is far ahead on every stretch of days, and one that owes all to a single day. */
const table = tableOf({
  ...market,
  STEADY: seriesByTicker(randomMarket({ stocks: 1, seed: 5, drift: 0.01 })).S000,
  JUMP: seriesByTicker(randomMarket({ stocks: 1, seed: 6, drift: -0.001 })).S000.map(
    (price, t) => price * (t > 90 ? 2.2 : 1),
  ),
});
const RULE = { maxHoldings: 5, theta: 0.5, iterations: 2, threads: 1 };
const FEW = { samples: 12, threads: 1 };
const shareOf = ({ frequency }, ticker) => frequency.find((each) => each.ticker === ticker);

describe("a resample", () => {
  const draw = (options, prices = table) => {
    const settings = universeSettings(options);
    const real = selectUniverse(prices, settings);
    return { real, drawn: resampleUniverse(prices, real, settings, new Random(3)) };
  };
  const daysOf = ({ real, drawn }, stock = 0) =>
    Array.from(returnsOf(drawn.returns, stock), (value) => returnsOf(real.returns, stock).indexOf(value));

  it("takes runs of the same days for every stock, and scores them anew", () => {
    const both = draw({});
    const days = daysOf(both);
    expect(daysOf(both, 7)).toEqual(days);
    expect(days.filter((day, t) => t % 14 > 0 && day !== (days[t - 1] + 1) % 199)).toEqual([]);
    expect(new Set(days).size).toBeLessThan(190);
    expect(both.drawn.scores[7]).toBeCloseTo(sum([...returnsOf(both.drawn.returns, 7)]), 10);
  });

  it("keeps the last month out of momentum", () => {
    const both = draw({ score: "momentum" });
    const split = table.dates.indexOf("2020-09-04");
    expect(table.dates.at(-1)).toBe("2020-10-06");
    expect(daysOf(both).map((day) => day < split)).toEqual(daysOf(both).map((_, t) => t < split));
    expect(both.drawn.scores[7]).toBeCloseTo(sum([...returnsOf(both.drawn.returns, 7).slice(0, split)]), 10);
  });

  it.each([
    { interval: "weekly", score: "momentum" },
    { correlation: "residual", score: "low-beta" },
    { score: "sharpe" },
  ])("keeps the eligible stocks, with gaps: %o", (options) => {
    const { real, drawn } = draw({ ...options, skipPinned: true }, randomMarket({ gaps: 0.02 }));
    expect(drawn.tickers).toEqual(real.tickers);
    expect([...drawn.scores].every(Number.isFinite)).toBe(true);
    expect(drawn.scores).not.toEqual(real.scores);
  });
});

describe("stability", () => {
  it("tells a steady winner from one lucky day, and its figures add up", async () => {
    const portfolio = await coplex.pickPortfolio(table, RULE);
    const study = await coplex.assessStability(table, portfolio, { samples: 40, threads: 1 });
    expect(shareOf(study, "STEADY")).toMatchObject({ share: 1, held: true, weight: 0.2, standing: "firm" });
    expect(shareOf(study, "JUMP").held).toBe(true);
    expect(shareOf(study, "JUMP").share).toBeLessThan(0.75);
    expect(sum(study.frequency.map(({ share }) => share))).toBeCloseTo(5, 12);
    expect(study.frequency.filter(({ held }) => held)).toHaveLength(5);
  });

  it("has the mean overlap of its picks, and is the same on any number of threads", async () => {
    const portfolio = await coplex.pickPortfolio(table, RULE);
    const picks = [];
    const journal = { recall: () => undefined, record: (_, { tickers }) => picks.push(tickers) };
    const study = await coplex.assessStability(table, portfolio, FEW, { journal });
    const common = picks.map((pick) => portfolio.holdings.filter(({ ticker }) => pick.includes(ticker)).length);
    expect(study.meanOverlap).toBeCloseTo(mean(common.map((count) => count / (10 - count))), 12);
    expect(await coplex.assessStability(table, portfolio, { ...FEW, threads: 2 })).toEqual(study);
    expect((await coplex.assessStability(table, portfolio, { ...FEW, seed: 2 })).frequency).not.toEqual(
      study.frequency,
    );
  });

  it("stays on the portfolio's own window when there are later prices", async () => {
    const portfolio = await coplex.pickPortfolio(
      tableOf(Object.fromEntries(Object.entries(market).map(([ticker, prices]) => [ticker, prices.slice(0, 150)]))),
      { ...RULE, lookback: "3m" },
    );
    const study = await coplex.assessStability(tableOf(market), portfolio, FEW);
    expect(study.window).toEqual(portfolio.window);
    expect(study.notices.map(({ code }) => code)).toEqual(["few-samples"]);
  });

  it("repeats a rebalance from the same holdings, under its limit", async () => {
    const first = await coplex.pickPortfolio(table, {
      ...RULE,
      maxHoldings: undefined,
      holdings: 5,
      theta: 0.9,
      to: table.dates[80],
      lookback: "3m",
    });
    const next = await coplex.rebalancePortfolio(table, first, { maxChanges: 1, threads: 1 });
    const study = await coplex.assessStability(table, next, FEW);
    const bought = study.frequency.filter(({ ticker }) => !first.holdings.some((each) => each.ticker === ticker));
    expect(sum(bought.map(({ count }) => count))).toBeGreaterThan(0);
    expect(sum(bought.map(({ count }) => count))).toBeLessThanOrEqual(FEW.samples);
    expect(study.notices.map(({ code }) => code)).toContain("held-by-limit");
  });

  it("leaves out the resamples in which included stocks move together", async () => {
    const { tickers, values } = await coplex.correlationMatrix(table, { threads: 1 });
    const theta = values[tickers.indexOf("S000") * tickers.length + tickers.indexOf("S004")] + 0.001;
    const portfolio = await coplex.pickPortfolio(table, { ...RULE, k: 1, theta, include: ["S000", "S004"] });
    const study = await coplex.assessStability(table, portfolio, FEW);
    expect(study.samples).toBeLessThan(FEW.samples);
    expect(shareOf(study, "S000")).toMatchObject({ share: 1, standing: "required" });
    expect(study.warnings.join()).toContain(`In ${FEW.samples - study.samples} of 12 resamples`);
  });
});

describe("a stored study of stability", () => {
  async function stored() {
    const store = coplex.openStore(":memory:");
    store.importPrices(table);
    await coplex.runPick(store, { ...RULE, name: "<b>mine" });
    return store;
  }

  it("is shown, exported, reported on and reproduced, from the portfolio's own prices", async () => {
    const store = await stored();
    store.importPrices(randomMarket({ seed: 9 }), "default", { replace: true });
    const study = await coplex.runStability(store, "<b>mine", FEW);
    expect(study).toMatchObject({ kind: "stability", revision: 1, portfolio: { id: 1 } });
    expect(formatStored(study)).toMatch(/STEADY +20.0% +100.0% +firm/);
    expect(tablesOf(study).frequency).toEqual(study.frequency);
    expect(commandFor(study)).toBe("coplex stability '<b>mine' --samples 12 --seed 1");
    const { html } = await coplex.renderReport(store, study.id, { threads: 1 });
    expect(html).toContain('data-table="stability"');
    expect(html).not.toContain("<b>mine");
  });

  it("goes on after an interruption, even if the portfolio has been deleted", async () => {
    const store = await stored();
    const whole = await coplex.assessStability(table, store.get(1), FEW);
    const stop = new AbortController();
    const context = { signal: stop.signal, onProgress: ({ done }) => done >= 3 && stop.abort() };
    await expect(coplex.runStability(store, 1, FEW, context)).rejects.toThrow("coplex stability --resume 2");
    expect(formatStored(store.get(2))).toContain("unfinished");
    store.delete(1);
    expect(unstamped(await coplex.runStability(store, undefined, { resume: 2, threads: 1 }))).toMatchObject(whole);
  });

  it("refuses what it cannot study, and stores nothing", async () => {
    const store = await stored();
    const own = await coplex.auditHoldings(table, [{ ticker: "S000" }], { asOf: table.dates.at(-1), threads: 1 });
    store.save(own, store.loadDataset(), "own");
    for (const [portfolio, options, message] of [
      ["own", {}, /no rule to pick by/],
      [undefined, {}, /No portfolio is named/],
      [1, { resume: 1 }, /one or the other/],
      [undefined, { resume: 1 }, /is a portfolio, not a stability/],
      [1, { samples: 0 }, /from 1 to 10000/],
      [1, { dataset: "other" }, /no option "dataset"/],
    ]) {
      await expect(coplex.runStability(store, portfolio, options)).rejects.toThrow(message);
    }
    expect(store.list()).toHaveLength(2);
  });
});
