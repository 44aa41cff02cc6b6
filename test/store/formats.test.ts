import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { backtestPortfolio, openStore, pickPortfolio, renderReport } from "../../src/index.js";
import { MIGRATIONS } from "../../src/store/schema.js";
import { workspace } from "../support/cli.js";

it.each(MIGRATIONS.map((_, step) => step + 1))("opens a database of format %i, whole", async (format) => {
  const folder = workspace();
  const dump = readFileSync(new URL(`formats/${format}.sql`, import.meta.url), "utf8");
  const old = new Database(folder.path("coplex.db")).exec(dump);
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
  const dataset = store.loadDataset();
  const picked = store.getPortfolio("picked");
  expect((await pickPortfolio(dataset.table, picked.options)).fingerprint).toBe(picked.fingerprint);
  const backtest = store.save(backtestPortfolio(dataset.table, picked), dataset);
  expect(backtest.id).toBe(7);
  expect(backtest.metrics.totalReturn).toBeCloseTo(store.get("tested").metrics.totalReturn, 12);
});
