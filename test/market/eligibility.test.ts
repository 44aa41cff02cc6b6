import { mean, sampleCorrelation, sampleCovariance, sampleStandardDeviation } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { correlationMatrix, pickPortfolio } from "../../src/index.js";
import { selectUniverse } from "../../src/market/universe.js";
import { randomMarket, seriesByTicker, tableOf, weekdays, withTradedValue } from "../support/markets.js";

const table = randomMarket({ stocks: 12, days: 200 });
const series = seriesByTicker(table);
const last = table.dates.at(-1);
const kinds = ({ excluded }) => Object.fromEntries(excluded.map(({ ticker, kind }) => [ticker, kind]));
const codes = ({ notices }) => notices.map(({ code }) => code);
const logs = (prices) => prices.slice(1).map((price, t) => Math.log(price / prices[t]));
const volatility = (prices) => sampleStandardDeviation(logs(prices).map(Math.expm1)) * Math.sqrt(252);

describe("members", () => {
  it("are read on the window's last day, both ends included", () => {
    const [before, day, after] = table.dates.slice(99, 102);
    const members = [
      "S000",
      { ticker: "S001", to: day },
      { ticker: "S002", from: day },
      { ticker: "S003", to: before },
      { ticker: "S004", from: after },
      { ticker: "S005", to: before },
      { ticker: "S005", from: day },
    ];
    expect(selectUniverse(table, { members, to: day }).tickers).toEqual(["S000", "S001", "S002", "S005"]);
  });

  it("are counted where they have no prices", () => {
    const { notices } = selectUniverse(table, { members: ["S000", "GONE", "S-001"] });
    expect(notices).toMatchObject([{ code: "members-without-prices", tickers: ["GONE", "S-001"] }]);
    expect(notices[0].text).toMatch(/^2 of 3 members have no prices/);
  });

  it("may differ from the prices in a class's mark, or in the suffix that most of them have", () => {
    const market = tableOf({
      "1332.T": series.S000,
      "7203.T": series.S001,
      "9984.T": series.S002,
      "BRK-B": series.S003,
      "VOD.L": series.S004,
    });
    const universe = selectUniverse(market, {
      members: ["1332", "BRK.B", "VOD"],
      scores: { 1332: 1, "1332.T": 2, "brk/b": 3 },
    });
    expect([universe.tickers, [...universe.scores]]).toEqual([
      ["1332.T", "BRK-B"],
      [2, 3],
    ]);
    expect(codes(universe).sort()).toEqual(["members-without-prices", "tickers-respelled"]);
  });

  it("must cover the day of a pick", async () => {
    await expect(pickPortfolio(table, { members: [{ ticker: "S000", from: "2030-01-01" }] })).rejects.toThrow(
      /no member on 2020-10-06/,
    );
  });
});

describe("traded value", () => {
  // Stock i trades 100 × i. S010 has none on 32 of the last 63 dates, S009 none on 31, and S011 is stale.
  const traded = withTradedValue(
    tableOf({ ...series, S011: series.S011.map((_, t) => series.S011[t & ~1]) }),
    (stock, t) => {
      if (t < 200 - 63) return 1e6 - stock;
      return t >= 200 - ({ 10: 32, 9: 31 }[stock] ?? 0) ? Number.NaN : 100 * stock;
    },
  );

  it("is the median of the last 63 dates, and ranks the otherwise eligible", () => {
    expect(selectUniverse(traded, { mostTraded: 3 }).tickers).toEqual(["S007", "S008", "S009"]);
    expect(selectUniverse(traded, { mostTraded: 2, members: ["S001", "S002", "S003"] }).tickers).toEqual([
      "S002",
      "S003",
    ]);
    expect(selectUniverse(traded, { minTraded: 800 }).tickers).toEqual(["S008", "S009"]);
  });

  it("never counts a stock without any among the most traded", () => {
    expect(kinds(selectUniverse(traded, { mostTraded: 100 }))).toEqual({
      S000: "most-traded",
      S010: "most-traded",
      S011: "stale",
    });
  });
});

it("leaves out stocks over a volatility", () => {
  const calm = table.tickers.filter((ticker) => volatility(series[ticker]) <= 0.22);
  expect(calm.length % 12).toBeGreaterThan(0);
  expect(selectUniverse(table, { maxVolatility: 0.22 }).tickers).toEqual(calm);
});

it("warns of a minimum price wherever the window ends before the prices do", () => {
  expect(codes(selectUniverse(table, { minPrice: 5, to: table.dates.at(-2) }))).toEqual(["min-price-look-ahead"]);
  expect(codes(selectUniverse(table, { minPrice: 5, to: last }))).toEqual([]);
});

describe("a price that has stopped moving", () => {
  const stilled = (days, jump, noise) =>
    series.S000.map((price, t) =>
      t < 200 - days ? price : jump * series.S000[199 - days] * (1 + noise * Math.sin(2 * t)),
    );

  it.each([8, 25, 150, 199])("is pinned %i days after a bid", (days) => {
    const market = tableOf({ ...series, S000: stilled(days, 1.4, 0.0005) });
    expect(kinds(selectUniverse(market, { skipPinned: true }))).toEqual({ S000: "pinned" });
    expect(kinds(selectUniverse(market))).toEqual({});
  });

  it("is not that of a calm stock, nor of a market that has calmed as a whole", () => {
    const damped = (prices, from, share) =>
      prices.map((price, t) => (t < from ? price : prices[from] * (price / prices[from]) ** share));
    const calmed = Object.fromEntries(table.tickers.map((ticker) => [ticker, damped(series[ticker], 150, 0.2)]));
    for (const market of [{ ...series, S000: damped(series.S000, 0, 0.35) }, calmed]) {
      expect(kinds(selectUniverse(tableOf(market), { skipPinned: true }))).toEqual({});
    }
  });

  it("is left out as ended where it is padded, without a change of θ", async () => {
    const padded = tableOf({ ...series, S000: stilled(27, 1.7, 0) });
    const [screened, raw] = await Promise.all(
      [true, false].map((screens) => pickPortfolio(padded, { screens, threads: 1 })),
    );
    expect(raw.holdings.map(({ ticker }) => ticker)).toContain("S000");
    expect(codes(raw)).toContain("pinned");
    expect(screened.holdings.map(({ ticker }) => ticker)).not.toContain("S000");
    expect([kinds(screened), screened.theta, codes(screened)]).toEqual([{ S000: "ended" }, raw.theta, ["padded"]]);
  });
});

describe("scores", () => {
  const ranking = (values) => [...values.keys()].sort((a, b) => values[b] - values[a]);
  const returns = table.tickers.map((ticker) => logs(series[ticker]));
  const market = returns[0].map((_, t) => mean(returns.map((each) => each[t])));

  it.each([
    ["low-volatility", table.tickers.map((ticker) => -volatility(series[ticker]))],
    ["low-beta", returns.map((each) => -sampleCovariance(each, market))],
    ["low-correlation", returns.map((each) => -mean(returns.map((other) => sampleCorrelation(each, other))))],
  ])("%s ranks as its definition does, from 1 down to above 0", (score, expected) => {
    const { scores } = selectUniverse(table, { score });
    expect(ranking(scores)).toEqual(ranking(expected));
    expect([Math.max(...scores), Math.min(...scores)]).toEqual([1, expect.closeTo(1 / 12, 12)]);
  });

  it.each([
    ["min-variance", 1],
    ["max-diversification", 0.15],
  ])("%s ranks as a slow solve of the full matrix does", (score, tilt) => {
    const table = randomMarket({ stocks: 40, days: 200 });
    const returns = Object.values(seriesByTicker(table)).map(logs);
    const scales = returns.map((each) => sampleStandardDeviation(each) ** tilt);
    const matrix = returns.map((x, i) =>
      returns.map((y, j) => (sampleCorrelation(x, y) * scales[i] * scales[j]) / mean(scales.map((each) => each ** 2))),
    );
    const times = (weights) => matrix.map((row) => row.reduce((total, value, j) => total + value * weights[j], 0));
    let weights = returns.map(() => 0);
    for (let step = 0; step < 3000; step++) {
      weights = times(weights).map((risk, i) => Math.max(0, weights[i] - 0.05 * (0.8 * risk + 0.2 * weights[i] - 1)));
    }
    expect(weights).toContain(0);
    expect(ranking(selectUniverse(table, { score }).scores)).toEqual(ranking(times(weights).map((risk) => -risk)));
  });

  it("momentum leaves out the last month", () => {
    const { scores } = selectUniverse(table, { score: "momentum", to: "2020-09-30" });
    expect(scores[3]).toBe(Math.log(series.S003[table.dates.indexOf("2020-08-28")] / series.S003[0]));
    expect(() => selectUniverse(table, { score: "momentum", lookback: "10d" })).toThrow(/longer window/);
  });

  it("of one's own are the latest known, and only those are recorded", async () => {
    const row = (date, ticker, score) => ({ date, ticker, score });
    const used = [row("2020-05-01", "S000", 2), row("2020-06-05", "S001", -1)];
    const scores = [...used, row("2020-01-01", "S000", 9), row("2020-06-06", "S000", 7), row("2020-07-01", "S002", 1)];
    const portfolio = await pickPortfolio(table, { scores, holdings: 2, to: "2020-06-07", threads: 1 });
    expect(portfolio.holdings).toMatchObject([
      { ticker: "S000", score: 2 },
      { ticker: "S001", score: -1 },
    ]);
    expect(portfolio.options.scores).toEqual(used);
    expect(kinds(portfolio).S002).toBe("unscored");
    expect(portfolio.notices).toMatchObject([{ code: "later-scores", tickers: ["S000"] }]);
  });
});

describe("markets that are not in step", () => {
  const late = tableOf({ ...series, LATE: [series.S000[0], ...series.S000.slice(0, -1)] });

  it("are correlated between each week's last prices", async () => {
    const gapped = { A: series.S000.map((price, t) => (t % 10 === 2 ? null : price)), B: series.S001 };
    const weekOf = (t) => Math.floor((t + 2) / 5);
    const weekly = (prices) => [...new Map(prices.flatMap((price, t) => (price ? [[weekOf(t), price]] : []))).values()];
    const { tickers, values } = await correlationMatrix(tableOf(gapped), { interval: "weekly", threads: 1 });
    expect(tickers).toEqual(["A", "B"]);
    expect(values[1]).toBeCloseTo(sampleCorrelation(logs(weekly(gapped.A)), logs(weekly(gapped.B))), 12);
    expect(kinds(selectUniverse(tableOf(gapped)))).toEqual({ A: "coverage" });
  });

  it("keep their scores and their yearly volatility at any interval", async () => {
    const long = randomMarket({ stocks: 4, days: 2500 });
    const [daily, ...others] = await Promise.all(
      ["daily", "weekly", "monthly"].map((interval) => pickPortfolio(long, { interval, holdings: 4, threads: 1 })),
    );
    for (const other of others) {
      expect(other.objective).toBe(daily.objective);
      expect(Math.abs(other.volatility / daily.volatility - 1)).toBeLessThan(0.25);
    }
  });

  it("are warned of where one closes later", async () => {
    const { notices } = await pickPortfolio(late, { threads: 1 });
    expect(notices).toMatchObject([
      { code: "other-closing-hour", text: expect.stringMatching(/^LATE .* S000.*--interval weekly/) },
    ]);
    expect(codes(await pickPortfolio(late, { interval: "weekly", threads: 1 }))).not.toContain("other-closing-hour");
  });

  it.each([1, 3, 6])("are warned of where %i of 12 keep other holidays", (foreign) => {
    const shut = (prices, stock) => prices.map((price, t) => (t % 30 === (stock < foreign ? 7 : 19) ? null : price));
    const market = tableOf(
      Object.fromEntries(table.tickers.map((ticker, stock) => [ticker, shut(series[ticker], stock)])),
    );
    const [{ code, tickers, text }] = selectUniverse(market).notices;
    expect([code, tickers]).toEqual(["other-calendar", table.tickers.slice(0, foreign < 6 ? foreign : 12)]);
    expect(text).toContain("--interval weekly");
  });

  it("are not seen in one market with random gaps and wild days", async () => {
    for (let seed = 1; seed <= 10; seed++) {
      const random = new Random(seed);
      const market = seriesByTicker(randomMarket({ stocks: 5 * seed, days: 260, seed, gaps: 0.02 }));
      for (const prices of Object.values(market)) for (let t = 100 + random.below(3); t < 260; t++) prices[t] *= 1.5;
      const portfolio = await pickPortfolio(tableOf(market, weekdays(260)), { maxHoldings: 5, threads: 1 });
      expect(
        codes(portfolio).filter((code) => code.startsWith("other-")),
        `seed ${seed}`,
      ).toEqual([]);
    }
  });
});
