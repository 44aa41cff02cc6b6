import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { createServer } from "node:tls";
import { afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { createGraph } from "../../src/graph/graph.js";
import { connectQueue } from "../../src/runner/queue/coordinator.js";
import { parseServer, reasonOf } from "../../src/runner/queue/server.js";
import { cellTask } from "../../src/study/grid.js";
import { workspace } from "../support/cli.js";
import { randomMarket, wideCsv } from "../support/markets.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { describeNeeding } from "../support/reference.js";

const SWEEP = ["sweep", "--theta", "0.3", "-k", "1,2"];
const ALL = ["~*", "+@all"];
const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

describe("a queue's URL", () => {
  it.each([
    ["redis://localhost", { host: "localhost", port: 6379, db: 0, username: "", password: "" }],
    ["Redis://ann:a%40b@localhost:7000/2", { port: 7000, db: 2, username: "ann", password: "a@b" }],
    ["redis://:a:b@c@[::1]", { host: "::1", password: "a:b@c" }],
    ["redis://:50%^é@localhost", { password: "50%^é" }],
    ["REDISS://localhost", { tls: { servername: "localhost" } }],
  ])("%s", (url, options) => {
    expect(parseServer(url).options).toMatchObject(options);
  });

  it("gives TLS no address for a name, and a plain connection no TLS", () => {
    const urls = ["rediss://127.0.0.1", "rediss://[::1]", "REDIS://localhost"];
    expect(urls.map((url) => parseServer(url).options.tls)).toEqual([{}, {}, undefined]);
  });

  it.each(["redis://:hid/den@localhost", "redis://:hid#den@localhost", "redis://localhost?password=hidden"])(
    "%s is refused without being shown",
    (url) => expect(() => parseServer(url)).toThrow(/^(?!.*hid).*not a Redis URL/s),
  );

  it("is not shown by a server that quotes its arguments", () => {
    const error = new Error("ERR unknown command 'auth', with args beginning with: 'hidden' ");
    expect(reasonOf(error)).toBe("ERR unknown command 'auth'");
  });
});

describeNeeding("redis-server and openssl", hasRedis && hasOpenssl, "a server's ways", () => {
  const space = workspace();
  let redis;
  let processes;

  beforeAll(() => void space.json("import", space.write("prices.csv", wideCsv(randomMarket()))));
  beforeEach(async () => {
    redis = await startRedis(space.folder, "50%-word");
    processes = [];
  });
  afterEach(async () => {
    for (const { child } of processes) child.kill("SIGKILL");
    await redis.stop();
    for (const { output } of processes) expect(JSON.stringify(output)).not.toContain("-word");
  });

  function start(url, ...args) {
    processes.push(space.start(...args, "--queue", url));
    return processes.at(-1);
  }
  async function startWorker(url) {
    const worker = start(url, "worker", "--threads", "1");
    await until(() => worker.output.stderr !== "");
    expect(worker.output.stderr).toMatch(/^worker: Waiting/);
    return worker;
  }
  async function expectToWork(url) {
    const worker = await startWorker(url);
    expect(await start(url, ...SWEEP).ended).toMatchObject({ status: 0 });
    worker.child.kill("SIGTERM");
    expect(await worker.ended).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/error|says/) });
  }

  it("REDISS:// uses TLS on every connection, with the server's name, and a password may have a bare %", async () => {
    const [key, cert] = [space.path("key.pem"), space.path("cert.pem")];
    const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost";
    spawnSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert]);
    const names = [];
    const front = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
      names.push(socket.servername);
      const back = connect(redis.port, "127.0.0.1");
      for (const end of [socket, back]) end.on("error", () => end.destroy());
      socket.pipe(back).pipe(socket);
    }).listen(0, "localhost");
    await once(front, "listening");
    onTestFinished(() => void front.close());
    const url = `REDISS://:${redis.password}@localhost:${front.address().port}`;
    expect(await start(url, "worker").ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/certificate/) });

    vi.stubEnv("NODE_EXTRA_CA_CERTS", cert);
    const trusting = workspace();
    vi.unstubAllEnvs();
    processes.push(trusting.start("worker", "--queue", url));
    processes.push(trusting.start(...SWEEP, "--db", space.path("coplex.db"), "--queue", url));
    expect(await processes.at(-1).ended).toMatchObject({ status: 0 });
    // The coordinator's, the worker's, and the one on which BullMQ waits.
    expect(names).toEqual(["localhost", "localhost", "localhost"]);
  });

  it("the rules in the manual are enough, though they forbid INFO", async () => {
    await expectToWork(await redis.user("ann", "~coplex:*", "+@all", "-@dangerous"));
    expect(await redis.keys()).toEqual([]);
  });

  it.each([
    ["run scripts", [...ALL, "-@scripting"]],
    ["touch the keys", ["~other:*", "+@all"]],
  ])("a user that may not %s is told so at the start", async (_, rules) => {
    const url = await redis.user("ann", ...rules);
    for (const command of [["worker"], SWEEP]) {
      expect(await start(url, ...command).ended).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^error: Cannot use Redis.*NOPERM.*\n.*~coplex:\*/),
      });
    }
  });

  it.each(["-@scripting", "-rpoplpush"])(
    "a worker that meets %s later stops, and the study times out",
    async (rule) => {
      const worker = await startWorker(await redis.user("ann", ...ALL));
      await redis.user("ann", rule);
      const coordinator = start(redis.url, ...SWEEP, "--queue-timeout", "3");
      expect(await worker.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/error: Cannot use Redis/) });
      expect(await coordinator.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/Gave up.*No worker/) });
      expect(await redis.keys()).toEqual([]);
    },
  );

  it("a worker says any other error, lets the study time out, and hears SIGTERM", async () => {
    const worker = await startWorker(redis.url);
    const queue = await connectQueue(redis.url, { timeout: 3 });
    onTestFinished(() => queue.close());
    // Only workers use this key, and expect a list.
    await redis.ask((client) => client.set(queue.queue.toKey("active"), "text"));
    await until(() => worker.output.stderr.includes("WRONGTYPE"));
    await expect(queue.run(cellTask, { graph: createGraph(3), options: {} })).rejects.toThrow(/Gave up/);
    worker.child.kill("SIGTERM");
    expect(await worker.ended).toMatchObject({ status: 0 });
  });

  it("a coordinator that loses a right fails its tasks without waiting for the timeout", async () => {
    const queue = await connectQueue(await redis.user("ann", ...ALL), { timeout: 3600 });
    await redis.user("ann", "-@scripting");
    await expect(queue.run(cellTask, { graph: createGraph(3), options: {} })).rejects.toThrow(/NOPERM/);
    await queue.close();
    expect(await redis.keys()).toEqual([]);
  });
});
