import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, it } from "vitest";
import { formatBacktest } from "../../src/cli/views/performance.js";
import { formatSweep } from "../../src/cli/views/sweep.js";
import { fixed, percent } from "../../src/core/text.js";
import * as coplex from "../../src/index.js";
import { tablesOf } from "../../src/report/flat-tables.js";
import { withLaterFigures } from "../../src/study/backtest/later-figures.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";

const texts = (node, selector) => [...node.querySelectorAll(selector)].map((each) => each.textContent);

async function reportOn(table, result) {
  const store = coplex.openStore(":memory:");
  const { id } = store.save(result, store.importPrices(table).dataset);
  return parseHTML((await coplex.renderReport(store, id)).html).document;
}

/** A result without the keys that 0.1.0 did not store. */
const asReleased = (result) =>
  JSON.parse(JSON.stringify(result), (key, value) => {
    if (key === "returnsByYear") return value.map((year) => ({ period: year.period, return: year.return }));
    return ["weightsOverTime", "drawdowns", "trailingReturns", "carried"].includes(key) ? undefined : value;
  });

describe("the chart of weights", () => {
  const series = seriesByTicker(randomMarket({ stocks: 4, days: 100 }));
  const table = tableOf({ ...series, FLAT: series.S000.map(() => 10), ENDS: series.S001.with(0, 1).fill(null, 8) });
  const holdings = ["FLAT", "ENDS"].map((ticker) => ({ ticker, weight: 0.5 }));
  const portfolio = { asOf: table.dates[0], holdings, options: { maxWeight: 0.5 } };
  const backtest = coplex.backtestPortfolio(table, portfolio, { rebalance: "monthly" });

  it("shows what the backtest held, within its limit", async () => {
    const tips = texts(await reportOn(table, backtest), '[data-chart="holdingsOverTime"] .large rect title');
    const { date } = backtest.weightsOverTime[30];
    expect(tips.filter((tip) => tip.endsWith(date))).toEqual([`FLAT: 50.0% on ${date}`, `(cash): 50.0% on ${date}`]);
  });

  it("is left out, with the reason, where none were recorded", async () => {
    const page = await reportOn(table, asReleased(backtest));
    expect(texts(page, '[data-chart="holdingsOverTime"]')).toEqual([]);
    expect(texts(page, ".note")).toContainEqual(expect.stringContaining("did not record them"));
  });
});

describe("a part of a year", () => {
  const table = randomMarket({ stocks: 2, days: 600 });
  const benchmark = tableOf({ INDEX: seriesByTicker(table).S001.slice(0, 400) });
  const holdings = [{ ticker: "S000", weight: 1 }];
  const backtest = coplex.backtestPortfolio(table, { asOf: "2020-03-13", holdings }, { benchmark });
  const end = backtest.benchmark.equity.at(-1).date;
  const [own, index] = [backtest, backtest.benchmark].map((run) =>
    run.returnsByYear.map((year) => percent(year.return)),
  );
  const rows = [
    ["2020 (from 2020-03-16)", own[0], index[0]],
    ["2021", own[1], ""],
    [`2021 (to ${end})`, "", index[1]],
    ["2022 (to 2022-04-19)", own[2], ""],
  ];

  it("has its dates in the result", () => {
    expect(backtest.returnsByYear).toMatchObject([
      { period: "2020", from: "2020-03-16", to: "2020-12-31", partial: true },
      { period: "2021", from: "2020-12-31", to: "2021-12-31", partial: false },
      { period: "2022", from: "2021-12-31", to: "2022-04-19", partial: true },
    ]);
    expect(backtest.benchmark.returnsByYear[1]).toMatchObject({ period: "2021", to: end, partial: true });
  });

  it("gets them from the equity in every run of a result that 0.1.0 stored", async () => {
    const walk = await coplex.walkForward(table, { lookback: "1y", every: "yearly", benchmark, draws: 1, threads: 1 });
    const compared = { ...asReleased(backtest), comparisons: [asReleased(backtest)] };
    expect(withLaterFigures(asReleased(walk))).toEqual(walk);
    expect(withLaterFigures(compared).comparisons[0].returnsByYear).toEqual(backtest.returnsByYear);
  });

  describe.each([
    ["a new backtest", backtest],
    ["one stored by 0.1.0", asReleased(backtest)],
  ])("of %s", (_, result) => {
    it("is named in the terminal", () => {
      const lines = formatBacktest(result).match(/^Return in .*/gm);
      expect(lines.map((line) => line.trim().split(/ {2,}/))).toEqual(
        rows.map(([label, ...returns]) => [`Return in ${label}`, ...returns.filter(Boolean)]),
      );
    });

    it("is named in the report, and so are a part of a month and the benchmark's dates", async () => {
      const page = await reportOn(table, result);
      const years = [...page.querySelectorAll('[data-table="years"] tbody tr')];
      expect(years.map((row) => texts(row, "th, td"))).toEqual(rows);
      expect(texts(page, '[data-table="months"] td').filter((text) => text.endsWith("*"))).toHaveLength(2);
      expect(texts(page, ".note")).toContainEqual(
        expect.stringContaining("2020-03 (from 2020-03-16), 2022-04 (to 2022-04-19)"),
      );
      expect(texts(page, ".findings p")[0]).toContain(`from 2020-03-16 to ${end} only`);
    });

    it("is marked in the export", () => {
      const { years } = tablesOf(result);
      expect(years.map(({ partial }) => partial)).toEqual([true, false, true, true, true]);
      expect(years[4]).toMatchObject({ run: "INDEX", year: "2021", from: "2020-12-31", to: end });
    });
  });
});

describe("a sweep that is tested out of sample", () => {
  const table = randomMarket({ stocks: 16, days: 400 });
  const options = { walkForward: true, lookback: "3m", k: [1, 2], iterations: 2, threads: 1 };
  const RULES = [60, 45, 30].flatMap((density) => [1, 2].map((k) => `density ${density}%, k = ${k}`));
  const outOfSampleRows = (sweep) =>
    formatSweep(sweep)
      .split("Out of sample")[1]
      .split("\n")
      .slice(1, 5)
      .map((line) => line.trim().split(/ {2,}/));
  let sweep;
  beforeAll(async () => {
    sweep = await coplex.sweepParameters(table, { ...options, density: [0.3, 0.45, 0.6] });
  });

  it("labels its results in the terminal by what it kept fixed, and by nothing else", async () => {
    const byTheta = await coplex.sweepParameters(table, { ...options, theta: [0.2, 0.3, 0.4] });
    const labels = (each) => outOfSampleRows(each).map((row) => row.slice(0, -2).join());
    expect(labels(sweep)).toEqual(["Density", "60%", "45%", "30%"]);
    expect(labels(byTheta)).toEqual(["θ", "0.200", "0.300", "0.400"]);
  });

  it("offers the command for the cell that it recommends, and names the best too", () => {
    const walkForward = { ...sweep.walkForward, overfitting: { ...sweep.walkForward.overfitting, best: 0 } };
    const text = formatSweep({ ...sweep, id: 7, walkForward, recommendation: { ...sweep.recommendation, cell: 3 } });
    expect(text).toContain("The highest Sharpe ratio is at --density 0.6 -k 1.");
    expect(text).toContain("Choose density 45%, k = 2.");
    expect(text).toContain("coplex pick --from-study 7 --density 0.45 -k 2");
  });

  it("labels them by density throughout the report, under the dates of the whole test", async () => {
    const page = await reportOn(table, sweep);
    const { window, overfitting } = sweep.walkForward;
    const map = page.querySelector('[data-chart="outOfSampleSharpe"]');
    expect(texts(page, "header p")[0]).toContain(`${window.from} to ${window.to}`);
    expect(texts(map, '[aria-label="y-axis tick label"] text')).toEqual(["60%", "45%", "30%"]);
    expect(texts(map, '[aria-label="cell"] title')).toEqual(
      RULES.map((rule, cell) => `${rule}: ${fixed(sweep.cells[cell].outOfSample.sharpe)}`),
    );
    expect(map.textContent).not.toContain("θ");
    expect(texts(page, ".cell h4")).toEqual(RULES);
    expect(texts(page, '[data-table="cells"] tbody th')).toEqual(RULES);
    expect(texts(page, ".findings p")[0]).toContain(`Choose ${RULES[sweep.recommendation.cell]}.`);
    expect(texts(page, ".findings p")[2]).toContain(`was that of ${RULES[overfitting.best]}:`);
  });

  it("exports the density that was tested", () => {
    const { cells, holdings } = tablesOf(sweep);
    expect(cells.map(({ outOfSampleRule }) => outOfSampleRule)).toEqual(RULES);
    expect([cells[0].targetDensity, holdings[0].targetDensity]).toEqual([0.6, 0.6]);
  });
});
