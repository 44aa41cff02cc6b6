import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { beforeAll, describe, expect, it } from "vitest";
import { Uploads } from "../../src/app/uploads.js";
import { SAMPLE } from "../../src/market/sample.js";
import { LIMITS } from "../../src/prices/limits.js";
import { workspace } from "../support/cli.js";
import { startApp, until } from "./support.js";

const folder = workspace();
let app;
beforeAll(async () => {
  folder.json("import", SAMPLE.prices);
  app = await startApp(folder);
  await app.call("pick", { lookback: "1y", to: "2022-12-30", maxHoldings: 4, name: "held" });
});

const uploaded = () => readdirSync(app.temporary, { recursive: true }).filter((path) => path.endsWith(".csv"));

describe("who may ask", () => {
  it("prints its address alone, with a long token", () => {
    expect(app.output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{48}\n$/);
  });

  it.runIf(process.platform === "linux")("listens on loopback and nowhere else", () => {
    const port = Number(app.url.port).toString(16).toUpperCase().padStart(4, "0");
    const sockets = ["/proc/net/tcp", "/proc/net/tcp6"].filter(existsSync).map((path) => readFileSync(path, "utf8"));
    const listening = sockets.join().matchAll(new RegExp(`(\\w+):${port} \\w+:0000 0A`, "g"));
    expect([...listening].map(([, address]) => address)).toEqual(["0100007F"]);
  });

  it.each([
    "POST list",
    "POST view/contents",
    "POST report/file",
    "POST uploads?name=a.csv",
    "DELETE uploads/1",
    "GET jobs",
    "POST jobs/sweep",
    "DELETE jobs/1",
  ])("needs the token for %s", async (route) => {
    const [method, path] = route.split(" ");
    const token = app.url.searchParams.get("token");
    for (const Authorization of ["", token, `Bearer ${token.slice(1)}`, `Bearer ${token}0`]) {
      const { status, json } = await app.send(`/api/${path}`, undefined, { method, headers: { Authorization } });
      expect([status, json.error.code]).toEqual([401, "bad-token"]);
    }
  });

  it("refuses a foreign Host or Origin, even with the token", async () => {
    const { port, origin } = app.url;
    const statusWith = async (headers, path = "/api/list", method = "POST") =>
      (await app.send(path, undefined, { method, headers: { ...app.headers, ...headers } })).status;
    for (const Host of ["other.test", `other.test:${port}`, `127.0.0.1.other.test:${port}`, "127.0.0.1:1"]) {
      expect([await statusWith({ Host }), await statusWith({ Host }, "/", "GET")], Host).toEqual([403, 403]);
    }
    for (const Origin of ["http://other.test", "null", "http://127.0.0.1:1", `${origin}.other.test`]) {
      expect([await statusWith({ Origin }), await statusWith({ Origin }, "/api/list", "OPTIONS")]).toEqual([403, 403]);
    }
    expect(await statusWith({ Origin: origin })).toBe(200);
    expect(await statusWith({ Host: `localhost:${port}`, Origin: `http://localhost:${port}` })).toBe(200);
  });

  it("allows the page only its own files, and gives no token away", async () => {
    const get = (path) => app.send(path, undefined, { method: "GET", headers: {} });
    const { status, headers, text } = await get("/");
    const sources = headers["content-security-policy"].split("; ").map((rule) => rule.split(/ (.*)/)[1]);
    expect([status, new Set(sources)]).toEqual([200, new Set(["'none'", "'self'"])]);
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
    expect(text).not.toContain(app.url.searchParams.get("token"));
    expect((await get("/open?ticket=guess")).headers.location).toBe("/");
    for (const path of ["/coplex.db", "/%2e%2e/package.json", "/static/main.js"])
      expect((await get(path)).status).toBe(404);
  });
});

describe("no route takes a path", () => {
  const secret = folder.write("private.csv", "SYN-TEC0,HUSH\n");

  it("in any option of any command", async () => {
    const needs = { portfolio: "held", id: "held", ticker: "SYN-TEC0", name: "new" };
    const { lists: _, ...controls } = await app.call("view/controls");
    const { COMMANDS } = await import("../../dist/app/worker/commands.js");
    let tried = 0;
    for (const [command, table] of Object.entries(controls)) {
      const given = Object.fromEntries((COMMANDS[command].arguments ?? []).map((name) => [name, needs[name]]));
      for (const [name, { type, placeholder }] of Object.entries(table)) {
        if (!["text", "texts", "tickers", "file"].includes(type) || /^(name|id|portfolio)$/.test(placeholder)) continue;
        const error = await app.refusal(command, {
          ...given,
          [name]: /^(texts|tickers)$/.test(type) ? [secret] : secret,
        });
        expect([error.option, error.message], command).toEqual([name, expect.stringContaining("takes no path")]);
        tried++;
      }
    }
    expect(tried).toBeGreaterThan(50);
  });

  it("nor one that leads from the working folder, or from its own", async () => {
    for (const path of ["private.csv", "../../../../private.csv", "a/../../x", "-", "~/x"]) {
      for (const options of [{ sectors: path }, { include: [path] }, { paths: [path] }, { sectorsFile: path }]) {
        expect((await app.refusal("pick", { ...options, save: false })).message).not.toContain("HUSH");
      }
      await app.refusal("backtest", { portfolio: "held", benchmark: path });
      await app.refusal("import", { upload: path });
      await app.refusal("import", { upload: await app.upload({ "a.txt": "Date,A\n2020-01-02,1\n" }), volume: path });
    }
    expect((await app.refusal("import", { upload: ".." })).code).toBe("not-found");
  });

  it("and none writes where it is told to", async () => {
    const out = folder.path("written.csv");
    for (const route of ["export", "report", "export/file"]) {
      expect((await app.refusal(route, { id: "held", out })).option).toBe("out");
    }
    for (const route of ["prices", "graph"]) expect((await app.refusal(route, { out })).option).toBe("out");
    for (const name of [out, "../written.csv", "a/../../written.csv", "a\\b.csv", "", "."]) {
      expect((await app.refusal(`uploads?${new URLSearchParams({ name })}`, "x")).message).toMatch(/plain name/);
    }
    expect([existsSync(out), uploaded()]).toEqual([false, []]);
  });

  it("or reaches another server", async () => {
    let connections = 0;
    const queue = createServer((socket) => socket.destroy(void connections++)).listen(0, "127.0.0.1");
    await once(queue, "listening");
    const error = await app.refusal("sweep", { queue: `redis://127.0.0.1:${queue.address().port}` });
    queue.close();
    expect([error.option, connections]).toEqual(["queue", 0]);
  });
});

describe("an upload", () => {
  const text = "Date,AAA\n2020-01-02,1\n2020-01-03,2\n";

  it("that breaks off leaves nothing, of itself or of the folder that it was in", async () => {
    const upload = await app.upload({ "folder/first.csv": text });
    const headers = { ...app.headers, "Content-Length": 10_000 };
    const { sent } = app.begin(`/api/uploads?name=folder/second.csv&upload=${upload}`, { headers });
    sent.write(text);
    // It is on the disk before its end has been sent.
    await until(() => uploaded().length === 2);
    sent.destroy();
    await until(() => uploaded().length === 0);
    expect((await app.refusal("import", { upload, dataset: "broken" })).code).toBe("not-found");
    expect(await app.call("list", { datasets: true })).toMatchObject([{ name: "default", revision: 1 }]);
  });

  it("is refused at once if it says that it is over the limit", async () => {
    const headers = { ...app.headers, "Content-Length": LIMITS.fileBytes + 1 };
    const { sent, answer } = app.begin("/api/uploads?name=huge.csv", { headers });
    sent.write(text);
    expect(await answer).toMatchObject({ status: 400, json: { error: { code: "too-large" } } });
    sent.destroy();
  });

  it("is cut off at the limit if it does not say", async () => {
    let sent = 0;
    async function* content() {
      while (++sent) yield new Uint8Array(2 ** 18);
    }
    const uploads = new Uploads(folder.path("uploads"), 2 ** 20);
    await expect(uploads.receive({ name: "a.csv", bytes: 0, content: content() })).rejects.toThrow(/limit of 1 MiB/);
    expect([sent, readdirSync(folder.path("uploads"))]).toEqual([5, []]);
  });

  it("cannot hold two files of one name", async () => {
    const upload = await app.upload({ "a.csv": text });
    expect((await app.refusal(`uploads?name=a.csv&upload=${upload}`, text)).message).toMatch(/Two of the files/);
  });
});
