import { randomBytes } from "node:crypto";
import { once, setMaxListeners } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { InputError } from "../core/errors.js";
import { collectGarbageSoon } from "../core/garbage.js";
import { openStoreIndex } from "../operations/list.js";
import { Jobs } from "./jobs.js";
import { type AppSettings, USUAL_PORT } from "./options.js";
import { createRoutes } from "./routes.js";
import { Uploads } from "./uploads.js";
import { Workers } from "./workers.js";

const LOOPBACK = "127.0.0.1";
/** Requests that are not live, and then jobs, that may run at once. Jobs have their own, so that none holds up the page. */
const MOST_REQUESTS = 4;
const MOST_JOBS = 2;

export interface RunningApp {
  /** The page's address, with the token. */
  url: string;
  /** An address that leads there once. */
  ticketUrl: string;
  /** Cancels all work, which leaves each study resumable, and deletes the uploads. */
  close(): Promise<void>;
}

/**
 * Serves the app on this machine alone.
 * @example const app = await startApp("coplex.db", { memory: 1024 }); await app.close();
 */
export async function startApp(
  path: string,
  { port, memory }: Pick<AppSettings, "port" | "memory">,
): Promise<RunningApp> {
  // A file that is no database of coplex's is refused now, and not at the first request.
  const index = openStoreIndex(path);
  index.close();
  if (index.path === ":memory:") {
    throw new InputError("The app cannot keep its database in memory.", "Give --db a file name.", "database");
  }
  // An upload may take any time.
  const server = createServer({ requestTimeout: 0 });
  await listen(server, port);

  const scratch = mkdtempSync(join(tmpdir(), "coplex-app-"));
  const setup = { database: index.path, scratch, memory: 0 };
  const live = new Workers({ ...setup, memory: memory * 2 ** 20 }, 1).warm();
  const others = new Workers(setup, MOST_REQUESTS).warm();
  const background = new Workers(setup, MOST_JOBS);
  const jobs = new Jobs(background);
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const [token, ticket] = [0, 1].map(() => randomBytes(24).toString("hex"));
  const uploads = new Uploads(join(scratch, "uploads"));
  const routes = createRoutes({ token, ticket, live, others, jobs, uploads, closing: closing.signal });
  server.on("request", getRequestListener(routes.fetch));
  server.on("request", (_, response) => response.once("close", collectGarbageSoon));

  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/?token=${token}`,
    ticketUrl: `${origin}/open?ticket=${ticket}`,
    async close(): Promise<void> {
      closing.abort();
      jobs.cancelAll();
      server.close().closeAllConnections();
      await Promise.all([live, others, background].map((workers) => workers.close()));
      rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EADDRINUSE" && code !== "EACCES") throw error;
    if (port === undefined) return listen(server, 0);
    throw new InputError(
      `[[port]] ${port} is ${code === "EACCES" ? "not open to you" : "in use"}.`,
      "Choose another, or leave it out to have one found.",
      "in-use",
    );
  }
}
