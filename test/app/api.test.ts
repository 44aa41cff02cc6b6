import { copyFileSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { COMMANDS, loadCommand } from "../../src/cli/commands.js";
import { SAMPLE } from "../../src/market/sample.js";
import { workspace } from "../support/cli.js";
import { unstamped } from "../support/markets.js";
import { ENDLESS_SWEEP, startApp, until } from "./support.js";

const sample = (name) => readFileSync(SAMPLE[name], "utf8");

describe("on one database", () => {
  const folder = workspace();
  const database = () => readFileSync(folder.path("coplex.db"));
  let app;
  beforeAll(async () => {
    app = await startApp(folder);
  });

  it("shows what an upload would store, creating nothing, and then stores it as the command does", async () => {
    const upload = await app.upload({ "prices.csv": sample("prices") });
    copyFileSync(SAMPLE.prices, folder.path("prices.csv"));
    expect(await app.call("import", { upload, dryRun: true })).toEqual(
      folder.json("import", "prices.csv", "--dry-run"),
    );
    expect(await app.call("import", { upload, save: false })).toMatchObject({ tickers: 100 });
    expect(existsSync(folder.path("coplex.db"))).toBe(false);
    expect(await app.call("import", { upload })).toMatchObject({ revision: 1, files: [{ path: "prices.csv" }] });
  });

  it("takes every command that has a result, with the command's own options", async () => {
    const { lists: _, ...controls } = await app.call("view/controls");
    expect(
      Object.keys(COMMANDS)
        .filter((name) => !(name in controls))
        .sort(),
    ).toEqual(["app", "demo", "worker"]);
    for (const [name, table] of Object.entries(controls)) {
      const { options = {} } = await loadCommand(name);
      const flags = Object.keys(options).filter((option) => !options[option].hidden && !/^(out|queue)$/.test(option));
      expect(Object.keys(table), name).toEqual(flags);
    }
    expect((await app.send("/api/constructor", {})).status).toBe(404);
  });

  it("picks what the command picks, whatever it has kept from earlier picks", async () => {
    copyFileSync(SAMPLE.sectors, folder.path("sectors.csv"));
    const upload = await app.upload({ "sectors.csv": sample("sectors") });
    expect(await app.call("view/add-list", { option: "sectors", upload })).toMatchObject({ summary: "100 stocks" });
    const base = { goal: "growth", holdings: 10, save: false };
    for (const move of [{}, { theta: 0.5 }, { lookback: "2y" }, { k: 2 }]) await app.call("pick", { ...base, ...move });
    for (const [move, flags] of [
      [{ theta: 0.4 }, "--theta 0.4"],
      [{ correlation: "spearman", to: "2022-06-30" }, "--correlation spearman --to 2022-06-30"],
      [
        { sectors: "sectors.csv", maxPerSector: 2, include: ["SYN-TEC1"] },
        "--sectors sectors.csv --max-per-sector 2 --include SYN-TEC1",
      ],
    ]) {
      const picked = await app.call("pick", { ...base, ...move });
      const typed = folder.json(...`pick --goal growth --holdings 10 ${flags}`.split(" "));
      expect([picked.id, unstamped(picked)]).toEqual([null, unstamped(typed)]);
      expect(await app.call("view/live-explain", { ...base, ...move, stock: "syn.tec2" })).toMatchObject({
        summary: folder.json("explain", typed.name, "SYN-TEC2").summary,
      });
    }
  });

  it("picks a stored portfolio again from its own record of a list", async () => {
    const stored = await app.call("show", { id: 3 });
    await app.call("view/delete-list", { name: "sectors.csv" });
    const options = { goal: "growth", holdings: 10, maxPerSector: 2, include: ["SYN-TEC1"], save: false };
    expect((await app.refusal("pick", { ...options, sectors: "sectors.csv" })).option).toBe("sectors");
    expect(unstamped(await app.call("pick", { ...options, sectors: "result:3" }))).toEqual(unstamped(stored));
  });

  it("stores nothing under save: false, whatever the command", async () => {
    const before = database();
    expect((await app.call("sweep", { lookback: "1y", theta: [0.3], k: [1, 2], save: false })).cells).toHaveLength(2);
    expect(await app.call("backtest", { portfolio: 2, benchmark: "SYN-TEC0", save: false })).toMatchObject({
      id: null,
    });
    expect(await app.call("delete", { id: 1, save: false })).toMatchObject({ id: 1 });
    expect(database().equals(before)).toBe(true);
  });

  it("gives the files that the commands write", async () => {
    expect((await app.send("/api/export/file", { id: 1 })).text).toBe(folder.run("export", "1").stdout);
    expect((await app.send("/api/report/file", { id: 1 })).text).toBe((await app.call("report", { id: 1 })).html);
    const scope = { ticker: ["SYN-TEC0"], from: "2024-12-01" };
    expect(await app.call("prices", scope)).toEqual(
      folder.json("prices", "--ticker", "SYN-TEC0", "--from", scope.from),
    );
  });

  it("answers bad input with its code, cause, fix and option", async () => {
    expect(await app.refusal("pick", { theta: 2 })).toMatchObject({
      code: "invalid-option",
      message: expect.stringContaining("`theta` cannot be 2."),
      fix: expect.stringContaining("below 1"),
      option: "theta",
    });
    expect(await app.refusal("pick", { max_holdings: 3 })).toMatchObject({ code: "unknown-option" });
    expect(await app.refusal("orders", { cash: 1 })).toMatchObject({ code: "missing-option", option: "portfolio" });
    expect(await app.refusal("show", { id: {} })).toMatchObject({ code: "invalid-option", option: "id" });
    expect(await app.refusal("pick", { save: "no" })).toMatchObject({ option: "save" });
    for (const body of ["{", "[]", "null"]) expect((await app.refusal("list", body)).message).toMatch(/JSON object/);
  });

  it("drops a request whose caller has gone, and answers the next", async () => {
    const before = await app.call("list");
    for (const save of [false, true]) {
      const { sent } = app.begin("/api/pick", { headers: { ...app.headers, Accept: "application/x-ndjson" } });
      const searching = new Promise((resolve) =>
        sent.on("socket", (socket) => socket.on("data", (data) => /searching/.test(data) && resolve())),
      );
      sent.end(JSON.stringify({ algorithm: "grasp", iterations: 1e12, theta: 0.3, save }));
      await searching;
      sent.destroy();
      expect((await app.call("pick", { maxHoldings: 3, save: false })).holdings).toHaveLength(3);
    }
    await until(() => !readdirSync(app.temporary, { recursive: true }).some((path) => path.includes("request-")));
    expect(await app.call("list")).toEqual(before);
  });

  it("uses the prices that a command has written meanwhile, and not those that it kept", async () => {
    const pick = () => app.call("pick", { maxHoldings: 5, save: false });
    const before = await pick();
    folder.json("import", SAMPLE.extras);
    const after = await pick();
    expect([before.revision, after.revision]).toEqual([1, 2]);
    expect(unstamped(after)).toEqual(unstamped(folder.json("pick", "--max-holdings", "5")));

    // A dataset of the same name and revision, with other prices.
    const other = () => app.call("pick", { dataset: "other", score: "equal", save: false });
    folder.json("import", SAMPLE.extras, "--dataset", "other");
    const first = await other();
    folder.json("delete", "--dataset", "other");
    folder.json("import", SAMPLE.prices, "--dataset", "other");
    expect((await other()).universe.stocks).toBeGreaterThan(10 * first.universe.stocks);
  });

  it("refuses a port that is in use", () => {
    const { status, stderr } = folder.run("app", "--no-open", "--port", app.url.port);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/--port \d+ is in use/)]);
  });

  it("cancels and resumes a study, and at Ctrl-C leaves it resumable and no file behind", async () => {
    const jobOf = async ({ id }) => (await app.call("jobs", undefined, "GET")).find((job) => job.id === id);
    const job = await app.call("jobs/sweep", ENDLESS_SWEEP);
    const id = await until(async () => (await jobOf(job)).result);
    await app.call(`jobs/${job.id}`, undefined, "DELETE");
    await until(async () => (await jobOf(job)).state === "cancelled");
    const { stepsDone } = await app.call("show", { id });
    await app.call("jobs/sweep", { resume: id });
    await until(async () => (await app.call("show", { id })).stepsDone > stepsDone);

    expect(await app.stop()).toMatchObject({ status: 0 });
    expect([readdirSync(app.temporary), existsSync(folder.path("coplex.db-journal"))]).toEqual([[], false]);
    const halted = folder.json("show", String(id));
    expect([halted.unfinished, halted.stepsDone > stepsDone]).toEqual([true, true]);
  });
});
