// What 0.1.0 promised. Later releases may add to all of it, so nothing here is ever edited to pass.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { deriveSeed, Random } from "../../src/core/random.js";
import * as danfo from "../../src/danfo.js";
import * as library from "../../src/index.js";
import { root, workspace } from "../support/cli.js";
import { flagsIn, keyPaths, stockFolder, TOUR } from "./surface.js";

const released = JSON.parse(readFileSync(new URL("0.1.0.json", import.meta.url), "utf8"));
const lacking = (promised, present) => promised.filter((name) => !present.includes(name));

describe("the library", () => {
  it("keeps its exports and the store's methods", () => {
    expect(lacking(released.exports.split(" "), Object.keys(library))).toEqual([]);
    expect(lacking(released.danfoExports.split(" "), Object.keys(danfo))).toEqual([]);
    const store = library.openStore(":memory:");
    expect(released.storeMethods.split(" ").filter((name) => !(name in store))).toEqual([]);
  });

  it("keeps its types", () => {
    const project = workspace();
    mkdirSync(project.path("node_modules"));
    symlinkSync(root, project.path("node_modules/coplex"));
    project.write("use.mts", `export type { ${released.types.replaceAll(" ", ", ")} } from "coplex";`);
    const tsc = [join(root, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "nodenext"];
    const { status, stdout } = spawnSync(process.execPath, [...tsc, "use.mts"], {
      cwd: project.folder,
      encoding: "utf8",
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  });
});

describe("the command line", () => {
  const folder = stockFolder(workspace());

  it.each(Object.entries(released.flags))("keeps the flags of %s", (command, flags) => {
    expect(lacking(flags.split(" "), flagsIn(folder.run(command, "--help").stdout))).toEqual([]);
  });

  it.each(TOUR)("keeps the JSON keys of %s", (command) => {
    expect(lacking(released.keys[command].split(", "), keyPaths(folder.json(...command.split(" "))))).toEqual([]);
  });
});

describe("a seed", () => {
  it("gives the same draws", () => {
    const random = new Random(1);
    expect([1, 2, 3, 4].map(() => random.next() * 2 ** 32)).toEqual([2703636145, 2413206367, 2590237242, 1092186787]);
    expect([deriveSeed(1), deriveSeed(7, 3, 5), deriveSeed(2 ** 40, 1)]).toEqual([1364076727, 1621808347, 2243301869]);
  });

  it.each([
    [
      "hybrid",
      2457,
      "0 1 3 8 10 15 21 25 27 34 42 45 46 47 50 54 62 65 66 68 69 73 77 78 81 82 99 106 110 116 120 125 126 138 139 147",
    ],
    [
      "grasp",
      2210,
      "0 1 5 15 21 22 27 28 29 34 42 45 55 62 69 75 77 78 81 83 84 99 105 110 113 116 124 126 130 131 135 138 145 146 147",
    ],
  ])("gives the same unproven answer with %s", async (algorithm, objective, vertices) => {
    const graph = library.createGraph(150);
    const random = new Random(5);
    for (let u = 0; u < graph.order; u++) {
      graph.scores[u] = 1 + random.below(100);
      for (let v = 0; v < u; v++) if (random.next() < 0.15) library.addEdge(graph, u, v);
    }
    const solution = await library.findCoKPlex(graph, { k: 3, iterations: 4, seed: 3, algorithm });
    expect({ ...solution, vertices: solution.vertices.join(" ") }).toMatchObject({
      objective,
      vertices,
      optimal: false,
    });
  });
});

describe("a database of format 1", () => {
  const open = () => {
    const path = workspace().path("old.db");
    new Database(path).exec(readFileSync(new URL("../store/formats/1.sql", import.meta.url), "utf8")).close();
    return library.openStore(path);
  };
  const weights = ({ holdings }) => Object.fromEntries(holdings.map(({ ticker, weight }) => [ticker, weight]));
  const near = (figures) =>
    Object.fromEntries(Object.entries(figures).map(([key, value]) => [key, expect.closeTo(value, 10)]));
  const PICKED = { S000: 1 / 3, S002: 1 / 3, S003: 1 / 3 };
  const TESTED = near({
    totalReturn: -0.0007233943342945803,
    volatility: 0.12907685116009013,
    sharpe: -0.3046922709520758,
    maxDrawdown: -0.013500935673145475,
    alpha: 0.7695568742375267,
    beta: 0.27215431662759587,
  });
  const WALKED = near({
    totalReturn: -0.0010824786945411446,
    volatility: 0.14121024097944934,
    sortino: -0.38847837201966773,
    cvar95: -0.01021853500215597,
    meanCorrelation: 0.26932078998734443,
  });

  it("shows the holdings and metrics that were stored", () => {
    const store = open();
    expect(weights(store.get("picked"))).toEqual(PICKED);
    expect(weights(store.get("own"))).toEqual({ S000: 0.6, S001: 0.4 });
    expect(store.get("tested").metrics).toMatchObject(TESTED);
    expect(store.get("walked").metrics).toMatchObject(WALKED);
  });

  it("gives them again from its prices and options", async () => {
    const store = open();
    const { table } = store.loadDataset();
    const picked = await library.pickPortfolio(table, store.get("picked").options);
    expect(weights(picked)).toEqual(PICKED);
    expect(picked.objective).toBeCloseTo(0.27689670979848335, 12);
    expect(library.backtestPortfolio(table, picked, store.get("tested").options).metrics).toMatchObject(TESTED);
    expect((await library.walkForward(table, store.get("walked").options)).metrics).toMatchObject(WALKED);
  });

  it("lets its unfinished sweep go on", async () => {
    const { cells } = await library.resumeStudy(open(), "halted");
    expect(cells.map(({ tickers }) => tickers.join(" "))).toEqual([
      "S000 S001",
      "S000 S003 S001",
      "S000 S003 S001 S002",
    ]);
  });
});
