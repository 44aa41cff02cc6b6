import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { optionsPage } from "../docs/generate.js";
import { SAMPLE } from "../src/market/sample.js";
import { program, root, workspace } from "./support/cli.js";

const read = (page) => readFileSync(join(root, page), "utf8");
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, "g"))].map(([, code]) => code);
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** A folder like a reader's: the sample under the names that the examples use, and coplex installed. */
function readersFolder() {
  const folder = workspace();
  for (const [name, path] of Object.entries(SAMPLE)) copyFileSync(path, folder.path(`${name}.csv`));
  folder.write("holdings.csv", "SYN-TEC0,0.5\nSYN-TEC1,0.3\nSYN-UTL0,0.2\n");
  chmodSync(folder.write("coplex", `#!/bin/sh\nexec "${process.execPath}" "${program}" "$@"\n`), 0o755);
  mkdirSync(folder.path("node_modules"));
  symlinkSync(root, folder.path("node_modules/coplex"));
  const { COPLEX_DB: _, ...env } = process.env;
  const run = (command, ...args) =>
    spawnSync(command, args, {
      cwd: folder.folder,
      encoding: "utf8",
      env: { ...env, PATH: `${folder.folder}:${env.PATH}` },
    });
  return { ...folder, run };
}

it.each(["README.md", "docs/guide.md"])("the coplex commands of %s run as written", (page) => {
  const { run } = readersFolder();
  const commands = blocks(page, "sh").flatMap((code) => code.split("\n").filter((line) => line.startsWith("coplex ")));
  expect(commands.length).toBeGreaterThan(3);
  for (const command of commands) {
    const { status, stderr } = run("sh", "-c", command);
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
});

it("the guide's four commands lead a new user from a broker's file to sales and purchases", () => {
  const { run, path } = readersFolder();
  const commands = blocks("docs/guide.md", "sh")
    .find((code) => code.includes("positions.csv"))
    .trim()
    .split("\n");
  expect(commands.map((command) => run("sh", "-c", command).status)).toEqual([0, 0, 0, 0]);
  const { sold, bought } = JSON.parse(run("sh", "-c", "coplex show next --json").stdout);
  const [head, ...rows] = readFileSync(path("orders.csv"), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const shares = Object.fromEntries(rows.map((row) => [row[head.indexOf("ticker")], +row[head.indexOf("shares")]]));
  expect([...sold, ...bought].map(({ ticker }) => Math.sign(shares[ticker]))).toEqual([-1, -1, -1, -1, 1, 1, 1, 1]);
});

it.each(["README.md", "docs/library.md"])("the first program of %s runs as written", (page) => {
  const { run, write } = readersFolder();
  const { status, stdout, stderr } = run(process.execPath, write("example.mjs", blocks(page, "ts")[0]));
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/SYN-/);
});

it("lists the options as they are declared; npm run docs writes the page", async () => {
  expect(read("docs/options.md")).toBe(await optionsPage());
});

it("links only to files that exist", () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(links.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});
