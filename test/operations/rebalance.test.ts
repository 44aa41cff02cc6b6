import { parseHTML } from "linkedom";
import { beforeAll, expect, it } from "vitest";
import * as coplex from "../../src/index.js";
import { commandFor } from "../../src/report/reproduce.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf, unstamped } from "../support/markets.js";

const table = tableOf(
  Object.fromEntries(
    Object.entries(seriesByTicker(randomMarket({ days: 300 }))).map(([ticker, prices]) => [`<i>${ticker}`, prices]),
  ),
);
const folder = workspace();
const ONE = { threads: 1 };
let store;
let first;

beforeAll(async () => {
  store = coplex.openStore(folder.path("coplex.db"));
  store.importPrices(table);
  const rule = { goal: "growth", holdings: 6, k: 3, lookback: "60d", to: table.dates[150] };
  first = await coplex.runPick(store, { ...rule, name: "first", ...ONE });
  return () => store.close();
});

it("stores a rebalance whole, with a command that makes it again", async () => {
  const next = await coplex.runRebalance(store, "first", { goal: "calm", holdings: 6, k: 2, maxChanges: 2, ...ONE });
  expect(next.previous).toBe(first.id);
  expect(store.get(next.id)).toEqual(next);
  const { overridden: _, ...again } = unstamped(folder.json(...commandFor(next).split(" ").slice(1)));
  expect({ ...next, options: { ...next.options, to: next.asOf } }).toMatchObject(again);
  expect(folder.run("show", next.name).stdout).toContain("at most 2 changes at a time");
  expect(folder.run("export", next.name, "--table", "changes").stdout).toContain(`sold,${next.sold[0].ticker},`);
});

it("takes positions forward by the rule of the pick that they were bought for, and warns if that is gone", async () => {
  const bought = await coplex.runRebalance(store, "first", { to: table.dates[200], ...ONE });
  await coplex.listOrders(store, bought.id, { cash: 1e6, asOf: table.dates[200], saveAs: "held" });
  const next = await coplex.runRebalance(store, "held", { maxChanges: 2, ...ONE });
  expect(next.options).toMatchObject({ goal: "growth", k: 3, holdings: 6 });
  coplex.deleteStored(store, bought.id);
  const { notices } = await coplex.runRebalance(store, "held", ONE);
  expect(notices.map(({ code }) => code)).toContain("rule-deleted");
});

it("reports the changes and the suggestions, with tickers as text", async () => {
  const next = await coplex.runRebalance(store, "first", { theta: 0.5, maxChanges: 2, ...ONE });
  const { suggestions } = await coplex.suggestChanges(store, next.id, { top: 5, ...ONE });
  const { document } = parseHTML((await coplex.renderReport(store, next.id)).html);
  const names = (name) =>
    [...document.querySelectorAll(`[data-table="${name}"] tbody th`)].map((cell) => cell.textContent);
  const said = (action, decisions) => decisions.map(({ ticker }) => `${action} ${ticker}`);
  expect(names("changes")).toEqual([...said("Sell", next.sold), ...said("Buy", next.bought)]);
  expect(names("kept")).toEqual(said("Keep", next.kept));
  expect([names("suggestions"), suggestions.length]).toEqual([suggestions.map(({ buy }) => buy), 5]);
  expect(document.querySelectorAll("table i")).toHaveLength(0);
});
