import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A real Redis on loopback, with a password, that keeps nothing across a restart. */
export async function startRedis(folder, password = "s3cret-word") {
  const port = await freePort();
  const url = `redis://:${password}@127.0.0.1:${port}`;
  let child;
  const server = {
    url,
    port,
    password,
    async start() {
      child = spawn("redis-server", [
        "--port",
        port,
        "--bind",
        "127.0.0.1",
        "--requirepass",
        password,
        "--save",
        "",
        "--dir",
        folder,
      ]);
      await new Promise((resolve, reject) => {
        child.stdout.on("data", (text) => /Ready to accept/i.test(text) && resolve());
        child.on("exit", () => reject(new Error("redis-server did not start")));
      });
    },
    async stop() {
      if (child.kill("SIGKILL")) await once(child, "exit");
    },
    async ask(question) {
      const client = new Redis({ host: "127.0.0.1", port, password });
      try {
        return await question(client);
      } finally {
        client.disconnect();
      }
    },
    /** Creates a user, or changes its rules, and returns its URL. */
    async user(name, ...rules) {
      await server.ask((client) => client.acl("SETUSER", name, "on", `>${password}`, ...rules));
      return `redis://${name}:${password}@127.0.0.1:${port}`;
    },
    keys: () => server.ask((client) => client.keys("*")),
  };
  await server.start();
  return server;
}
