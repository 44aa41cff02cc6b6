import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import {
  backtestPortfolio,
  openStore,
  pickPortfolio,
  renderReport,
  resumeStudy,
  runStudy,
  seriesOf,
} from "../../src/index.js";
import { keepList, keptLists, readList } from "../../src/store/lists.js";
import { MIGRATIONS } from "../../src/store/schema.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";

/** A folder whose coplex.db is the dump of a format, after `sql`. */
function dumped(format, sql = "") {
  const folder = workspace();
  const dump = readFileSync(new URL(`formats/${format}.sql`, import.meta.url), "utf8");
  new Database(folder.path("coplex.db")).exec(dump + sql).close();
  return folder;
}

it.each(MIGRATIONS.map((_, step) => step + 1))("opens a database of format %i, whole", async (format) => {
  const folder = dumped(format);
  const old = new Database(folder.path("coplex.db"));
  const written = old.prepare("SELECT id, document FROM results WHERE finished").all();
  old.close();

  const store = openStore(folder.path("coplex.db"));
  expect(store.list().map(({ name }) => name)).toEqual(["picked", "own", "tested", "swept", "walked", "halted"]);
  for (const { id, document } of written) {
    expect(store.get(id)).toMatchObject(JSON.parse(document));
    expect([folder.run("show", String(id)).status, folder.run("export", String(id)).status]).toEqual([0, 0]);
  }
  expect(store.get("halted")).toMatchObject({ unfinished: true, cells: [{ theta: 0.2 }, { theta: 0.3 }] });
  expect((await renderReport(store, ["picked", "own", "swept", "walked"])).html).toContain("S000");

  // The prices are the very ones that the results were made from.
  const picked = store.getPortfolio("picked");
  const dataset = store.loadDatasetOf(picked);
  expect((await pickPortfolio(dataset.table, picked.options)).fingerprint).toBe(picked.fingerprint);
  const backtest = store.save(backtestPortfolio(dataset.table, picked), dataset);
  expect(backtest.id).toBe(7);
  expect(backtest.metrics.totalReturn).toBeCloseTo(store.get("tested").metrics.totalReturn, 12);
});

it("reads every revision of format 2, in each precision that it packs", () => {
  const store = openStore(dumped(2).path("coplex.db"));
  const [first, second] = [1, 2].map((revision) => store.loadDataset("packed", revision).table);
  expect(seriesByTicker(first)).toEqual({
    CENTS: [10.01, Number.NaN, 10.25, 9.99],
    DOUBLE: [Math.PI, Math.E, Math.SQRT2, Math.LN10],
    GONE: [Number.NaN, 5, 0, -1],
    SINGLE: [1.1, 1.2, 1.3, 1.4].map(Math.fround),
  });
  expect([...first.tradedValue]).toEqual(Array.from({ length: 16 }, (_, cell) => 1000.5 * cell));
  expect([second.tickers, second.dates.length]).toEqual([["CENTS", "DOUBLE", "SINGLE"], 5]);
});

it("reads the kept list of format 3, and gives an earlier format the table with its first list", () => {
  const store = openStore(dumped(3).path("coplex.db"));
  expect(keptLists(store)).toMatchObject([{ name: "sectors.csv", option: "sectors", bytes: 23 }]);
  const content = readList(store, "sectors.csv");
  expect(String(content)).toBe("S000,Energy\nS001,Banks\n");
  const earlier = openStore(dumped(2).path("coplex.db"));
  expect(keptLists(earlier)).toEqual([]);
  keepList(earlier, { name: "mine.csv", option: "sectors", summary: "2 stocks" }, content);
  expect([readList(earlier, "mine.csv"), earlier.list().length]).toEqual([content, 6]);
});

describe("a database of format 1", () => {
  const formatOf = (folder) => readFileSync(folder.path("coplex.db")).readUInt32BE(60);

  it("is changed neither by reading nor by a refusal, and is migrated by the first write", () => {
    const folder = dumped(1);
    const before = readFileSync(folder.path("coplex.db"));
    const statuses = [
      ["list"],
      ["prices"],
      ["undo"],
      ["delete", "--dataset", "default"],
      ["pick", "--name", "own"],
    ].map((command) => folder.run(...command).status);
    expect(statuses).toEqual([0, 0, 2, 2, 2]);
    expect(readFileSync(folder.path("coplex.db")).equals(before)).toBe(true);
    const reader = openStore(folder.path("coplex.db"));
    expect(reader.listDatasets()).toMatchObject([{ revision: 1, revisions: [1] }]);
    folder.json("import", folder.write("more.csv", "Date,NEW\n2020-02-12,5\n"));
    expect(formatOf(folder)).toBe(MIGRATIONS.length);
    expect(reader.listDatasets()).toMatchObject([{ revision: 2, revisions: [1, 2] }]);
  });

  describe("whose prices were overwritten", () => {
    const overwritten = () => dumped(1, "UPDATE datasets SET revision = 3;");

    it("keeps the prices that are left for its results, while they are the same on their dates", () => {
      const folder = overwritten();
      const store = openStore(folder.path("coplex.db"));
      expect(() => store.undoImport()).toThrow(/revision 2 was not kept/);
      const { table } = store.loadDataset();
      for (const seed of [2, 3]) store.importPrices(randomMarket({ stocks: 4, days: 30, seed }));
      expect(store.listDatasets()[0].revisions).toEqual([3, 4, 5]);
      expect(store.get("picked")).toMatchObject({ revision: 1, pricesChanged: true });
      expect(store.loadDatasetOf(store.get("picked")).table).toEqual(table);
      expect(folder.run("show", "picked").stdout).toContain("--revision 3");
    });

    it("says that a result's own prices are lost, and marks what it draws from the current ones", async () => {
      const folder = dumped(
        1,
        "UPDATE datasets SET revision = 3; UPDATE results SET document = json_set(document, '$.fingerprint', 'other') WHERE id = 1;",
      );
      const store = openStore(folder.path("coplex.db"));
      const { table } = store.loadDataset();
      seriesOf(table, 0)[3] *= 1.01;
      store.importPrices(table);
      expect(store.get("picked").warnings[0]).toMatch(/have changed.*not kept/);
      expect(store.loadDatasetOf(store.get("picked")).revision).toBe(4);
      expect((await renderReport(store, "picked")).html).toMatch(/today(&#39;|')s prices/);
      expect(folder.run("show", "picked").stdout).not.toContain("--revision");
    });

    it("does not go on with an unfinished study", async () => {
      await expect(resumeStudy(openStore(overwritten().path("coplex.db")), "halted")).rejects.toThrow(/other prices/);
    });
  });

  it.each([
    ["UPDATE results SET version = '0.10.0';", /newer than this one/],
    ["UPDATE steps SET result = json_set(result, '$.vertices', json('[0, 2]')) WHERE key = 'cell 0';", /another graph/],
  ])("does not go on with a sweep whose steps do not fit: %s", async (sql, message) => {
    const store = openStore(dumped(1, sql).path("coplex.db"));
    await expect(resumeStudy(store, "halted")).rejects.toThrow(message);
    expect(store.get("halted").stepsDone).toBe(2);
  });
});

it("goes on with a walk-forward of 0.1.0, whose steps have warnings and no notices", async () => {
  const store = openStore(":memory:");
  const series = Object.entries(seriesByTicker(randomMarket({ stocks: 8 })));
  store.importPrices(tableOf(Object.fromEntries(series.map(([ticker, prices]) => [`SYN-${ticker}`, prices]))));
  const request = { kind: "walk-forward", options: { lookback: "3m", every: "monthly", draws: 1, maxWeight: 0.1 } };
  const interruption = new AbortController();
  const context = { signal: interruption.signal, onProgress: ({ done }) => done >= 2 && interruption.abort() };
  await expect(runStudy(store, { ...request, threads: 1 }, context)).rejects.toThrow(/Interrupted/);
  store.connection.write((database) =>
    database.exec(`UPDATE results SET version = '0.1.0';
      UPDATE steps SET result = json_set(json_remove(result, '$.notices'), '$.warnings',
        json((SELECT json_group_array(value ->> 'text') FROM json_each(result, '$.notices'))))`),
  );
  const [resumed, whole] = [await resumeStudy(store, 1), await runStudy(store, request)];
  expect([resumed.rebalances, resumed.metrics]).toEqual([whole.rebalances, whole.metrics]);
  expect(resumed.notices.filter(({ code }) => code === "other")).toMatchObject([
    { text: expect.stringContaining("held in cash") },
  ]);
});
