import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import Database from "better-sqlite3";
import { expect, it, onTestFinished, vi } from "vitest";
import { root, workspace } from "../support/cli.js";
import { randomMarket, wideCsv } from "../support/markets.js";

/** Too late to be npm's echo of the first. */
const APART_MS = 1000;
const space = workspace();
const built = (path) => JSON.stringify(join(root, "dist", path));

/** Runs `body` as a command's work. It starts once the sentry listens, and is to print a line when it is ready. */
async function startWork(body) {
  const script = space.write(
    "work.mjs",
    `import { once } from "node:events";
     import { writeSync } from "node:fs";
     import { running } from ${built("cli/support/running.js")};
     import { openStore } from ${built("store/store.js")};
     const say = (text) => writeSync(1, text + "\\n");
     const sentry = once(process, "worker").then(([worker]) => once(worker, "online"));
     setInterval(() => {}, 1000);
     await running(async ({ signal }) => {
       await sentry;
       await new Promise((resolve) => setTimeout(resolve, 1000));
       ${body}
     });`,
  );
  const child = spawn(process.execPath, [script], { cwd: space.folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { text: "" };
  child.stdout.on("data", (chunk) => {
    output.text += chunk;
  });
  const ended = once(child, "close");
  await vi.waitUntil(() => output.text, { timeout: 60_000 });
  return { child, ended, output };
}

async function interruptTwice({ child, ended }, first = "SIGINT") {
  child.kill(first);
  await sleep(APART_MS);
  child.kill("SIGINT");
  return ended;
}

it("a second Ctrl-C ends a main thread that computes for ever, and its unfinished write is undone", async () => {
  space.json("import", space.write("prices.csv", wideCsv(randomMarket())));
  const before = space.run("prices").stdout;
  const work = await startWork(`
    openStore("coplex.db").connection.write((database) => {
      database.exec("CREATE TABLE filler AS SELECT zeroblob(40e6)");
      say("writing");
      for (;;);
    });`);
  expect(await interruptTwice(work)).toEqual([null, "SIGINT"]);
  expect(existsSync(space.path("coplex.db-journal"))).toBe(true);
  expect(space.run("prices").stdout).toBe(before);
  const database = new Database(space.path("coplex.db"));
  expect(database.pragma("integrity_check", { simple: true })).toBe("ok");
  expect(database.prepare("SELECT name FROM sqlite_schema WHERE name = 'filler'").all()).toEqual([]);
  database.close();
});

it("a second Ctrl-C ends a wait for a locked database", async () => {
  space.json("import", space.write("prices.csv", wideCsv(randomMarket())));
  const holder = new Database(space.path("coplex.db")).exec("BEGIN EXCLUSIVE");
  onTestFinished(() => void holder.close());
  const work = await startWork(`say("opening"); openStore("coplex.db");`);
  expect(await interruptTwice(work)).toEqual([null, "SIGINT"]);
});

it("a second Ctrl-C ends a wait for a file that never opens", async () => {
  expect(spawnSync("mkfifo", [space.path("pipe.csv")]).status).toBe(0);
  const work = await startWork(`say("opening"); await (await import("node:fs/promises")).open("pipe.csv");`);
  expect(await interruptTwice(work)).toEqual([null, "SIGINT"]);
});

it.each(["SIGINT", "SIGTERM"])("after a %s that was heard, Ctrl-C ends a computation too", async (first) => {
  const work = await startWork(`say("waiting"); await once(signal, "abort"); say("heard"); for (;;);`);
  expect(await interruptTwice(work, first)).toEqual([null, "SIGINT"]);
  expect(work.output.text).toBe("waiting\nheard\n");
});

it("an echo of Ctrl-C only asks to finish, however soon it follows", async () => {
  const { child, ended, output } = await startWork(`
    say("waiting");
    await once(signal, "abort");
    await once(process.stdin, "data");
    process.exit(7);`);
  child.kill("SIGINT");
  await sleep(1);
  child.kill("SIGINT");
  await sleep(APART_MS);
  child.stdin.end("go on");
  expect([await ended, output.text]).toEqual([[7, null], "waiting\n"]);
});
