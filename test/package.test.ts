import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { startApp } from "./app/support.js";
import { root, workspace } from "./support/cli.js";

const project = workspace();
const installed = project.path("node_modules/coplex");
const node = (...args) => spawnSync(process.execPath, args, { cwd: project.folder, encoding: "utf8" });

// What `npm pack` ships, beside its declared dependencies and nothing else. They are linked, to save compiling SQLite.
beforeAll(() => {
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const source = workspace();
  for (const part of ["dist", "data", "docs"]) cpSync(join(root, part), source.path(part), { recursive: true });
  source.write("package.json", JSON.stringify(manifest));
  execFileSync("npm", ["pack", "--silent"], { cwd: source.folder });
  execFileSync("tar", ["xzf", source.path(`coplex-${manifest.version}.tgz`)], { cwd: project.folder });
  mkdirSync(dirname(installed));
  renameSync(project.path("package"), installed);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(project.path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(join(root, "node_modules", name), project.path(`node_modules/${name}`));
  }
});

it("runs the demo", () => {
  const { status, stderr } = node(join(installed, "dist/cli/main.js"), "demo", "--db", "demo.db");
  expect(status, stderr).toBe(0);
  expect(existsSync(project.path("coplex-demo.html"))).toBe(true);
});

it("serves the app's page, and picks and draws for it", async () => {
  const app = await startApp(workspace(join(installed, "dist/cli/main.js")));
  const get = (path) => app.send(path, undefined, { method: "GET" });
  const linked = [...(await get("/")).text.matchAll(/(?:href|src)="(.+?)"/g)].map(([, path]) => path);
  expect(await Promise.all(linked.map(async (path) => (await get(path)).status))).toEqual([200, 200, 200, 200]);
  expect(existsSync(join(installed, "dist/app/static/preact-LICENSE"))).toBe(true);
  await app.call("view/sample");
  expect((await app.call("view/live-charts", { goal: "calm" })).marketGraph.svg).toContain("SYN-");
  expect((await app.stop()).status).toBe(0);
});

it("imports with types that need no other package's", () => {
  project.write(
    "use.mts",
    `import { type Portfolio, pickPortfolio, readPrices, SAMPLE } from "coplex";
     const portfolio: Portfolio = await pickPortfolio((await readPrices(SAMPLE.prices)).table, { maxHoldings: 5 });
     // @ts-expect-error: a ticker is text
     const wrong: number = portfolio.holdings[0].ticker;
     console.log(portfolio.holdings.length);`,
  );
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  expect(node(tsc, "--strict", "--module", "nodenext", "--target", "es2022", "use.mts")).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(node("use.mjs").stdout).toMatch(/5/);
});
