import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { parseNumbers } from "../../src/core/option-text.js";
import { workspace } from "../support/cli.js";
import { randomMarket, sectorsOf, seriesByTicker, tableOf, unstamped, wideCsv } from "../support/markets.js";

const table = randomMarket({ stocks: 16, days: 400 });
const folder = workspace();
const words = (line) => line.split(" ");
const json = (line) => folder.json(...words(line));
const made = {};

beforeAll(() => {
  folder.write("prices.csv", wideCsv(table));
  folder.write("falling.csv", wideCsv(randomMarket({ stocks: 4, days: 80, drift: -0.03 })));
  folder.write("index.csv", wideCsv(tableOf({ INDEX: seriesByTicker(table).S003 })));
  folder.write("sectors.csv", ["ticker,sector", ...Object.entries(sectorsOf(table))].join("\n"));
  folder.write("mine.csv", "S000,0.6\nS001,0.4\n");
  folder.write("empty.csv", "");
  folder.write("undated.csv", "A,B\n1.5,2.5\n1.6,2.4\n");
  made.pick = json(
    "pick prices.csv --lookback 6m --to 2020-12-31 --name best --sectors sectors.csv --max-per-sector 2 --no-screens",
  );
  made.add = json("add mine mine.csv --as-of 2020-12-31");
  made.backtest = json("backtest best mine --benchmark index.csv --rebalance monthly");
  made.sweep = json("sweep --theta 0.2:0.4:0.1 -k 1,2 --exclude S002");
  made.cell = json("pick --from-study 4 --theta 0.3 -k 2");
  made.walk = json("walk-forward --lookback 6m --max-holdings 4 --draws 2 --benchmark S005");
  made.tested = json("sweep --walk-forward --to 2021-05-30 --lookback 6m --density 0.4,0.6 -k 2");
});

it("has the public JSON keys", () => {
  const has = (value, keys) => expect(Object.keys(value)).toEqual(expect.arrayContaining(words(keys)));
  has(made.pick, "id name window theta k objective upperBound optimal holdings excluded warnings");
  has(made.pick.holdings[0], "ticker score weight");
  has(made.add, "id name holdings");
  has(made.sweep.cells[0], "theta k objective size tickers");
  has(made.backtest, "id inSample metrics equity");
  has(
    made.backtest.metrics,
    "totalReturn cagr volatility sharpe sortino maxDrawdown calmar var95 cvar95 alpha beta turnover",
  );
  has(made.walk.rebalances[0], "date theta tickers");
  for (const run of [made.walk, ...Object.values(made.walk.baselines)]) has(run.metrics, "sharpe meanCorrelation");
  has(made.walk.baselines, "equalWeight topScore random");
  has(json("graph"), "theta vertices edges density");
  has(json("orders best --cash 10000"), "orders fees cashLeft");
  expect(json("explain best S000").held).toBe(made.pick.holdings.some(({ ticker }) => ticker === "S000"));
  expect(made.cell.objective).toBe(made.sweep.cells[3].objective);
});

it.each(["pick", "add", "backtest", "sweep", "cell", "walk", "tested"])(
  "shows, exports and reproduces the %s",
  (what) => {
    const item = made[what];
    expect(json(`show ${item.name}`)).toEqual(item);
    expect(json(`export ${item.id}`)).toEqual(item);
    const rows = item.holdings ?? item.cells ?? item.equity;
    expect(folder.run("export", item.name).stdout.trimEnd().split("\n")).toHaveLength(rows.length + 1);

    const { stdout } = folder.run("show", item.name);
    expect(stdout).not.toMatch(/undefined|NaN|\[object/);
    const again = json(stdout.trimEnd().split("\n").at(-1).replace("coplex ", ""));
    expect({ ...unstamped(again), options: null }).toEqual({ ...unstamped(item), options: null });
    expect(json(`delete ${again.id}`).id).toBe(again.id);
  },
);

it("marks an in-sample backtest wherever it is shown", () => {
  const { id } = json("backtest best --from 2020-06-01");
  for (const line of [`show ${id}`, "list"]) expect(folder.run(...words(line)).stdout).toMatch(/in-sample/);
  expect(folder.run("export", String(id)).stdout).toMatch(/^date,value,inSample\n.*,true\n/);
});

it("writes a graph in each format", () => {
  for (const [name, edge] of [
    ["g.clq", /^e /gm],
    ["g.graphml", /<edge /g],
    ["g.csv", /^S\d+,S\d+/gm],
  ]) {
    const { edges } = json(`graph --density 0.25 --out ${name}`);
    expect([edges, readFileSync(folder.path(name), "utf8").match(edge).length]).toEqual([30, 30]);
  }
});

describe("bad input", () => {
  it.each([
    ["pick missing.csv", /missing.csv/],
    ["pick empty.csv", /empty/],
    ["import undated.csv", /date/],
    ["pick prices.csv --theta 1", /--theta cannot be 1/],
    ["pick --theta abc", /plain number/],
    ["pick -k 0", /-k cannot be 0/],
    ["pick -k 1.5", /whole number/],
    ["pick --threads 0", /--threads/],
    ["pick prices.csv --from 2030-01-01", /0 trading days/],
    ["pick --to 2020-02-30", /not a date/],
    ["pick --lookback 1w", /1y, 6m or 252d/],
    ["pick --from 2020-01-01 --lookback 1y", /Give one/],
    ["pick falling.csv --min-price 1e9", /No stock is eligible/],
    ["pick falling.csv", /positive score/],
    ["pick index.csv --dataset prices --score equal", /already holds other prices/],
    ["pick --name best", /taken/],
    ["pick --dataset other", /The datasets are: prices/],
    ["pick --from-study 4 --theta 0.3 -k 2 --max-holdings 3", /cannot go with --from-study/],
    ["pick --from-study best", /not a sweep/],
    ["pick --nonsense", /unknown option/],
    ["sweep --queu=redis://:hidden@127.0.0.1", /redis:..…@/],
    ["pick --price-column Close", /reads no file/],
    ["graph --out g.png", /--format/],
    ["graph --out nowhere/g.csv", /Cannot write/],
    ["export best --out coplex.db", /the database itself/],
    ["show 999", /coplex list/],
    ["delete", /one thing/],
    ["orders best --cash -5", /--cash/],
    ["orders 4 --cash 5", /not a portfolio/],
    ["backtest 5", /walk-forward/],
    ["backtest best --risk-free 4", /0.04/],
    ["backtest best --benchmark nope.csv", /no benchmark file/],
    ["sweep --theta 0.5:0.1:0.1", /from:to:step/],
    ["sweep --resume 4 -k 3", /cannot go with --resume/],
    ["walk-forward --resume 4", /is a sweep/],
    ["walk-forward --every daily", /monthly, quarterly, yearly/],
    ["add other missing.csv --as-of 2020-12-31", /missing.csv/],
  ])("%s", (line, message) => {
    const before = readFileSync(folder.path("coplex.db"));
    const { status, stdout, stderr } = folder.run(...words(line));
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^error: .*\n {7}\S/);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(readFileSync(folder.path("coplex.db")).equals(before)).toBe(true);
  });

  it("that shows only on a thread, in the middle of a study, is refused all the same", () => {
    const before = json("list");
    for (const threads of [1, 2, 3]) {
      const { status, stderr } = folder.run(
        ...words(
          `walk-forward --lookback 2m --every monthly --include S000,S004 --theta -0.9 -k 1 --threads ${threads}`,
        ),
      );
      expect({ status, stderr }).toEqual({
        status: 2,
        stderr: expect.stringMatching(/^error: --include names stocks that move/),
      });
    }
    expect(json("list")).toEqual(before);
  });

  it("creates no database", () => {
    const fresh = workspace();
    expect([["pick"], ["pick", folder.path("falling.csv")], ["list"]].map((args) => fresh.run(...args).status)).toEqual(
      [2, 2, 0],
    );
    expect(readdirSync(fresh.folder)).toEqual([]);
  });
});

it("finds the database by --db, then COPLEX_DB", () => {
  const fresh = workspace();
  const env = { COPLEX_DB: "env.db" };
  fresh.runWith({ env }, "import", folder.path("prices.csv"));
  fresh.runWith({ env }, "--db", "flag.db", "import", folder.path("prices.csv"));
  expect(readdirSync(fresh.folder).sort()).toEqual(["env.db", "flag.db"]);
});

it("gives one portfolio in every time zone and on any number of threads", () => {
  const [east, west] = [
    ["Pacific/Kiritimati", "1"],
    ["America/Los_Angeles", "3"],
  ].map(([TZ, threads]) =>
    unstamped(
      JSON.parse(
        folder.runWith({ env: { TZ } }, ...words(`pick prices.csv --lookback 6m --json --threads ${threads}`)).stdout,
      ),
    ),
  );
  expect(east).toEqual(west);
});

it("keeps names from steering the terminal", () => {
  expect(folder.run("pick", "--name", "red\x1b[31m").stdout).toContain('"red\\x1b[31m"');
});

it("stores the best so far on Ctrl-C, marked as interrupted", async () => {
  const fresh = workspace();
  fresh.json("import", fresh.write("prices.csv", wideCsv(randomMarket({ stocks: 300, days: 60 }))));
  // A Ctrl-C that comes before the search has begun stores nothing, so a slow machine gets a later one.
  for (let wait = 1000; fresh.json("list").length === 0 && wait < 20_000; wait *= 2) {
    const { child, ended } = fresh.start("pick", "--time-limit", "600", "-k", "3", "--algorithm", "grasp");
    await sleep(wait);
    child.kill("SIGINT");
    await ended;
  }
  expect(fresh.json("show", "1")).toMatchObject({
    interrupted: true,
    optimal: false,
    warnings: expect.arrayContaining([expect.stringMatching(/interrupted/)]),
  });
});

it("has an example in every command's help", () => {
  const commands = [
    ...folder
      .run("--help")
      .stdout.split("Commands:")[1]
      .split("\n\n")[0]
      .matchAll(/^ {2}([a-z-]+)/gm),
  ].map(([, name]) => name);
  expect(commands.length).toBeGreaterThan(18);
  for (const name of commands.filter((each) => each !== "help")) {
    expect(folder.run(name, "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(`Examples?:\\n {2}coplex ${name}`),
    });
  }
});

it("reads lists and ranges without floating-point dust", () => {
  expect(parseNumbers("0.1:0.5:0.05")).toEqual([0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5]);
  expect(parseNumbers("1:3,5,-0.3:0:0.1")).toEqual([1, 2, 3, 5, -0.3, -0.2, -0.1, 0]);
  expect(() => parseNumbers("0.1:0.5")).toThrow(/from:to:step/);
});
