import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { fingerprint } from "../../src/market/fingerprint.js";
import { openStore } from "../../src/store/store.js";
import { program, workspace } from "../support/cli.js";
import { randomMarket, wideCsv } from "../support/markets.js";

const folder = workspace();
const path = folder.path("coplex.db");
const small = folder.write("small.csv", wideCsv(randomMarket({ stocks: 10, days: 60 })));
const large = folder.write("large.csv", wideCsv(randomMarket({ stocks: 500, days: 1200 })));
const PICK = ["pick", large, "--lookback", "60d", "--iterations", "1", "--max-holdings", "5"];
const other = folder.write("other.csv", wideCsv(randomMarket({ stocks: 400, days: 1000, seed: 2 })));
folder.json("pick", small, "--dataset", "default", "--db", "start.db");
// Three revisions, of which a result keeps the first. The next import drops the second.
copyFileSync(folder.path("start.db"), folder.path("revised.db"));
for (const file of [other, large]) folder.json("import", file, "--db", "revised.db");
new Database(folder.path("format1.db")).exec(readFileSync(new URL("formats/1.sql", import.meta.url), "utf8")).close();

const WRITES = [
  { what: "an import", start: "start.db", command: ["import", large] },
  { what: "a pick from a file", start: "start.db", command: PICK },
  { what: "a replacement", start: "revised.db", command: ["import", other, "--replace"] },
  { what: "the migration", start: "format1.db", command: ["import", large] },
];
const UNDO = { what: "an undo", start: "revised.db", command: ["undo"] };

function reset(start) {
  rmSync(`${path}-journal`, { force: true });
  copyFileSync(folder.path(start), path);
}

/** All that the database holds, after SQLite has vouched for it. */
function contents() {
  const store = openStore(path);
  const datasets = store
    .listDatasets()
    .map(({ name, revision, revisions }) => [
      name,
      revision,
      revisions.map((each) => fingerprint(store.loadDataset(name, each).table)),
    ]);
  const results = store.list().map(({ id, holdings }) => [holdings, store.get(id).holdings]);
  store.close();
  const database = new Database(path);
  expect([database.pragma("integrity_check", { simple: true }), database.pragma("foreign_key_check")]).toEqual([
    "ok",
    [],
  ]);
  const format = database.pragma("user_version", { simple: true });
  database.close();
  return { datasets, results, format };
}

it.each([...WRITES, UNDO])("is whole after a kill at any moment of $what", async ({ start, command }) => {
  reset(start);
  const before = contents();
  folder.json(...command);
  const after = contents();
  expect(after).not.toEqual(before);
  const random = new Random(7);
  let midWrite = 0;
  for (let round = 0; round < 8 || (midWrite === 0 && round < 40); round++) {
    reset(start);
    const { child, ended } = folder.start(...command);
    // Most kills are aimed at the write, which is when the journal exists.
    if (round % 4 > 0) while (child.exitCode === null && !existsSync(`${path}-journal`)) await sleep(1);
    await sleep(random.below(round % 4 > 1 ? 15 : 400));
    child.kill("SIGKILL");
    await ended;
    if (existsSync(`${path}-journal`)) midWrite++;
    expect([before, after]).toContainEqual(contents());
  }
  expect(midWrite).toBeGreaterThan(0);
});

it.each(WRITES.filter(({ start }) => start !== "revised.db"))(
  "is unchanged when the disk fills during $what",
  ({ start, command }) => {
    reset(start);
    const before = readFileSync(path);
    const kilobytes = Math.ceil(statSync(path).size / 1024) + 500;
    const limited = spawnSync(
      "bash",
      ["-c", `ulimit -f ${kilobytes}; exec "$@"`, "-", process.execPath, program, ...command, "--db", path],
      { encoding: "utf8" },
    );
    expect(limited).toMatchObject({ status: 1, stderr: expect.stringMatching(/Free some disk space/) });
    contents();
    expect(readFileSync(path).equals(before)).toBe(true);
  },
);

it("serves several processes at once, from its creation on", async () => {
  const shared = workspace();
  const commands = [
    ["import", large],
    ["pick", small],
    ["list"],
    PICK,
    ["pick", small, "-k", "1"],
    ["import", small, "--dataset", "other"],
  ];
  const results = await Promise.all(commands.map((command) => shared.start(...command).ended));
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  expect(shared.json("list").map(({ id }) => id)).toEqual([1, 2, 3]);
  expect(
    shared
      .json("list", "--datasets")
      .map(({ name }) => name)
      .sort(),
  ).toEqual(["default", "large", "other", "small"]);
});
