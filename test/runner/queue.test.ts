import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { afterEach, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { inProcess } from "../../src/core/tasks.js";
import { createGraph } from "../../src/graph/graph.js";
import { connectQueue } from "../../src/runner/queue/coordinator.js";
import { serveQueue } from "../../src/runner/queue/worker.js";
import { cellTask } from "../../src/study/grid.js";
import { STUDY_TASKS } from "../../src/study/queue-tasks.js";
import { workspace } from "../support/cli.js";
import { randomMarket, unstamped, wideCsv } from "../support/markets.js";
import { freePort, hasRedis, startRedis } from "../support/redis.js";
import { describeNeeding } from "../support/reference.js";

const WALK = [
  "walk-forward",
  "--lookback",
  "6m",
  "--every",
  "monthly",
  "--algorithm",
  "grasp",
  "--iterations",
  "400",
  "--draws",
  "2",
];
const SWEEP = ["sweep", "--density", "0.3,0.5", "-k", "1,2", "--max-holdings", "8", "--include", "S001"];
const until = (condition) => vi.waitUntil(condition, { timeout: 90_000, interval: 10 });

describeNeeding("redis-server", hasRedis, "studies on a queue", () => {
  const folder = workspace();
  let onThreads;
  let redis;
  let processes;

  beforeAll(() => {
    folder.json("import", folder.write("prices.csv", wideCsv(randomMarket({ stocks: 80, days: 600 }))));
    onThreads = { walk: unstamped(folder.json(...WALK)), sweep: unstamped(folder.json(...SWEEP)) };
  });
  beforeEach(async () => {
    redis = await startRedis(folder.folder);
    processes = [];
  });
  afterEach(async () => {
    for (const { child } of processes) child.kill("SIGKILL");
    await redis.stop();
  });

  function start(place, ...args) {
    processes.push(place.start(...args, "--queue", redis.url));
    return processes.at(-1);
  }
  /** Each in an empty folder of its own: workers share no disk. */
  async function startWorkers() {
    const workers = [workspace(), workspace()].map((place) => start(place, "worker", "--threads", "1"));
    await until(() => workers.every(({ output }) => output.stderr.includes("Waiting")));
    return workers;
  }
  function lastStudy() {
    const database = new Database(folder.path("coplex.db"));
    const row = database
      .prepare("SELECT id, (SELECT count(*) FROM steps WHERE study_id = id) AS steps FROM results ORDER BY id DESC")
      .get();
    database.close();
    return row;
  }
  async function expectResult(coordinator, expected) {
    const { status, stdout, stderr } = await coordinator.ended;
    expect(status, stderr).toBe(0);
    expect(unstamped(JSON.parse(stdout))).toEqual(expected);
  }
  const emptied = () => until(async () => (await redis.keys()).length === 0);

  it("a walk-forward whose picks start from each other is the same on the queue, and after a kill", async () => {
    const chained = [...WALK, "--holdings", "8", "--allocation", "inverse-volatility", "--max-changes", "2"];
    const expected = unstamped(folder.json(...chained));
    const finished = lastStudy().id;
    await startWorkers();
    const coordinator = start(folder, ...chained);
    await until(() => lastStudy().id > finished && lastStudy().steps > 0);
    coordinator.child.kill("SIGKILL");
    await coordinator.ended;
    await expectResult(start(folder, "walk-forward", "--resume", String(lastStudy().id), "--json"), expected);
  });

  it("the rivals and the resamples are the same on the queue", async () => {
    folder.json("pick", "--lookback", "6m", "--max-holdings", "6", "--name", "picked");
    const studies = [
      ["walk-forward", "--every", "yearly", "--max-holdings", "6", "--draws", "1", "--peers"],
      ["stability", "picked", "--samples", "4"],
    ];
    const expected = studies.map((study) => unstamped(folder.json(...study)));
    await startWorkers();
    for (const [index, study] of studies.entries())
      await expectResult(start(folder, ...study, "--json"), expected[index]);
  });

  it("two workers give the threads' results, leave nothing in Redis, and never show the password", async () => {
    const workers = await startWorkers();
    const monitor = await redis.ask((client) => client.monitor());
    const transfers = [];
    monitor.on(
      "monitor",
      (_, [command, , field]) =>
        /^[0-9a-f]{64}:\d+$/.test(field) && /^h[gs]et$/i.test(command) && transfers.push(command),
    );
    await expectResult(start(folder, ...WALK, "--json"), onThreads.walk);
    expect(await redis.keys()).toEqual([]);
    monitor.disconnect();
    // The prices are one piece: sent once, and fetched once by each worker.
    expect(transfers).toEqual(["hset", "hget", "hget"]);
    await expectResult(start(folder, ...SWEEP, "--json"), onThreads.sweep);
    for (const { child } of workers) child.kill("SIGTERM");
    for (const { ended } of workers)
      expect(await ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/after [1-9]\d* task/) });
    expect(await redis.keys()).toEqual([]);
    expect(
      JSON.stringify(processes.map(({ output }) => output)) + readFileSync(folder.path("coplex.db"), "latin1"),
    ).not.toContain(redis.password);
  });

  it("survives a worker that is killed in the middle of a task", async () => {
    const [victim] = await startWorkers();
    const coordinator = start(folder, ...WALK, "--json");
    await until(() => lastStudy().steps >= 3);
    victim.child.kill("SIGKILL");
    await expectResult(coordinator, onThreads.walk);
    expect(await redis.keys()).toEqual([]);
  });

  it("survives a Redis that restarts and has lost everything", async () => {
    await startWorkers();
    const coordinator = start(folder, ...WALK, "--json");
    await until(() => lastStudy().steps >= 3);
    await redis.stop();
    await redis.start();
    await expectResult(coordinator, onThreads.walk);
    await emptied();
  });

  it("resumes after the coordinator is killed", async () => {
    await startWorkers();
    const coordinator = start(folder, ...WALK);
    await until(() => lastStudy().steps >= 3);
    coordinator.child.kill("SIGKILL");
    await coordinator.ended;
    const id = String(lastStudy().id);
    expect(folder.json("show", id).unfinished).toBe(true);
    await expectResult(start(folder, "walk-forward", "--resume", id, "--json"), onThreads.walk);
    expect(await redis.keys()).toEqual([]);
  });

  it("says so when there is no worker, no Redis, or a wrong password or URL", async () => {
    const alone = await start(folder, ...SWEEP, "--queue-timeout", "3").ended;
    expect(alone).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/queue: No worker[\s\S]*error: Gave up[\s\S]*--resume/),
    });
    expect(await redis.keys()).toEqual([]);
    for (const [url, status, message] of [
      [
        `redis://:hidden@127.0.0.1:${await freePort()}`,
        1,
        /Cannot use Redis at redis:\/\/127.0.0.1:\d+: .*ECONNREFUSED/,
      ],
      [`redis://:hidden@127.0.0.1:${redis.port}`, 1, /WRONGPASS/],
      ["hidden@nowhere", 2, /not a Redis URL/],
    ]) {
      for (const command of [SWEEP, ["worker"]]) {
        const result = folder.run(...command, "--queue", url);
        expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
        expect(result.stderr).not.toContain("hidden");
      }
    }
  });

  it("fails a task that keeps failing, or has the wrong shape, name or version, with the reason", async () => {
    let attempts = 0;
    const failing = {
      module: import.meta.url,
      run: function alwaysFails() {
        throw new Error(`attempt ${++attempts} went wrong`);
      },
    };
    const stop = new AbortController();
    const serving = serveQueue(redis.url, {
      tasks: [...STUDY_TASKS, { task: failing, accepts: () => true }],
      executor: inProcess,
      signal: stop.signal,
    });
    const queue = await connectQueue(redis.url);
    try {
      const graph = createGraph(3);
      await expect(queue.run(failing, {})).rejects.toThrow("attempt 3 went wrong");
      await expect(queue.run(cellTask, { graph: { ...graph, order: 4 }, options: {} })).rejects.toThrow(/shape/);
      await expect(queue.run({ module: "", run: readFileSync }, {})).rejects.toThrow(/shape/);
      await expect(queue.run(cellTask, { graph, options: { k: 0 } })).rejects.toMatchObject({ name: "InputError" });
      const older = queue.run(cellTask, { graph, options: {} });
      for (const { envelope } of queue.pending.values()) envelope.version = "0.0.1";
      await expect(older).rejects.toThrow(/the study 0.0.1/);
      expect(await queue.run(cellTask, { graph, options: {} })).toMatchObject({ objective: 3 });
    } finally {
      await queue.close();
      stop.abort();
      await serving;
    }
  });
});
