import { existsSync, readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { resumeStudy, runStudy } from "../../src/operations/support/stored-study.js";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { Connection } from "../../src/store/connection.js";
import { MIGRATIONS } from "../../src/store/schema.js";
import { openStore, Store } from "../../src/store/store.js";
import { backtestPortfolio } from "../../src/study/backtest/backtest.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf, unstamped } from "../support/markets.js";

const table = randomMarket({ stocks: 12, days: 220, gaps: 0.01 });
const portfolio = await pickPortfolio(table, { to: table.dates[120] });

function filled() {
  const store = openStore(workspace().path("test.db"));
  const { dataset } = store.importPrices(table);
  return { store, dataset, saved: store.save(portfolio, dataset, "first") };
}

function query(path, sql) {
  const database = new Database(path);
  try {
    return database.prepare(sql).reader ? database.prepare(sql).all() : database.exec(sql);
  } finally {
    database.close();
  }
}

it("gives back prices and results exactly, by id or by name", () => {
  const { store, saved } = filled();
  const odd = tableOf({ "'; DROP TABLE series; --": [null, -1, 0, 1e-300, null], EMPTY: new Array(5).fill(null) });
  store.importPrices(odd, "odd");
  store.close();
  const again = openStore(store.path);
  expect(again.loadDataset().table).toEqual(odd);
  expect(again.loadDataset("default").table).toEqual(table);
  expect(saved).toEqual({
    ...portfolio,
    id: 1,
    name: "first",
    dataset: "default",
    revision: 1,
    createdAt: expect.any(String),
    version: expect.any(String),
  });
  expect([again.get(1), again.get("1"), again.get("first")]).toEqual([saved, saved, saved]);
});

it("keeps results in plain tables, and deletes them from all", () => {
  const { store, dataset, saved } = filled();
  const backtest = store.save(backtestPortfolio(table, saved, { benchmark: "S000" }), dataset);
  expect(query(store.path, "SELECT ticker, weight FROM holdings ORDER BY score DESC")).toEqual(
    portfolio.holdings.map(({ ticker, weight }) => ({ ticker, weight })),
  );
  expect(query(store.path, "SELECT label, sharpe FROM runs WHERE portfolio_id = 1")).toEqual([
    { label: "first", sharpe: backtest.metrics.sharpe },
  ]);
  expect(store.backtestsOf("first")).toEqual([backtest]);
  expect(() => store.deleteDataset("default")).toThrow(/used by first, backtest-2/);
  store.delete("first");
  expect(store.get(2)).toEqual(backtest);
  store.delete(2);
  expect(store.save(portfolio, dataset).id).toBe(3);
  store.delete(3);
  store.deleteDataset("default");
  for (const { name } of query(
    store.path,
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'",
  )) {
    expect(query(store.path, `SELECT * FROM ${name}`), name).toEqual([]);
  }
});

it("refuses a name that is taken or looks like an id, and undoes the whole transaction", () => {
  const { store, dataset } = filled();
  expect(() => store.save(portfolio, dataset, "12")).toThrow(/read as an id/);
  expect(() => store.transaction(() => store.save(portfolio, store.addDataset(table, "other"), "first"))).toThrow(
    /taken by id 1/,
  );
  expect([store.list().length, store.listDatasets().length]).toEqual([1, 1]);
});

it("never mixes a dataset of its own with other prices, nor stores the same twice", () => {
  const { store } = filled();
  const other = randomMarket({ stocks: 2, days: 9 });
  expect([table, other, other].map((prices) => store.addDataset(prices, "default").name)).toEqual([
    "default",
    "default-2",
    "default-2",
  ]);
  store.addDataset(table, "aside", { makeDefault: false });
  expect(store.loadDataset().name).toBe("default-2");
});

it("says when a result's own prices have changed, and leaves the result as it was", () => {
  const { store, saved } = filled();
  const series = seriesByTicker(table);
  const restate = (day) =>
    store.importPrices(tableOf({ ...series, S003: series.S003.with(day, 1.01 * series.S003[day]) }));
  restate(200);
  expect(store.get(1)).toEqual(saved);
  restate(100);
  expect(store.get(1)).toEqual({
    ...saved,
    pricesChanged: true,
    warnings: [expect.stringMatching(/have changed/), ...saved.warnings],
    notices: [expect.objectContaining({ code: "prices-changed" }), ...saved.notices],
  });
});

describe("the file", () => {
  it("is not created by reading", () => {
    const store = openStore(workspace().path("none.db"));
    expect(store.list()).toEqual([]);
    expect(() => store.delete(1)).toThrow(/Nothing is stored/);
    expect(existsSync(store.path)).toBe(false);
  });

  it("is refused untouched when it is newer, another program's, or no database", () => {
    const folder = workspace();
    const { store } = filled();
    query(store.path, `PRAGMA user_version = ${MIGRATIONS.length + 1}`);
    query(folder.path("foreign.db"), "CREATE TABLE notes (text)");
    const text = folder.write("text.db", "date,price\n".repeat(100));
    for (const [path, message] of [
      [store.path, /newer coplex/],
      [folder.path("foreign.db"), /not a coplex/],
      [text, /not a coplex/],
    ]) {
      const before = readFileSync(path);
      expect(() => openStore(path)).toThrow(message);
      expect(readFileSync(path).equals(before)).toBe(true);
    }
  });

  it("is migrated whole, or not at all", () => {
    const { store, saved } = filled();
    store.close();
    const step = "ALTER TABLE results ADD COLUMN note TEXT;";
    expect(() => new Connection(store.path, [...MIGRATIONS, step, "NOT SQL"])).toThrow(/syntax/);
    expect(openStore(store.path).get(1)).toEqual(saved);
    expect(new Store(new Connection(store.path, [...MIGRATIONS, step])).get(1)).toEqual(saved);
    expect(query(store.path, "SELECT note, user_version FROM results, pragma_user_version")).toEqual([
      { note: null, user_version: MIGRATIONS.length + 1 },
    ]);
  });
});

describe("a study", () => {
  const walk = {
    lookback: "3m",
    every: "monthly",
    benchmark: tableOf({ INDEX: seriesByTicker(table).S001 }),
    iterations: 2,
  };
  const interruptedAfter = (steps) => {
    const interruption = new AbortController();
    return { signal: interruption.signal, onProgress: ({ done }) => done >= steps && interruption.abort() };
  };

  it.each([
    { kind: "sweep", options: { theta: [0.2, 0.3], k: [1, 2] } },
    { kind: "sweep", options: { ...walk, density: [0.3, 0.6], k: [1], walkForward: true } },
    { kind: "walk-forward", options: { ...walk, draws: 2 } },
  ])("goes on after an interruption to the same result: $kind", async (request) => {
    const { store } = filled();
    await expect(runStudy(store, request, interruptedAfter(3))).rejects.toThrow(`coplex ${request.kind} --resume 2`);
    expect(store.get(2)).toMatchObject({ unfinished: true, stepsDone: 3 });
    expect(store.get(2).cells).toHaveLength(request.options.lookback ? 0 : 3);
    const progress = [];
    const resumed = await resumeStudy(store, 2, { onProgress: ({ done }) => progress.push(done) });
    expect(progress[0]).toBe(3);
    expect(unstamped(resumed)).toEqual(unstamped(await runStudy(store, request)));
    expect(await resumeStudy(store, 2)).toEqual(resumed);
    expect(query(store.path, "SELECT * FROM steps")).toEqual([]);
  });

  it("goes on with its own prices, whatever has been imported since", async () => {
    const { store } = filled();
    const request = { kind: "sweep", options: { theta: [0.2, 0.3], k: [1, 2] } };
    await expect(runStudy(store, request, interruptedAfter(1))).rejects.toThrow(/Interrupted/);
    for (const seed of [2, 3]) store.importPrices(randomMarket({ stocks: 13, days: 220, seed }));
    const resumed = await resumeStudy(store, 2);
    expect(resumed).toMatchObject({ revision: 1, pricesChanged: true });
    expect(unstamped(resumed)).toEqual(unstamped(await runStudy(store, { ...request, revision: 1 })));
  });

  const clashing = { ...walk, theta: -0.9, k: 1, include: ["S000", "S001"], minCoverage: 0.5 };

  it("leaves the file as it was when its first step is refused", async () => {
    const { store } = filled();
    const before = readFileSync(store.path);
    await expect(runStudy(store, { kind: "walk-forward", options: clashing })).rejects.toThrow(/move together/);
    expect(readFileSync(store.path).equals(before)).toBe(true);
  });

  describe("that is refused after some steps", () => {
    // S001 follows S000 only from the middle on.
    const series = seriesByTicker(randomMarket({ stocks: 12, days: 220 }));
    const S001 = series.S001.map((price, t) =>
      t < 110 ? price : (series.S000[t] * series.S001[110]) / series.S000[110],
    );
    const request = { kind: "walk-forward", options: { ...clashing, theta: 0.95, screens: false, draws: 1 } };
    const contents = (path) =>
      ["results", "steps", "sqlite_sequence"].map((name) => query(path, `SELECT * FROM ${name}`));
    const converging = () => {
      const store = openStore(workspace().path("test.db"));
      store.importPrices(tableOf({ ...series, S001 }));
      return store;
    };

    it("takes them back, and uses up no id", async () => {
      const store = converging();
      const before = contents(store.path);
      const progress = [];
      await expect(runStudy(store, request, { onProgress: ({ done }) => progress.push(done) })).rejects.toThrow(
        /move together/,
      );
      expect(progress.at(-1)).toBeGreaterThan(2);
      expect(contents(store.path)).toEqual(before);
    });

    it("keeps only the steps that it had when it was resumed", async () => {
      const store = converging();
      await expect(runStudy(store, request, interruptedAfter(1))).rejects.toThrow(/Interrupted/);
      const before = contents(store.path);
      await expect(resumeStudy(store, 1)).rejects.toThrow(/move together/);
      expect(contents(store.path)).toEqual(before);
    });
  });
});
