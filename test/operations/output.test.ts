import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { openStore } from "../../src/index.js";
import { writeOutput } from "../../src/operations/support/output.js";
import { program, workspace } from "../support/cli.js";
import { randomMarket } from "../support/markets.js";

const memory = openStore(":memory:");
const read = (path) => readFileSync(path, "utf8");

function withPrices(size) {
  const folder = workspace();
  openStore(folder.path("coplex.db")).importPrices(randomMarket(size));
  return folder;
}

/** Runs a shell script in which "$@" is coplex. */
const shell = ({ folder }, script) =>
  spawnSync("bash", ["-c", script, "-", process.execPath, program, "--db", "coplex.db"], {
    cwd: folder,
    encoding: "utf8",
  });

describe("the file that was there stays, and no other is left", () => {
  const expectUntouched = (folder) => {
    expect(read(folder.path("old.csv"))).toBe("precious");
    expect(readdirSync(folder.folder).filter((name) => name !== "coplex.db")).toEqual(["old.csv"]);
  };

  it("after an error halfway", async () => {
    const folder = workspace();
    function* failing() {
      yield "x".repeat(1 << 20);
      throw new Error("halfway");
    }
    await expect(writeOutput(failing(), folder.write("old.csv", "precious"), memory, {})).rejects.toThrow("halfway");
    expectUntouched(folder);
  });

  it("after an abort", async () => {
    const folder = workspace();
    const context = { signal: AbortSignal.abort() };
    await expect(writeOutput(["new"], folder.write("old.csv", "precious"), memory, context)).rejects.toThrow(/abort/);
    expectUntouched(folder);
  });

  it("when the disk fills", () => {
    const folder = withPrices();
    folder.write("old.csv", "precious");
    expect(shell(folder, 'ulimit -f 20; exec "$@" prices --out old.csv')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Writing old.csv failed"),
    });
    expectUntouched(folder);
  });

  it("after Ctrl-C", async () => {
    const folder = withPrices({ stocks: 600, days: 3000 });
    const { child, ended } = folder.start("prices", "--out", folder.write("old.csv", "precious"));
    const begun = (name) => name.endsWith(".tmp") && statSync(folder.path(name), { throwIfNoEntry: false })?.size > 0;
    while (child.exitCode === null && !readdirSync(folder.folder).some(begun)) await sleep(1);
    child.kill("SIGINT");
    expect((await ended).status).not.toBe(0);
    expectUntouched(folder);
  });
});

it("writes through symbolic links, and keeps the file's permissions", async () => {
  const { path, write } = workspace();
  chmodSync(write("real.csv", "old"), 0o640);
  symlinkSync("real.csv", path("link.csv"));
  symlinkSync("unborn.csv", path("dangling.csv"));
  for (const name of ["link.csv", "dangling.csv"]) {
    await writeOutput(["new"], path(name), memory, {});
    expect([lstatSync(path(name)).isSymbolicLink(), read(path(name))]).toEqual([true, "new"]);
  }
  expect(statSync(path("real.csv")).mode & 0o777).toBe(0o640);
});

it.each([
  '"$@" prices --out /dev/stdout',
  '"$@" prices --out /dev/fd/3 3>&1 | cat',
  'mkfifo pipe; "$@" prices --out pipe & cat pipe; test -p pipe',
  'echo first > log; "$@" prices --out /dev/fd/3 3>>log; grep -q first log && tail -n +2 log',
])("writes to a stream without replacing it: %s", (script) => {
  const folder = withPrices({ stocks: 2, days: 3 });
  expect(shell(folder, script)).toMatchObject({ status: 0, stdout: folder.run("prices").stdout });
});

it.each(["nowhere/x.html", ".", "folder/", "coplex.db", ""])(
  "refuses demo --out %j before it stores anything",
  (out) => {
    const folder = workspace();
    expect(folder.run("demo", "--out", out).status).toBe(2);
    expect(readdirSync(folder.folder)).toEqual([]);
  },
);

describe("without permission to write", () => {
  const folder = workspace();
  const dump = read(new URL("../store/formats/1.sql", import.meta.url));
  mkdirSync(folder.path("shut"));
  for (const name of ["coplex.db", "shut/open.db"]) new Database(folder.path(name)).exec(dump).close();
  folder.write("locked.csv", "precious");
  folder.write("shut/open.csv", "old");
  const modes = { ".": 0o777, "coplex.db": 0o444, "locked.csv": 0o444, "shut/open.db": 0o666, "shut/open.csv": 0o666 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(folder.path(name), mode);

  function run(...args) {
    chmodSync(folder.path("shut"), 0o555);
    // Root may write anywhere, so it runs the command as nobody.
    const result = folder.runWith(process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {}, ...args);
    chmodSync(folder.path("shut"), 0o755);
    return result;
  }

  it("a database of format 1 can still be read", () => {
    const commands = [["list"], ["prices"], ["explain", "picked", "S001"], ["report", "picked", "--out", "-"]];
    expect(commands.map((command) => run(...command).status)).toEqual([0, 0, 0, 0]);
  });

  // The input is bad too, in a way that only the work would show.
  it.each([
    "pick --from 2030-01-01",
    "pick --from 2030-01-01 --db shut/open.db",
    "sweep --from 2030-01-01",
    "sweep --resume halted",
    "walk-forward",
    "backtest picked --from 2030-01-01",
    "add mine missing.csv --as-of 2020-02-04",
    "import missing.csv",
    "demo",
  ])("%s is refused before any work", (command) => {
    expect(run(...command.split(" "))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Nothing can be stored.*read-only/),
    });
  });

  it("a read-only file is not replaced, and a writable one is, in any folder", () => {
    expect(run("export", "picked", "--out", "locked.csv").status).toBe(2);
    expect(run("export", "picked", "--out", "shut/new.csv").status).toBe(2);
    expect(run("export", "picked", "--out", "shut/open.csv").status).toBe(0);
    expect([read(folder.path("locked.csv")), existsSync(folder.path("shut/new.csv"))]).toEqual(["precious", false]);
    expect(read(folder.path("shut/open.csv"))).toContain("S000");
  });
});
