import { mkdirSync } from "node:fs";
import { request } from "node:http";
import { afterAll, vi } from "vitest";

const running = new Set();
afterAll(() => Promise.all([...running].map((app) => app.stop())));

/** Waits for as long as a test may take, so that a slow machine fails nothing. */
export const until = (check) => vi.waitUntil(check, { timeout: 150_000, interval: 25 });

/** Starts `coplex app` in a workspace, with a temporary folder of its own, and gives the means to call it. */
export async function startApp(folder, ...flags) {
  const temporary = folder.path("temporary");
  mkdirSync(temporary, { recursive: true });
  const { child, output, ended } = folder.startWith({ TMPDIR: temporary }, "app", "--no-open", "--port", "0", ...flags);
  await until(() => output.stdout.includes("\n") || child.exitCode !== null);
  if (child.exitCode !== null) throw new Error(`coplex app exited: ${output.stderr}`);
  const url = new URL(output.stdout.trim());
  const headers = { Authorization: `Bearer ${url.searchParams.get("token")}` };

  /** A request that is not yet ended. Unlike fetch, it can have any Host. */
  function begin(path, options = {}) {
    const sent = request(new URL(path, url), { method: "POST", headers, agent: false, ...options });
    const answer = new Promise((resolve, reject) => {
      sent.on("error", reject).on("response", async (response) => {
        const text = Buffer.concat(await response.toArray().catch(() => [])).toString();
        const json = response.headers["content-type"]?.startsWith("application/json") ? JSON.parse(text) : undefined;
        resolve({ status: response.statusCode, headers: response.headers, text, json });
      });
    });
    answer.catch(() => {});
    return { sent, answer };
  }
  function send(path, body, options) {
    const { sent, answer } = begin(path, options);
    sent.end(typeof body === "object" ? JSON.stringify(body) : body);
    return answer;
  }
  async function call(route, body, method = "POST") {
    const { status, json, text } = await send(`/api/${route}`, body, { method });
    if (status !== 200) throw new Error(`${route} gave ${status}: ${text}`);
    return json;
  }
  const app = {
    ...{ url, headers, temporary, child, output, begin, send, call },
    /** The error of a request that must be refused as bad input. */
    async refusal(route, body) {
      const { status, json, text } = await send(`/api/${route}`, body);
      if (status !== 400) throw new Error(`${route} ${JSON.stringify(body)} gave ${status}: ${text.slice(0, 300)}`);
      return json.error;
    },
    /** Takes files as { name: text }. */
    async upload(files) {
      let id = "";
      for (const [name, text] of Object.entries(files)) {
        id = (await call(`uploads?${new URLSearchParams({ name, ...(id && { upload: id }) })}`, text)).upload;
      }
      return id;
    },
    stop() {
      running.delete(app);
      child.kill("SIGINT");
      return ended;
    },
  };
  running.add(app);
  return app;
}

/** A sweep that outlasts any test, and whose first cells are soon done. */
export const ENDLESS_SWEEP = {
  theta: Array.from({ length: 600 }, (_, step) => 0.2 + step / 1000),
  algorithm: "grasp",
  iterations: 3000,
};
