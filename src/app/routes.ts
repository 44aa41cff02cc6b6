import { createReadStream, readFileSync, rmSync } from "node:fs";
import { Readable } from "node:stream";
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { stream } from "hono/streaming";
import { InputError } from "../core/errors.js";
import { isRecord } from "../core/plain.js";
import { sizeName } from "../prices/limits.js";
import { STYLE, THEMES } from "../report/page/style.js";
import { failure, failureOf } from "./failures.js";
import { bearerOnly, type Env, isSecret, ownPageOnly, refuse } from "./guard.js";
import type { Jobs } from "./jobs.js";
import { type Answer, type Assignment, type Body, EVENTS_TYPE } from "./protocol.js";
import type { Uploads } from "./uploads.js";
import type { Workers } from "./workers.js";

export interface Services {
  token: string;
  /** Good for one visit to /open. It stands in for the token where other users could see that: on a command line. */
  ticket: string;
  /** The process that keeps prices and correlations between requests. */
  live: Workers;
  others: Workers;
  jobs: Jobs;
  uploads: Uploads;
  /** Aborted when the app is closing. */
  closing: AbortSignal;
}

const PAGE_FILES = {
  "/": ["index.html", "text/html"],
  "/main.js": ["main.js", "text/javascript"],
  "/main.css": ["main.css", "text/css"],
  "/icon.svg": ["icon.svg", "image/svg+xml"],
};

/** It holds only in the parts of the page that are a report's, and goes by their width and not the window's. */
const REPORT_CSS = `${THEMES}
.report {${STYLE.replace(/@media screen and \(max-width: \d+px\)/g, "@container (max-width: 640px)")}
}`;

/** Options may hold a list of scores or members in full. */
const MOST_BODY_BYTES = 64 * 2 ** 20;

/** docs/app.md lists these. */
export function createRoutes(services: Services): Hono<Env> {
  const { token, jobs, uploads } = services;
  const app = new Hono<Env>().use(ownPageOnly);
  app.onError((error, context) => refuse(context, failureOf(error)));
  app.notFound((context) => refuse(context, failure(404, "no-route", "There is no such route.", "See docs/app.md.")));

  for (const [path, [name, type]] of Object.entries(PAGE_FILES)) {
    const text = readFileSync(new URL(`../../dist/app/static/${name}`, import.meta.url), "utf8");
    app.get(path, (context) => context.body(text, 200, { "Content-Type": `${type}; charset=utf-8` }));
  }
  app.get("/report.css", (context) => context.body(REPORT_CSS, 200, { "Content-Type": "text/css; charset=utf-8" }));
  let ticketUsed = false;
  app.get("/open", (context) => {
    const admitted = !ticketUsed && isSecret(context.req.query("ticket") ?? "", services.ticket);
    ticketUsed ||= admitted;
    return context.redirect(admitted ? `/?token=${token}` : "/");
  });

  app.use("/api/*", bearerOnly(token));
  app.post("/api/uploads", async (context) => {
    const { name = "", upload } = context.req.query();
    const bytes = Number(context.req.header("Content-Length") ?? 0);
    // Left to itself, a refusal would destroy the connection before the answer is sent.
    const content = context.env.incoming.iterator({ destroyOnReturn: false });
    return context.json({ upload: await uploads.receive({ upload, name, bytes, content }) });
  });
  app.delete("/api/uploads/:id", async (context) => {
    await uploads.discard(context.req.param("id"));
    return context.json({});
  });

  const tooLarge = failure(413, "too-large", `The options are over ${sizeName(MOST_BODY_BYTES)}.`, "Upload lists.");
  app.use("/api/*", bodyLimit({ maxSize: MOST_BODY_BYTES, onError: (context) => refuse(context, tooLarge) }));
  app.get("/api/jobs", (context) => context.json(jobs.list()));
  app.post("/api/jobs/:command", async (context) =>
    context.json(jobs.start({ route: context.req.param("command"), body: await bodyOf(context) })),
  );
  app.delete("/api/jobs/:id", (context) =>
    jobs.cancel(Number(context.req.param("id"))) ? context.json({}) : context.notFound(),
  );
  app.post("/api/view/:name", (context) => answer(context, services, `view/${context.req.param("name")}`));
  app.post("/api/:command/file", (context) => answer(context, services, context.req.param("command"), true));
  app.post("/api/:command", (context) => answer(context, services, context.req.param("command")));
  return app;
}

async function bodyOf(context: Context): Promise<Body> {
  const text = await context.req.text();
  try {
    const body: unknown = JSON.parse(text || "{}");
    if (isRecord(body)) return body;
  } catch {
    // It is refused below, as any other body that is no object is.
  }
  throw new InputError("The request's body is not a JSON object.", 'Send the options, such as {"goal": "growth"}.');
}

/** What follows a control as it is moved, and so gains from what was kept. */
function isLive({ route, body }: Assignment): boolean {
  return route.startsWith("view/live-") || (["pick", "rebalance"].includes(route) && body.save === false);
}

/** Has a worker answer. A caller cancels by closing its connection. */
async function answer(context: Context<Env>, services: Services, route: string, download?: boolean): Promise<Response> {
  const assignment = { route, body: await bodyOf(context), download };
  const workers = isLive(assignment) ? services.live : services.others;
  const cancellation = new AbortController();
  const { signal } = cancellation;
  const cancel = (): void => cancellation.abort();
  services.closing.addEventListener("abort", cancel);
  context.env.outgoing.once("close", () => {
    services.closing.removeEventListener("abort", cancel);
    cancel();
  });
  if (services.closing.aborted || context.env.incoming.socket.destroyed) cancel();
  if (download || context.req.header("Accept") !== EVENTS_TYPE) {
    return respond(context, await workers.run(assignment, { signal }), download);
  }
  context.header("Content-Type", EVENTS_TYPE);
  return stream(context, async (events) => {
    const last = await workers.run(assignment, {
      signal,
      onNews: (news) => void ("progress" in news && events.writeln(JSON.stringify(news))),
    });
    if ("error" in last) await events.writeln(JSON.stringify({ error: last.error }));
    else await events.writeln(`{"result":${"file" in last ? takeText(last.file) : last.json}}`);
  });
}

function takeText(file: string): string {
  try {
    return readFileSync(file, "utf8").replaceAll("\n", "");
  } finally {
    rmSync(file, { force: true });
  }
}

function respond(context: Context<Env>, answer: Answer, download: boolean | undefined): Response {
  if ("error" in answer) return refuse(context, answer);
  const headers = { "Content-Type": download ? "application/octet-stream" : "application/json" };
  if (!("file" in answer)) return context.body(answer.json, 200, headers);
  const file = createReadStream(answer.file).once("close", () => rmSync(answer.file, { force: true }));
  context.env.outgoing.once("close", () => file.destroy());
  return context.body(Readable.toWeb(file) as ReadableStream, 200, headers);
}
