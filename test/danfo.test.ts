import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as bridge from "../src/danfo.js";
import * as coplex from "../src/index.js";
import { root, workspace } from "./support/cli.js";
import { randomMarket, seriesByTicker, tableOf } from "./support/markets.js";

const { DataFrame, readCSV } = createRequire(import.meta.url)("danfojs-node");
const DAYS = ["2024-01-02", "2024-01-03"];
const read = (data, columns, options) => {
  const table = bridge.pricesFromFrame(new DataFrame(data, options), columns);
  return { dates: table.dates, ...seriesByTicker(table) };
};

describe("prices from a DataFrame", () => {
  it("equal those that the file reader finds", async () => {
    const [frame, { table }] = await Promise.all([
      readCSV(coplex.SAMPLE.prices),
      coplex.readPrices(coplex.SAMPLE.prices),
    ]);
    expect(bridge.pricesFromFrame(frame)).toEqual(table);
  });

  it("survive the way there and back, to the last digit", () => {
    const table = tableOf({ 7203: [1 / 3, null], NA: [123456.789012, 2], TRUE: [null, 3], LOW: [1, 2], SYM: [4, 5] });
    expect(bridge.pricesFromFrame(bridge.pricesFrame(table))).toEqual(table);
  });

  it.each([
    ["text", DAYS],
    ["text with a time", DAYS.map((day) => `${day}T23:00:00-05:00`)],
    ["numbers", [20240102, 20240103]],
    ["Dates in UTC", DAYS.map((day) => new Date(day))],
    ["local Dates", [new Date(2024, 0, 2), new Date(2024, 0, 3)]],
  ])("take dates as %s", (_, date) => {
    expect(read({ A: [1, 2], date })).toEqual({ dates: DAYS, A: [1, 2] });
  });

  it("come from a long frame, adjusted where it has that", () => {
    const long = {
      day: [DAYS[1], DAYS[0], DAYS[0]],
      Symbol: [7203, 7203, 9984],
      Close: [9, 9, 9],
      "Adj Close": [2, 1, 3],
    };
    expect(read(long)).toEqual({ dates: DAYS, 7203: [1, 2], 9984: [3, Number.NaN] });
    expect(read(long, { price: "Close" })[7203]).toEqual([9, 9]);
    expect(read({ when: DAYS, who: ["A", "A"], what: ["1.5", "n/a"] }, { ticker: "who", price: "what" }).A).toEqual([
      1.5,
    ]);
  });

  it.each([
    [{ A: [1, 2] }, {}, "where a date should be"],
    [{ date: ["03/04/2024", "04/04/2024"], A: [1, 2] }, {}, "where a date should be"],
    [{ date: ["2024-02-30", "2024-03-01"], A: [1, 2] }, {}, "not a date"],
    [{ date: DAYS.map((day) => new Date(`${day}T14:37:00Z`)), A: [1, 2] }, { date: "date" }, "at midnight"],
    [{ date: DAYS, Open: [1, 2], Close: [1, 2], Volume: [5, 6] }, {}, "which stock"],
    [{ date: DAYS, A: [1, "1,5"] }, {}, "not a price"],
    [{ date: [DAYS[0], DAYS[0]], A: [1, 2] }, {}, "two prices"],
    [{ date: DAYS, ticker: ["A", "A"], what: [1, 2] }, {}, "holds the prices"],
    [{ date: DAYS, A: [1, 2] }, { date: "day" }, 'no column "day"'],
    [[], {}, "no rows"],
  ])("refuse %j", (data, columns, cause) => {
    expect(() => read(data, columns)).toThrow(
      expect.objectContaining({ name: "InputError", message: expect.stringContaining(cause) }),
    );
  });
});

describe("results as DataFrames", () => {
  const prices = randomMarket();
  const options = { to: prices.dates[120], threads: 1 };

  it("correlations", async () => {
    const matrix = await coplex.correlationMatrix(prices, options);
    const frame = bridge.correlationsFrame(matrix);
    expect(frame).toBeInstanceOf(DataFrame);
    expect(frame.at("S002", "S005")).toBe(matrix.values[2 * 24 + 5]);
  });

  it("holdings, equity and metrics", async () => {
    const portfolio = await coplex.pickPortfolio(prices, options);
    const holdings = bridge.holdingsFrame(portfolio);
    expect(holdings.column("ticker").values).toEqual(portfolio.holdings.map(({ ticker }) => ticker));
    expect(holdings.column("score").sum()).toBeCloseTo(portfolio.objective, 12);

    const backtest = coplex.backtestPortfolio(prices, portfolio, { benchmark: "S000" });
    const equity = bridge.equityFrame(backtest);
    expect(equity.columns).toEqual(["date", "value", "inSample", "S000"]);
    expect(equity.column("value").values).toEqual(backtest.equity.map(({ value }) => value));
    expect(bridge.metricsFrame(backtest).column("sharpe").values).toEqual(
      [backtest, backtest.benchmark].map(({ metrics }) => metrics.sharpe),
    );
  });

  it("sweep cells, with NaN for what is undefined", async () => {
    const sweep = await coplex.sweepParameters(prices, { ...options, theta: [-0.9, 0.4], k: 1 });
    const cells = bridge.cellsFrame(sweep);
    expect(cells.column("meanCorrelation").values).toEqual([Number.NaN, sweep.cells[1].meanCorrelation]);
    expect(cells.query(cells.column("size").gt(1)).column("theta").values).toEqual([0.4]);
  });
});

describe("a name that danfo keeps for itself", () => {
  const NAMES =
    "index values columns shape dtypes axis config loc copy column print constructor __proto__ toString $data $index size".split(
      " ",
    );

  it.each(NAMES)("%s is a ticker like any other, in the frame and in those made from it", async (name) => {
    const market = randomMarket({ stocks: 3 });
    const series = Object.values(seriesByTicker(market));
    const prices = tableOf(Object.fromEntries([name, "AAA", "BBB"].map((ticker, at) => [ticker, series[at]])));
    const frame = bridge.pricesFrame(prices);
    expect(frame.columns).toEqual(prices.tickers);
    expect(frame.index).toEqual(prices.dates);
    expect(frame.column(name).values).toEqual(series[0]);
    expect(frame.AAA.values).toEqual(series[1]);
    expect(
      frame
        .head(2)
        .copy()
        .loc({ columns: [name] }).values,
    ).toEqual([[series[0][0]], [series[0][1]]]);
    expect(frame.toString()).toContain(name);
    expect(bridge.pricesFromFrame(frame)).toEqual(prices);

    const options = { to: prices.dates[120], threads: 1 };
    expect(bridge.correlationsFrame(await coplex.correlationMatrix(prices, options)).at(name, name)).toBe(1);
    const portfolio = await coplex.pickPortfolio(prices, { ...options, include: ["AAA"] });
    const backtest = coplex.backtestPortfolio(prices, portfolio, { benchmark: name });
    const equity = bridge.equityFrame(backtest);
    expect(equity.tail(1).column(name).values).toEqual([backtest.benchmark.equity.at(-1).value]);
    expect(bridge.metricsFrame(backtest).column("run").values).toContain(name);
  });

  it("leaves other frames their shortcuts", () => {
    expect(new DataFrame({ count: [1, 2] }).count.values).toEqual([1, 2]);
  });
});

describe("without danfojs-node", () => {
  const { folder, write } = workspace();
  const modules = join(folder, "node_modules");
  mkdirSync(join(modules, "coplex"), { recursive: true });
  for (const name of ["dist", "package.json"])
    cpSync(join(root, name), join(modules, "coplex", name), { recursive: true });
  for (const name of readdirSync(join(root, "node_modules")).filter((name) => name !== "danfojs-node")) {
    symlinkSync(join(root, "node_modules", name), join(modules, name), "junction");
  }
  const node = (...args) =>
    spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8", env: { ...process.env, NODE_PATH: "" } });

  it("coplex loads, and coplex/danfo says what to install", () => {
    const { stdout, stderr } = node(
      write("use.mjs", 'await import("coplex"); console.log("fine"); await import("coplex/danfo");'),
    );
    expect(stdout).toBe("fine\n");
    expect(stderr).toMatch(/"overrides".*npm install .*danfojs-node@/s);
  });

  it("the types still compile", () => {
    write("use.mts", 'export * as coplex from "coplex"; export * as bridge from "coplex/danfo";');
    const flags = ["--noEmit", "--strict", "--module", "nodenext", "--types", "node"];
    expect(node(join(modules, "typescript/bin/tsc"), ...flags, "use.mts")).toMatchObject({ status: 0, stdout: "" });
  });
});
