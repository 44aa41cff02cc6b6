import { expect, it } from "vitest";
import { inProcess } from "../../src/core/tasks.js";
import { createGraph } from "../../src/graph/graph.js";
import { encodeBulk } from "../../src/runner/queue/bulk.js";
import { connectQueue } from "../../src/runner/queue/coordinator.js";
import { putPart } from "../../src/runner/queue/parts.js";
import { serveQueue } from "../../src/runner/queue/worker.js";
import { STUDY_TASKS } from "../../src/study/queue-tasks.js";
import { repickTask } from "../../src/study/walk-forward/repick.js";
import { workspace } from "../support/cli.js";
import { randomMarket } from "../support/markets.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { describeNeeding } from "../support/reference.js";

const table = randomMarket({ stocks: 3, days: 5 });
const prices = { ...table, tradedValue: Float32Array.from(table.prices, (price, at) => (at ? price : Number.NaN)) };

describeNeeding("redis-server", hasRedis, "a task's input", () => {
  it("arrives whole, with its large parts apart from the job, at any depth", async () => {
    const members = Array.from({ length: 5000 }, (_, index) => ({ ticker: `S${index}`, from: "2020-01-02" }));
    const input = {
      prices,
      graph: createGraph(3),
      options: { k: 2, conflicts: createGraph(40), members, caps: Float64Array.of(1, Number.POSITIVE_INFINITY) },
    };
    const arrived = [];
    const task = { module: import.meta.url, run: (given) => arrived.push(given) };
    const redis = await startRedis(workspace().folder);
    const stop = new AbortController();
    const tasks = [{ task, accepts: () => true }];
    const serving = serveQueue(redis.url, { tasks, executor: inProcess, signal: stop.signal });
    const queue = await connectQueue(redis.url);
    try {
      const done = queue.run(task, input);
      const [{ envelope }] = queue.pending.values();
      await done;
      expect(arrived).toEqual([input]);
      expect(JSON.stringify(envelope).length).toBeLessThan(1000);
    } finally {
      await queue.close();
      stop.abort();
      await serving;
      await redis.stop();
    }
  });
});

it("a worker takes traded values only in the shape of the prices", () => {
  const { accepts } = STUDY_TASKS.find(({ task }) => task === repickTask);
  const input = { date: "2020-01-02", settings: {}, grid: { thresholds: [], ks: [] }, draws: 0 };
  const accepted = [undefined, prices.tradedValue, prices.tradedValue.subarray(1), { 0: 1 }].map((tradedValue) =>
    accepts({ ...input, prices: { ...table, tradedValue } }),
  );
  expect(accepted).toEqual([true, true, false, false]);
});

it("refuses an array that would arrive as something else, and a path that leads out of the task", () => {
  expect(() => encodeBulk({ flags: new Uint8Array(2) })).toThrow("Uint8Array cannot be sent");
  expect(() => putPart({}, ["__proto__", "toString"], 1)).toThrow("no place");
});
