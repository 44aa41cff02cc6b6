// The expected values come from a separate computation with numpy and pandas.
import { describe, expect, it } from "vitest";
import { addMonths } from "../../src/core/dates.js";
import { auditHoldings, backtestPortfolio } from "../../src/index.js";
import { withLaterFigures } from "../../src/study/backtest/later-figures.js";
import { rollingBeta, rollingSharpe } from "../../src/study/backtest/rolling.js";
import { tableOf } from "../support/markets.js";

const { sin, cos, exp } = Math;
const months = Array.from({ length: 78 }, (_, t) => addMonths("2015-01-31", t));
const A = months.map((_, t) => 100 * exp(0.006 * t + 0.08 * sin(0.7 * t) + 0.1 * sin(0.13 * t)));
const B = months.map((_, t) => 50 * exp(0.004 * t + 0.05 * sin(0.7 * t + 0.5) + 0.03 * cos(1.9 * t)));
const C = months.map((_, t) => 20 * exp(0.04 * sin(2.3 * t) - 0.03 * sin(0.7 * t)));
const prices = tableOf({ A, B, C, FLAT: months.map(() => 10), RISES: months.map((_, t) => 1.01 ** t) }, months);
const withHolidays = tableOf({ B: B.with(10, null).with(40, null) }, months);

const hold = (ticker, options = {}) =>
  backtestPortfolio(prices, { asOf: months[0], holdings: [{ ticker, weight: 1 }] }, options);
const near = (value) => expect.closeTo(value, 9);
const relative = (trackingError, informationRatio, upCapture, downCapture) => ({
  ...{ trackingError, informationRatio, upCapture, downCapture },
});

describe("the figures against a benchmark", () => {
  it.each([
    ["B", [0.14400078241660177, 0.07840072897533264, 0.33784810015436384, 0.2578808947602544]],
    [withHolidays, [0.14381112722663605, 0.08410568752951894, 0.3741923269570632, 0.2976525413567945]],
  ])("agree with numpy, %#", (benchmark, expected) => {
    expect(hold("A", { benchmark }).metrics).toMatchObject(relative(...expected.map(near)));
  });

  it("are null where they are undefined", () => {
    expect(hold("A").metrics).toMatchObject(relative(null, null, null, null));
    expect(hold("A", { benchmark: "A" }).metrics.informationRatio).toBeNull();
    expect(hold("A", { benchmark: "A" }).benchmark.metrics).toMatchObject(relative(near(0), null, near(1), near(1)));
    expect(hold("A", { benchmark: "RISES" }).metrics.downCapture).toBeNull();
    expect(hold("A", { benchmark: "FLAT" }).metrics).toMatchObject({ upCapture: null, downCapture: null, beta: null });
  });
});

describe("a curve", () => {
  const backtest = hold("A", { benchmark: "B" });

  it("has its five deepest drawdowns, of seven", () => {
    expect(backtest.drawdowns.map(Object.values)).toEqual([
      ["2016-09-30", "2017-11-30", "2018-11-30", near(-0.1977206395596156)],
      ["2020-06-30", "2021-06-30", null, near(-0.1678477089231757)],
      ["2015-12-31", "2016-05-31", "2016-09-30", near(-0.12984579431409637)],
      ["2019-09-30", "2020-01-31", "2020-05-31", near(-0.10706952065469799)],
      ["2015-04-30", "2015-07-31", "2015-10-31", near(-0.0846728262854447)],
    ]);
    expect(backtest.drawdowns[0].depth).toBe(backtest.metrics.maxDrawdown);
    expect(hold("RISES", { costBps: 0 }).drawdowns).toEqual([]);
  });

  it("has trailing returns for the spans that it covers", () => {
    expect(backtest.trailingReturns).toEqual([
      { years: 1, return: near(-0.1678477089231757), from: "2020-06-30", to: "2021-06-30" },
      { years: 3, return: near(0.08237236864582398), from: "2018-06-30", to: "2021-06-30" },
      { years: 5, return: near(0.04835242127078576), from: "2016-06-30", to: "2021-06-30" },
    ]);
    const returnsOf = ({ trailingReturns }) => trailingReturns.map((each) => each.return);
    expect(returnsOf(hold("RISES", { from: months[40] }))).toEqual([
      near(1.01 ** 12 - 1),
      near(1.01 ** 12 / 1.001 ** (1 / 3) - 1),
      null,
    ]);
    const endsEarly = tableOf({ B: B.slice(0, 70) }, months.slice(0, 70));
    expect(returnsOf(hold("A", { benchmark: endsEarly }).benchmark)).toEqual([null, null, null]);
  });

  it("has a rolling Sharpe ratio and beta", () => {
    const ends = (points) => [points.length, points[0].date, points[0].value, points.at(-1).value];
    const conventions = { periodsPerYear: 12, riskFree: 0.02 };
    const sharpe = rollingSharpe(backtest.equity, conventions);
    expect(ends(sharpe)).toEqual([65, "2016-02-29", near(0.9088436590894), near(-1.4355788456627252)]);
    const beta = (benchmark) => ends(rollingBeta(backtest.equity, hold("A", { benchmark }).benchmark, 12));
    expect(beta("B")).toEqual([65, "2016-02-29", near(0.3928175113867442), near(0.4758623335069905)]);
    expect(beta(withHolidays)).toEqual([63, "2016-03-31", near(0.6097453637630775), near(0.4758623335069906)]);
    expect(beta("FLAT")[3]).toBeNull();
    expect(rollingSharpe(hold("RISES").equity, conventions).at(-1).value).toBeNull();
    expect(rollingSharpe(backtest.equity.slice(0, 12), conventions)).toEqual([]);
  });
});

describe("a result of an earlier release", () => {
  const LATER = [...Object.keys(relative()), "drawdowns", "trailingReturns", "carried"];
  const earlier = (result) =>
    JSON.parse(JSON.stringify(result), (key, value) => (LATER.includes(key) ? undefined : value));
  const rounded = (result) =>
    JSON.parse(JSON.stringify(result), (_, value) => (typeof value === "number" ? +value.toFixed(9) + 0 : value));

  it.each([undefined, "B", withHolidays])("gets the later figures from its curves, %#", (benchmark) => {
    const backtest = hold("A", { benchmark });
    expect(rounded(withLaterFigures(earlier(backtest)))).toEqual(rounded(backtest));
  });

  it("has null for those that its curves cannot give", () => {
    const unclear = tableOf({ B: B.with(10, null).with(40, B[39]) }, months);
    const { metrics } = withLaterFigures(earlier(hold("A", { benchmark: unclear })));
    expect(metrics).toMatchObject({ ...relative(null, null, null, null), beta: expect.any(Number) });
  });
});

describe("the shares of risk", () => {
  const audit = (weights, table = prices) =>
    auditHoldings(
      table,
      Object.entries(weights).map(([ticker, weight]) => ({ ticker, weight })),
      { asOf: months[77], from: months[0], screens: false },
    );
  const sharesOf = ({ holdings }) => Object.fromEntries(holdings.map(({ ticker, riskShare }) => [ticker, riskShare]));

  it("agree with numpy, as does the diversification ratio", async () => {
    const portfolio = await audit({ A: 0.5, B: 0.3, C: 0.2 });
    const rough = (value) => expect.closeTo(value, 7);
    expect(sharesOf(portfolio)).toEqual({ A: rough(0.61125495), B: rough(0.34023067), C: rough(0.04851438) });
    expect(portfolio.diversificationRatio).toEqual(near(1.574846039786553));
    expect(await audit({ A: 1 })).toMatchObject({ diversificationRatio: near(1), holdings: [{ riskShare: near(1) }] });
  });

  it("add up to 1 where prices are missing", async () => {
    const shares = sharesOf(await audit({ A: 0.5, B: 0.3, C: 0.2 }, tableOf({ A, B: B.with(10, null), C }, months)));
    expect(shares.A + shares.B + shares.C).toEqual(near(1));
  });

  it("are null where nothing moves", async () => {
    expect(await audit({ FLAT: 1 })).toMatchObject({ diversificationRatio: null, holdings: [{ riskShare: null }] });
  });
});
