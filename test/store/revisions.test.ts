import { statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { mergePrices, openStore, pickPortfolio, runPick, undoImport } from "../../src/index.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf } from "../support/markets.js";

const [first, second, third] = [1, 2, 3].map((seed) => randomMarket({ stocks: 6, days: 60, seed }));
const portfolio = await pickPortfolio(first, { threads: 1 });
const traded = (table, scale = 1000) => ({ ...table, tradedValue: Float32Array.from(table.prices, (x) => scale * x) });
const kept = (store) => store.listDatasets()[0].revisions;

function holding(...tables) {
  const store = openStore(":memory:");
  for (const table of tables) store.importPrices(table, "default", { replace: true });
  return store;
}

describe("after any sequence of imports, replacements and undos", () => {
  const market = randomMarket({ stocks: 10, days: 90, gaps: 0.01 });

  /** Some stocks on some dates of the market, a few of them restated, mistyped or rounded. */
  function randomFile(random) {
    const [from, to] = [random.below(20), 70 + random.below(21)];
    const days = [...market.dates.keys()].filter((t) => t >= from && t < to && random.next() > 0.02);
    const edits = [
      (price) => price,
      (price) => price,
      (price) => price * 100,
      (price) => Number((price * 0.98).toFixed(2)),
      (price) => (random.next() < 0.05 ? Math.fround(price * 1.01) : price),
    ];
    const series = Object.entries(seriesByTicker(market))
      .filter((_, stock) => stock < 3 || random.next() < 0.7)
      .map(([ticker, prices]) => [ticker, days.map((t) => prices[t]).map(edits[random.below(edits.length)])]);
    const table = tableOf(
      Object.fromEntries(series),
      days.map((t) => market.dates[t]),
    );
    return random.next() < 0.4 ? traded(table, 1 + random.below(2)) : table;
  }

  it.each([1, 2, 3, 4, 5, 6, 7, 8])("each result is reproduced from its own revision: seed %i", async (seed) => {
    const random = new Random(seed);
    const store = holding(market);
    // The plain model: every revision that there ever was, whole.
    const model = new Map([[1, { table: market }]]);
    let current = 1;
    const results = [];
    const needed = () =>
      [...new Set([current, model.get(current).previous ?? current, ...results.map(({ revision }) => revision)])]
        .filter((revision) => !model.get(revision).dropped)
        .sort((a, b) => a - b);
    const importing = (replace) => () => {
      const file = randomFile(random);
      store.importPrices(file, "default", { replace });
      const table = replace ? file : mergePrices(model.get(current).table, file).table;
      model.set(model.size + 1, { table, previous: current });
      current = model.size;
    };
    const undo = () => {
      const { previous } = model.get(current);
      if (previous === undefined) return;
      if (model.get(previous).dropped) return expect(() => undoImport(store)).toThrow(/was not kept/);
      expect(undoImport(store)).toMatchObject({ undone: current, revision: previous });
      current = previous;
    };
    const options = { minCoverage: 0.5, screens: false, score: "equal", iterations: 2, threads: 1 };
    const pick = async () => {
      const revision = random.next() < 0.3 ? needed()[random.below(needed().length)] : undefined;
      results.push(await runPick(store, { ...options, revision }));
      expect(results.at(-1).revision).toBe(revision ?? current);
    };
    const forget = () => results.length > 0 && store.delete(results.splice(random.below(results.length), 1)[0].id);
    const moves = [importing(false), importing(false), importing(true), undo, undo, pick, pick, forget];

    for (let move = 0; move < 40; move++) {
      await moves[random.below(moves.length)]();
      const revisions = needed();
      for (const [revision, entry] of model) entry.dropped = !revisions.includes(revision);
      expect(store.listDatasets()).toMatchObject([{ revision: current, revisions }]);
      for (const revision of revisions)
        expect(store.loadDataset("default", revision).table).toEqual(model.get(revision).table);
    }
    await pick();
    for (const { id, holdings, objective, fingerprint } of results) {
      const again = await pickPortfolio(store.loadDatasetOf(store.get(id)).table, options);
      expect(again).toMatchObject({ holdings, objective, fingerprint });
    }
  });
});

describe("undo", () => {
  it("goes back only as far as revisions are kept, and their numbers are not used again", () => {
    const store = holding(first, second, third);
    expect(undoImport(store)).toMatchObject({ undone: 3, revision: 2 });
    expect(() => undoImport(store)).toThrow(/revision 1 was not kept/);
    expect(store.loadDataset().table).toEqual(second);
    expect(store.importPrices(third).dataset.revision).toBe(4);
  });

  it("passes over an import that changed nothing", () => {
    const store = holding(first, second);
    expect(store.importPrices(second)).toMatchObject({ changed: false, dataset: { revision: 2 } });
    undoImport(store);
    expect(store.loadDataset().table).toEqual(first);
  });

  it("removes a dataset with its first import, unless a result rests on it", () => {
    const store = holding(first);
    store.save(portfolio, store.loadDataset(), "mine");
    expect(() => undoImport(store)).toThrow(/used by mine/);
    store.delete("mine");
    expect(undoImport(store)).toMatchObject({ undone: 1, revision: null, defaultDataset: null });
    expect(store.listDatasets()).toEqual([]);
    expect(store.importPrices(second).dataset.revision).toBe(2);
    expect(undoImport(store).revision).toBe(null);
  });

  it("brings back the default dataset of before the import", () => {
    const store = holding(first);
    store.importPrices(second, "other");
    const before = store.listDatasets();
    store.importPrices(third);
    expect(undoImport(store)).toMatchObject({ dataset: "default", defaultDataset: "other" });
    expect(store.listDatasets()).toEqual(before);
  });

  it("ends a result's warning that its prices have changed", () => {
    const store = holding(first);
    const saved = store.save(portfolio, store.loadDataset());
    store.importPrices(second);
    expect(store.get(saved.id).pricesChanged).toBe(true);
    undoImport(store);
    expect(store.get(saved.id)).toEqual(saved);
  });
});

it("keeps the prices of a result that was being made while imports dropped them", () => {
  const store = holding(first);
  const loaded = store.loadDataset();
  for (const table of [second, third]) store.importPrices(table);
  expect(kept(store)).toEqual([2, 3]);
  expect(store.loadDatasetOf(store.save(portfolio, loaded)).table).toEqual(first);
});

describe("traded value", () => {
  it("makes a revision by itself", () => {
    const store = holding(first, traded(first));
    expect(store.importPrices(traded(first, 2000), "default", { replace: true })).toMatchObject({
      dataset: { revision: 3 },
      changes: { prices: { added: 0, changed: 0, lost: 0 }, tradedValues: { added: 0, changed: 360, lost: 0 } },
    });
    expect(store.loadDataset("default", 2).table).toEqual(traded(first));
    expect(store.listDatasets()[0].tradedValue).toBe(true);
  });

  it("joins a dataset of the same prices that lacks it, and is never lost from one", () => {
    const store = holding(first);
    const added = [traded(first), first, traded(first), traded(first, 5)].map((table) =>
      store.addDataset(table, "default"),
    );
    expect(added.map(({ name, revision }) => `${name} ${revision}`)).toEqual([
      "default 2",
      "default 2",
      "default 2",
      "default-2 1",
    ]);
    expect(store.loadDataset("default").table).toEqual(traded(first));
  });
});

it("grows little with daily imports that restate a few stocks, though results keep many revisions", () => {
  const [stocks, history, days] = [60, 2500, 24];
  const market = randomMarket({ stocks, days: history + days, drift: 0 });
  const series = seriesByTicker(market);
  const upTo = (end) =>
    tableOf(
      Object.fromEntries(Object.entries(series).map(([ticker, prices]) => [ticker, prices.slice(0, end)])),
      market.dates.slice(0, end),
    );
  const store = openStore(workspace().path("daily.db"));
  store.importPrices(upTo(history));
  const start = statSync(store.path).size;
  for (let day = 1; day <= days; day++) {
    const ticker = market.tickers[day];
    series[ticker] = series[ticker].map((price) => 0.99 * price);
    const { dataset } = store.importPrices(upTo(history + day));
    if (day % 3 === 0) store.save(portfolio, dataset);
  }
  expect(kept(store)).toHaveLength(9);
  expect(statSync(store.path).size).toBeLessThan(1.2 * start);
});
