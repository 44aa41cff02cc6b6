import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize, sep } from "node:path";
import { expect, it } from "vitest";
import { root } from "./support/cli.js";

const LAYERS = "cli danfo index report store study runner portfolio market prices solver graph core".split(" ");
const rank = (path) => LAYERS.indexOf(path.split(sep)[0].replace(/\.[jt]s$/, ""));
const sources = readdirSync(join(root, "src"), { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .map((path) => ({ path, text: readFileSync(join(root, "src", path), "utf8") }));

it("imports point down the layers only", () => {
  const upward = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()"(\.[^"]+)"/g)]
      .map(([, target]) => normalize(join(dirname(path), target)))
      .filter((target) => rank(path) < 0 || rank(target) < rank(path))
      .map((target) => `${path} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

it("only the command line prints or exits, and only the store opens SQLite", () => {
  const using = (pattern, layer) =>
    sources.filter(({ path, text }) => pattern.test(text) && LAYERS[rank(path)] !== layer).map(({ path }) => path);
  expect(using(/process\.(stdout|stderr|exit)/, "cli")).toEqual([]);
  expect(using(/"better-sqlite3"/, "store")).toEqual([]);
});
