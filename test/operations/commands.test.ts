import { afterAll, describe, expect, it } from "vitest";
import * as coplex from "../../dist/index.js";
import { COMMANDS, loadCommand } from "../../src/cli/commands.js";
import { stockFolder } from "../released/surface.js";
import { workspace } from "../support/cli.js";

const folder = stockFolder(workspace());
const file = folder.path;
const store = coplex.openStore(file("library.db"));
afterAll(() => store.close());

const WINDOW = { to: "2022-12-30", lookback: "1y" };
const WALK = { every: "yearly", maxHoldings: 4, draws: 2, benchmark: file("index.csv") };

/** Each command as it is typed, and the call that should give the same. One database each, filled in this order. */
const PAIRS = [
  [`import ${file("prices.csv")}`, () => coplex.importFiles(store, [file("prices.csv")])],
  [
    "prices --ticker SYN-TEC0,SYN-UTL1 --from 2024-12-01",
    () => coplex.listPrices(store, { ticker: ["SYN-TEC0", "SYN-UTL1"], from: "2024-12-01" }),
  ],
  ["check --kind stale", () => coplex.checkPrices(store, { kind: "stale" })],
  [
    "graph --to 2022-12-30 --lookback 1y --no-screens",
    () => coplex.describeGraph(store, { ...WINDOW, screens: false }),
  ],
  [
    `pick --to 2022-12-30 --lookback 1y --sectors ${file("sectors.csv")} --max-per-sector 1 --name picked`,
    () => coplex.runPick(store, { ...WINDOW, sectors: file("sectors.csv"), maxPerSector: 1, name: "picked" }),
  ],
  [
    `add own ${file("holdings.csv")} --as-of 2022-12-30`,
    () => coplex.addHoldings(store, "own", file("holdings.csv"), { asOf: "2022-12-30" }),
  ],
  ["explain picked SYN-TEC1", () => coplex.explainPick(store, "picked", "SYN-TEC1")],
  ["rebalance picked --max-changes 2", () => coplex.runRebalance(store, "picked", { maxChanges: 2 })],
  ["suggest own --top 3", () => coplex.suggestChanges(store, "own", { top: 3 })],
  ["orders picked --cash 5000 --fee 1", () => coplex.listOrders(store, "picked", { cash: 5000, fee: 1 })],
  [
    "sweep --to 2022-12-30 --lookback 1y --theta 0.3,0.4 -k 1 --name grid",
    () => coplex.runSweep(store, { ...WINDOW, theta: [0.3, 0.4], k: [1], name: "grid" }),
  ],
  ["pick --from-study grid --theta 0.4", () => coplex.runPick(store, { fromStudy: "grid", theta: 0.4 })],
  [
    "backtest picked own --rebalance yearly",
    () => coplex.runBacktest(store, ["picked", "own"], { rebalance: "yearly" }),
  ],
  [
    `walk-forward --every yearly --max-holdings 4 --draws 2 --benchmark ${file("index.csv")}`,
    () => coplex.runWalkForward(store, WALK),
  ],
  ["stability picked --samples 3", () => coplex.runStability(store, "picked", { samples: 3 })],
  ["compare 6 7 --to 2024-06-30", () => coplex.compareStored(store, [6, 7], { to: "2024-06-30" })],
  [`report grid --out ${file("grid.html")}`, () => coplex.writeReport(store, ["grid"], { out: file("grid.html") })],
  ["list", () => coplex.listStored(store)],
  ["list --datasets", () => coplex.listStored(store, { datasets: true })],
  ["show picked", () => coplex.showStored(store, "picked")],
  ["export picked", () => coplex.exportStored(store, "picked")],
  ["export grid --table cells", () => coplex.exportStored(store, "grid", { table: "cells" })],
  [
    `import ${file("index.csv")} --replace --dry-run`,
    () => coplex.importFiles(store, file("index.csv"), { replace: true, dryRun: true }),
  ],
  [`import ${file("index.csv")}`, () => coplex.importFiles(store, file("index.csv"))],
  ["check --revision 1 --kind stale", () => coplex.checkPrices(store, { revision: 1, kind: "stale" })],
  ["undo", () => coplex.undoImport(store)],
  ["delete own", () => coplex.deleteStored(store, "own")],
  [`solve ${file("triangle.clq")} -k 1`, () => coplex.solveFile(file("triangle.clq"), { k: 1 })],
  [`demo --out ${file("demo.html")}`, () => coplex.runDemo(store, { out: file("demo.html") })],
];

const CLOCKS = ["createdAt", "importedAt", "seconds", "secondsToBest"];
const timeless = (result) =>
  JSON.parse(JSON.stringify(result, (key, value) => (CLOCKS.includes(key) ? "some time" : value)));

describe("--json prints what the operation returns", () => {
  it.each(PAIRS.map(([typed, call]) => [typed.replaceAll(`${folder.folder}/`, ""), typed, call]))(
    "%s",
    async (_, typed, call) => {
      const result = await call();
      expect(timeless(folder.json(...typed.split(" ")))).toEqual(timeless(result));
      expect(result.notices?.map(({ text }) => text)).toEqual(result.warnings);
      expect(JSON.stringify(result.warnings ?? [])).not.toContain("[[");
    },
  );

  it("for every command but the app and the worker, which have no result", () => {
    const covered = new Set(PAIRS.map(([typed]) => typed.split(" ")[0]));
    expect(Object.keys(COMMANDS).filter((command) => !covered.has(command))).toEqual(["app", "worker"]);
  });
});

it("help names only options that its command has", async () => {
  for (const command of Object.keys(COMMANDS)) {
    const { options = {} } = await loadCommand(command);
    const named = Object.values(options).flatMap(({ help, otherwise }) => [
      ...`${help}${otherwise}`.matchAll(/\[\[(\w+)/g),
    ]);
    expect(
      named.map(([, name]) => name).filter((name) => !(name in options)),
      command,
    ).toEqual([]);
  }
});
