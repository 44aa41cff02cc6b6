// From a broker's file to orders, the next positions and a track record.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { addHoldings } from "../../src/operations/add.js";
import { runBacktest } from "../../src/operations/backtest.js";
import { listOrders } from "../../src/operations/orders.js";
import { runPick } from "../../src/operations/pick.js";
import { continues } from "../../src/prices/continuation.js";
import { commandFor } from "../../src/report/reproduce.js";
import { openStore } from "../../src/store/store.js";
import { fileOf, lines, refusalOf } from "../prices/support.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf, weekdays, wideCsv } from "../support/markets.js";

const folder = workspace();
let store;
let databases = 0;
beforeEach(() => {
  store = openStore(folder.path(`${databases++}.db`));
});
afterEach(() => store.close());

const exported = (name) => fileURLToPath(new URL(`../prices/lists/positions/${name}.csv`, import.meta.url));
const by = ({ holdings }, key) => Object.fromEntries(holdings.map((holding) => [holding.ticker, holding[key]]));
const add = (name, holdings, options = {}) => addHoldings(store, name, holdings, { threads: 1, ...options });
const changed = (table, change) =>
  tableOf(
    Object.fromEntries(Object.entries(seriesByTicker(table)).flatMap(([ticker, prices]) => change(ticker, prices))),
  );
const firstDays = (table, days) => changed(table, (ticker, prices) => [[ticker, prices.slice(0, days)]]);

describe("add", () => {
  beforeEach(() => {
    const series = Object.values(seriesByTicker(randomMarket({ stocks: 4, days: 131 })));
    const named = ["AAA", "BBB", "BRK-B", "DDD"].map((ticker, at) => [
      ticker,
      series[at].map((price) => (56.94 * price) / series[at][129]),
    ]);
    store.importPrices(tableOf(Object.fromEntries(named), weekdays(131, "2023-01-02")));
  });

  it.each([
    ["fidelity-up-day", 0.9, 180, undefined, "Percent Of Account"],
    ["two-weight-columns", 0.6, undefined, undefined, "Port Weight"],
    ["fidelity-cash-row", 2 / 3, 120, 1000, "Percent Of Account"],
    ["schwab-positions", 2 / 3, 120, 1000, "% of Acct (% of Account)"],
    ["ibkr-positions", 0.6, 120, undefined, "Value"],
    ["share-counts", 1 / 9, 10, undefined, "Shares"],
    ["ishares-footer", 0.6, 120, undefined, "Weight (%)"],
    ["spdr-cash-row", 60 / 99.9, 120, 10, "Weight"],
  ])("weighs %s", async (name, weight, shares, cash, column) => {
    const own = await add("x", exported(name), { asOf: "2023-06-30", from: "2023-01-02", theta: 0.5 });
    expect(by(own, "weight")).toEqual({ AAA: expect.closeTo(weight, 9), BBB: expect.closeTo(1 - weight, 9) });
    expect([by(own, "shares").AAA, own.cash, own.reading.column]).toEqual([shares, cash, column]);
    expect(own.notices.filter(({ severity }) => severity === "warning")).toEqual([]);
  });

  it("dates the positions by the file, or else by the dataset", async () => {
    expect((await add("a", exported("schwab-positions"))).asOf).toBe("2023-06-30");
    expect((await add("b", exported("share-counts"))).asOf).toBe("2023-07-03");
    const dated = (date) => fileOf(lines(`As of ${date}`, "Symbol,Qty", "AAA,1", "BBB,1"));
    expect(await refusalOf(add("c", dated("03/04/2023")))).toMatch(/`asOf: "2023-03-04"` or `asOf: "2023-04-03"`/);
    const late = await add("c", dated("2025-01-15"));
    expect([late.asOf, late.window.to, late.warnings.join()]).toEqual([
      "2025-01-15",
      "2023-07-03",
      expect.stringMatching(/long before/),
    ]);
  });

  it("warns that old share counts may be from before a split, unless the file has prices", async () => {
    const warned = async (name, file) => (await add(name, exported(file), { asOf: "2023-03-31" })).warnings.join();
    expect(await warned("a", "share-counts")).toMatch(/adjusted for later splits/);
    expect(await warned("b", "schwab-positions")).not.toMatch(/splits/);
  });

  it("refuses a position with no prices by name, or leaves it out", async () => {
    const file = fileOf(lines("Symbol,Qty,Value", "AAA,1,60", "ZZZ,1,20", "BBB,1,20"));
    expect(await refusalOf(add("x", file))).toMatch(/names ZZZ, .*`skipUnpriced: true`/s);
    const own = await add("x", file, { skipUnpriced: true, cash: 5 });
    expect([by(own, "weight"), own.cash]).toEqual([{ AAA: 0.75, BBB: 0.25 }, 5]);
    expect(own.warnings).toContain("Left out for lack of prices: ZZZ, or 20.0% of the positions.");
    expect(commandFor(own)).toMatch(/--as-of 2023-07-03 .*--skip-unpriced --cash 5$/);
    expect(await refusalOf(add("y", fileOf(lines("Symbol/ISIN,Qty", "US00000A1011,1"))))).toMatch(/These are ISINs/);
  });

  it.each(["BRK/B", "BRK.B", "BRK B", "BRKB", "brk-b", "NYSE:BRK.B", "BRK/B US Equity", "BRK_B_US_EQ", "BRK.B*"])(
    "finds the prices of %s",
    async (ticker) => {
      expect(by(await add("x", fileOf(lines("Symbol,Qty", `${ticker},3`))), "shares")).toEqual({ "BRK-B": 3 });
    },
  );

  it("adds up no values in different currencies", async () => {
    const rows = ["AAA,1,60,USD", "BBB,1,4000,JPY"];
    expect(await refusalOf(add("x", fileOf(lines("Symbol,Qty,Value,Currency", rows))))).toMatch(
      /USD \(AAA\), JPY \(BBB\)/,
    );
    const converted = await add("x", fileOf(lines("Symbol,Qty,Value in EUR,Currency", "AAA,1,60,USD", "BBB,1,40,JPY")));
    expect(by(converted, "weight")).toEqual({ AAA: 0.6, BBB: 0.4 });
    expect(() => listOrders(store, "x", { positions: "x" })).toThrow(/different currencies/);
  });

  it("stores no account number", async () => {
    for (const name of ["fidelity-accounts", "ibkr-statement", "vanguard", "merrill-holdings"])
      await add(name, fileOf(readFileSync(exported(name)), "X70000001 U7000001.csv"));
    store.close();
    expect(readFileSync(store.path, "latin1")).not.toMatch(/[XU2 "]7000000?[12]|70X-/);
  });
});

describe("orders", () => {
  const market = randomMarket({ stocks: 6, days: 60 });
  const weights = (list) => Object.entries(list).map(([ticker, weight]) => ({ ticker, weight }));

  it("are written as CSV, and stored as the next positions", async () => {
    store.importPrices(market);
    const first = await add("first", weights({ S000: 0.5, S001: 0.5 }));
    const bought = await listOrders(store, "first", { cash: 10_000, saveAs: "held" });
    const held = store.get("held");
    expect(held).toMatchObject({ id: bought.saved.id, previous: first.id, cash: bought.cashLeft, asOf: bought.date });
    expect(by(held, "shares")).toEqual(by({ holdings: bought.orders }, "shares"));
    expect(listOrders(store, "held", { positions: "held", minTrade: 200 }).orders).toEqual([]);
    expect(bought.warnings.join()).toMatch(/prices are old/);

    await add("second", weights({ S001: 0.5, S002: 0.5 }));
    const out = folder.path("orders.csv");
    const plan = await listOrders(store, "second", { positions: held.id, cash: -100, out, saveAs: "then" });
    const rows = readFileSync(out, "utf8").trim().split("\n").slice(1);
    expect(rows.map((row) => Number(row.split(",")[2]))).toEqual(plan.orders.map(({ shares }) => shares));
    const worth = (own) => own.holdings.reduce((total, { value }) => total + value, own.cash);
    expect(worth(store.get("then"))).toBeCloseTo(worth(held) - 100 - plan.fees, 6);
    expect(commandFor(store.get("then"))).toMatch(/^coplex orders 3 --positions 2 --save-as then-again .*--cash -100 /);
    await expect(listOrders(store, "second", { cash: 1000, saveAs: "then", out })).rejects.toThrow(/taken/);
    expect(readFileSync(out, "utf8")).toContain(rows[0]);
  });

  it("count the shares of a split that a later import shows", async () => {
    store.importPrices(firstDays(market, 50));
    await add(
      "mine",
      ["S000", "S001"].map((ticker) => ({ ticker, shares: 10 })),
    );
    store.importPrices(
      changed(market, (ticker, prices) => [[ticker, ticker === "S000" ? prices.map((price) => price / 5) : prices]]),
    );
    await add("next", weights({ S002: 1 }));
    const sales = listOrders(store, "next", { positions: "mine" }).orders.filter(({ shares }) => shares < 0);
    expect(by({ holdings: sales }, "shares")).toEqual({ S000: -50, S001: -10 });
  });
});

describe("backtest with history", () => {
  const table = tableOf({
    A: [9, 10, 12, 15, 18, 9, 9, 9],
    B: [7, 7, 7, 20, 22, 25, 30, 33],
    C: [5, 5, 5, 5, 5, 5, 5, 6],
  });
  const link = (name, ticker, day, previous) =>
    add(name, [{ ticker }], { asOf: table.dates[day], previous, screens: false });
  const record = (name, options) => runBacktest(store, name, { history: true, costBps: 0, ...options });
  const tradeDays = ({ history }) => history.map(({ tradeDate }) => table.dates.indexOf(tradeDate));
  beforeEach(async () => {
    store.importPrices(table);
    await link("a", "A", 0);
    await link("b", "B", 2, "a");
  });

  it("buys each portfolio at the close after it was known, and pays for each change", async () => {
    const result = await record("b");
    expect(result.equity.map(({ value }) => value)).toEqual(
      [1, 1.2, 1.5, 1.65, 1.875, 2.25, 2.475].map((x) => expect.closeTo(x, 12)),
    );
    expect([tradeDays(result), result.inSample, result.portfolio.name]).toEqual([[1, 3], false, "b"]);
    expect(commandFor(result)).toMatch(/backtest b .*--history/);
    const costly = await record("b", { costBps: 100 });
    expect(costly.metrics.totalReturn).toBeCloseTo((2.475 / 1.01) * (0.99 / 1.01) - 1, 12);
    expect((await runBacktest(store, "b", { costBps: 0 })).metrics.totalReturn).toBeCloseTo(33 / 20 - 1, 12);
  });

  it("starts with the portfolio of the day, and calls an earlier start in-sample", async () => {
    expect(tradeDays(await record("b", { from: table.dates[4] }))).toEqual([-1, 5]);
    expect(await record("b", { from: "2019-12-31" })).toMatchObject({
      inSample: true,
      warnings: expect.arrayContaining([expect.stringMatching(/In-sample: a /)]),
    });
  });

  it("holds the later of two from one day, and none before the one that it came from", async () => {
    await link("same", "C", 2, "b");
    await link("earlier", "C", 1, "b");
    for (const name of ["same", "earlier"]) {
      const result = await record(name);
      expect([tradeDays(result), result.metrics.totalReturn]).toEqual([[1, -1, 3], expect.closeTo(0.8, 12)]);
    }
  });

  it("does not trade a portfolio of the last date", async () => {
    await link("c", "C", 7, "b");
    const result = await record("c");
    expect([tradeDays(result), result.metrics.totalReturn]).toEqual([[1, 3, -1], expect.closeTo(1.475, 12)]);
    expect(result.warnings.join()).toMatch(/no price to buy c .* ends with b/);
  });

  it("starts after a link that was deleted, and says so", async () => {
    await link("c", "C", 5, "b");
    store.delete("a");
    const result = await record("c");
    expect([tradeDays(result), result.warnings.join()]).toEqual([
      [3, 6],
      expect.stringMatching(/portfolio 1, which has been deleted/),
    ]);
  });
});

describe("after a pick from an updated price file", () => {
  const market = randomMarket({ stocks: 8, days: 90 });
  const pick = (name, table, file = "prices.csv") =>
    runPick(store, { paths: [folder.write(file, wideCsv(table))], name, maxHoldings: 3, threads: 1 });
  const withDividends = changed(market, (ticker, prices) => [[ticker, prices.map((price) => 0.98 * price)]]);

  it.each(["prices.csv", "april.csv"])("called %s, the old portfolio goes on in its prices", async (file) => {
    await pick("old", firstDays(market, 60));
    expect(await refusalOf(runBacktest(store, "old"))).toMatch(/coplex import FILE --dataset prices$/);
    const { dataset } = await pick("new", withDividends, file);
    const result = await runBacktest(store, "old");
    expect(result).toMatchObject({ dataset, window: { from: market.dates[60], to: market.dates[89] } });
    expect(result.warnings[0]).toContain(`those of "${dataset}" are used`);
    expect((await runBacktest(store, ["old", "new"], { from: market.dates[70] })).dataset).toBe(dataset);
    await listOrders(store, "old", { cash: 5000, dataset: "prices", saveAs: "held" });
    expect(listOrders(store, "old", { positions: "held" }).date).toBe(market.dates[89]);
    // Another file takes the place of a portfolio's own prices only where those will not do.
    const purchase = listOrders(store, "old", { cash: 5000 });
    expect([purchase.date, purchase.warnings.join()]).toEqual([
      market.dates[file === "prices.csv" ? 89 : 59],
      expect.stringContaining(dataset),
    ]);
  });

  it("that has dropped a holding, or holds other prices, the refusal names the command that mends it", async () => {
    const [{ ticker: dropped }] = (await pick("old", firstDays(market, 60))).holdings;
    await pick("other", randomMarket({ stocks: 8, days: 90, seed: 2 }));
    expect(await refusalOf(runBacktest(store, "old"))).toMatch(
      /"prices-2" .* was not used.*import FILE --dataset prices$/s,
    );
    const fewer = changed(market, (ticker, prices) => (ticker === dropped ? [] : [[ticker, prices]]));
    await pick("new", fewer);
    expect(await refusalOf(runBacktest(store, "old"))).toMatch(
      new RegExp(`names ${dropped}.*import FILE --dataset prices$`, "s"),
    );
    store.importPrices(fewer, "prices");
    expect((await runBacktest(store, "old")).delisted).toEqual([]);
  });

  it("only a later download of the same prices counts", () => {
    const earlier = firstDays(market, 60);
    const cut = (keep) =>
      tableOf(
        Object.fromEntries(
          Object.entries(seriesByTicker(market)).map(([ticker, prices]) => [ticker, prices.filter(keep)]),
        ),
        market.dates.filter(keep),
      );
    expect(
      continues(
        earlier,
        cut((_, t) => t >= 30),
      ),
    ).toBe(true);
    expect(
      continues(
        earlier,
        cut((_, t) => t >= 60),
      ),
    ).toBe(false);
    expect(
      continues(
        earlier,
        cut((_, t) => t % 5 === 4),
      ),
    ).toBe(false);
    expect(
      continues(
        earlier,
        changed(market, (ticker, prices) => (ticker < "S003" ? [[ticker, prices]] : [])),
      ),
    ).toBe(false);
    expect(continues(market, earlier)).toBe(false);
  });
});
