import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { root, workspace } from "../support/cli.js";
import { randomMarket, wideCsv } from "../support/markets.js";

const { run, json, path, write } = workspace();
beforeAll(() => {
  json("pick", write("prices.csv", wideCsv(randomMarket())), "--to", "2020-06-30", "--name", "growth");
  json("backtest", "growth", "--name", "../up/<there>");
});

it("writes a file named after the result, and prints only its path", () => {
  expect(run("report", "1")).toMatchObject({ status: 0, stdout: "growth.html\n" });
  expect(readFileSync(path("growth.html"), "utf8")).toMatch(/^<!doctype html>/);
});

it("keeps an odd name inside the folder", () => {
  expect(json("report", "2").path).toBe("up-there-2.html");
});

it("says what it wrote, as JSON", () => {
  expect(json("report", "growth", "--out", "out.html")).toEqual({
    path: "out.html",
    bytes: statSync(path("out.html")).size,
    contents: [
      { id: 1, name: "growth", kind: "portfolio" },
      { id: 2, name: "../up/<there>", kind: "backtest" },
    ],
    warnings: expect.any(Array),
    notices: expect.any(Array),
  });
});

it("writes the page alone to standard output", () => {
  expect(run("report", "2", "--out", "-").stdout).toMatch(/^<!doctype html>.*<\/html>\n$/s);
});

it.each([
  [["nothing"], "Nothing is stored"],
  [["growth", "--out", "no/folder.html"], "Cannot write"],
  [["growth", "--out", "coplex.db"], "the database itself"],
])("refuses %j", (args, cause) => {
  expect(run("report", ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

it("importing the library loads neither the charts' packages nor danfo", () => {
  const hook = `export function resolve(name, context, next) {
    if (/observablehq|linkedom|danfo/.test(name)) throw new Error("loaded " + name);
    return next(name, context);
  }`;
  const script = `(await import("node:module")).register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});
    const { drawCharts } = await import("coplex");
    console.log("imported");
    await drawCharts();`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: root,
    encoding: "utf8",
  });
  expect(stdout).toBe("imported\n");
  expect(stderr).toMatch(/loaded (@observablehq|linkedom)/);
});
