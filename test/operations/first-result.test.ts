import { existsSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { inProcess } from "../../src/core/tasks.js";
import { storeWithPrices } from "../../src/operations/support/first-result.js";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { createPriceTable } from "../../src/prices/table.js";
import { openStore } from "../../src/store/store.js";
import { tableOf, weekdays } from "../prices/support.js";
import { workspace } from "../support/cli.js";
import { randomMarket } from "../support/markets.js";

// Large enough for a draft, and nearly empty, so that it is quick to store.
const table = createPriceTable(
  Array.from({ length: 2500 }, (_, stock) => `S${1000 + stock}`),
  weekdays(2000),
);
table.prices.fill(7.5, 0, 10);
const portfolio = await pickPortfolio(randomMarket());

function start(make) {
  const space = workspace();
  const store = openStore(space.path("coplex.db"));
  const calls = [];
  const save = (result) => {
    calls.push("save");
    return store.save(result, store.addDataset(table, "wide"), "mine");
  };
  const work = { table, dataset: "wide", name: "mine", make: () => make(space), save };
  const stored = storeWithPrices(store, work, { executor: { ...inProcess, threads: 2 } });
  return { space, store, calls, stored };
}

it("creates the database from a draft, once there is a result", async () => {
  const { space, store, calls, stored } = start(async ({ path }) => {
    expect(existsSync(path("coplex.db"))).toBe(false);
    return portfolio;
  });
  expect(await stored).toMatchObject({ id: 1, name: "mine", dataset: "wide", revision: 1 });
  expect([calls, readdirSync(space.folder)]).toEqual([[], ["coplex.db"]]);
  expect([store.get("mine"), store.loadDataset().table.prices[9]]).toEqual([await stored, 7.5]);
});

it("leaves nothing behind if there is no result", async () => {
  const { space, stored } = start(() => Promise.reject(new Error("nothing to pick")));
  await expect(stored).rejects.toThrow("nothing to pick");
  expect(readdirSync(space.folder)).toEqual([]);
});

it("adds to a database that another command has created meanwhile", async () => {
  const { space, store, calls, stored } = start(async ({ path }) => {
    const other = openStore(path("coplex.db"));
    other.importPrices(tableOf({ AAA: [1, 2] }), "theirs");
    other.close();
    return portfolio;
  });
  await stored;
  expect([calls, readdirSync(space.folder)]).toEqual([["save"], ["coplex.db"]]);
  expect(store.listDatasets().map(({ name }) => name)).toEqual(["wide", "theirs"]);
});
