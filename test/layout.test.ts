import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { expect, it } from "vitest";
import { root } from "./support/cli.js";

const LAYERS =
  "cli app danfo index library operations report store study runner portfolio market prices solver graph core".split(
    " ",
  );
const rank = (path) => LAYERS.indexOf(path.split(sep)[0].replace(/\.[jt]s$/, ""));
const sources = readdirSync(join(root, "src"), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => ({ path, text: readFileSync(join(root, "src", path), "utf8") }));

/** What a file imports from the project, with or without what it takes only types from. */
const importsOf = ({ path, text }, withTypes = true) =>
  [...text.matchAll(/(?:^(?:import|export) (type )?[^;]*? from |import\()"(\.[^"]+)"/gm)]
    .filter(([, typesOnly]) => withTypes || !typesOnly)
    .map(([, , target]) => normalize(join(dirname(path), target)));
const inLayers = (...layers) => sources.filter(({ path }) => layers.includes(LAYERS[rank(path)]));

it("imports point down the layers only", () => {
  const upward = sources.flatMap((source) =>
    importsOf(source)
      .filter((target) => rank(source.path) < 0 || rank(target) < rank(source.path))
      .map((target) => `${source.path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

it("the command line opens the store and words results, and leaves all else to the operations", () => {
  const reached = inLayers("cli")
    .flatMap((source) => importsOf(source, false))
    .filter((target) => ["store", "study", "runner", "portfolio", "solver"].includes(LAYERS[rank(target)]));
  expect([...new Set(reached)].sort()).toEqual(["store/kinds.js", "store/store.js", "study/equity-curves.js"]);
  const calls = inLayers("cli").flatMap(({ text }) => text.match(/\bstore(\(\)\))?\??\.(?!js\b)\w+/g) ?? []);
  expect(calls).toEqual(["store?.close"]);
});

it("the command line only starts the app, and the app leaves its work to the operations", () => {
  const reachedBy = (layer, layers) => {
    const targets = inLayers(layer).flatMap((source) =>
      importsOf(source, false).map((target) => [source.path, target]),
    );
    return targets.filter(([, target]) => layers.includes(LAYERS[rank(target)]));
  };
  expect(reachedBy("cli", ["app"])).toEqual([
    ["cli/app.ts", "app/options.js"],
    ["cli/app.ts", "app/server.js"],
  ]);
  const reached = reachedBy("app", ["store", "study", "runner", "portfolio", "market", "solver"]);
  expect([...new Set(reached.map(([, target]) => target))].sort()).toEqual([
    "portfolio/goals.js",
    "runner/lasting-pool.js",
    "store/keeping-store.js",
  ]);
});

it("no message of the library spells a flag, but for --db or in a whole command", () => {
  const spelled = sources
    .filter(({ path }) => !["cli", "app", "report", "core"].includes(LAYERS[rank(path)]))
    .flatMap(({ path, text }) =>
      text
        .split("\n")
        .filter((line) => !/^\s*(\/\/|\/?\*)|coplex \S+ --|npm install/.test(line))
        .filter((line) => /["'` ]--(?!db\b)[a-z]+[a-z-]*[ .,"'`]/.test(line))
        .map((line) => `${path}: ${line.trim()}`),
    );
  expect(spelled).toEqual([]);
});

it("only the command line prints or exits, and only the store opens SQLite", () => {
  const using = (pattern, layer) =>
    sources.filter(({ path, text }) => pattern.test(text) && LAYERS[rank(path)] !== layer).map(({ path }) => path);
  expect(using(/process\.(stdout|stderr|exit)/, "cli")).toEqual([]);
  expect(using(/"better-sqlite3"/, "store")).toEqual([]);
});

it("no module imports itself by way of others", () => {
  const imports = new Map(sources.map((source) => [source.path.replace(/tsx?$/, "js"), importsOf(source, false)]));
  const cleared = new Set();
  const cyclesFrom = (path, trail) => {
    if (trail.includes(path)) return [[...trail.slice(trail.indexOf(path)), path].join(" > ")];
    if (cleared.has(path)) return [];
    cleared.add(path);
    return (imports.get(path) ?? []).flatMap((target) => cyclesFrom(target, [...trail, path]));
  };
  expect([...imports.keys()].flatMap((path) => cyclesFrom(path, []))).toEqual([]);
});
