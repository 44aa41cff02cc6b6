import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { COMMANDS, loadCommand } from "../../src/cli/commands.js";
import { workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf, wideCsv } from "../support/markets.js";
import { describeWithReference, referencePath } from "../support/reference.js";

const market = randomMarket({ stocks: 8, days: 120 });
const inPence = tableOf({ S000: [...seriesByTicker(market).S000.slice(-4), 50].map((price) => 100 * price) }, [
  ...market.dates.slice(-4),
  "2020-06-17",
]);

describeWithReference("a file in pence", () => {
  const [good, bad] = ["undo-good.csv", "undo-bad-pence.csv"].map((name) => referencePath("cases", name));

  it.each([[["undo"]], [["import", good, "--replace"]]])("is taken back by %j", (mend) => {
    const { json } = workspace();
    for (const command of [["import", good], ["pick"], ["import", bad], mend]) json(...command);
    expect(json("prices", "--ticker", "AAA").prices.at(-1).price).toBe(130.28);
    expect(json("show", "1").pricesChanged).toBeUndefined();
  });
});

it("says in a dry run what would change, and stores nothing", () => {
  const { run, json, write, path } = workspace();
  const [good, bad] = [write("good.csv", wideCsv(market)), write("bad.csv", wideCsv(inPence))];
  expect(json("import", good, "--dry-run")).toMatchObject({ dryRun: true, revision: null, tickers: 8, changes: null });
  expect(existsSync(path("coplex.db"))).toBe(false);
  expect(run("import", good).stdout).toMatch(/without traded value.*This is revision 1/s);
  const before = readFileSync(path("coplex.db"));
  expect(run("import", bad, "--dry-run").stdout).toMatch(
    /Dates added +1: 2020-06-17.*1 added, 120 changed.*rescaled +1: S000 \(×100\).*revision 1 is still current/s,
  );
  const tried = json("import", bad, "--replace", "--dry-run");
  expect(tried.changes).toEqual({
    tickers: { added: [], changed: ["S000"], lost: market.tickers.slice(1) },
    dates: { added: ["2020-06-17"], lost: market.dates.slice(0, -4) },
    prices: { added: 1, changed: 4, lost: 8 * 120 - 4 },
    tradedValues: { added: 0, changed: 0, lost: 0 },
  });
  expect(readFileSync(path("coplex.db")).equals(before)).toBe(true);
  expect(json("import", bad, "--replace")).toEqual({ ...tried, dryRun: false, revision: 2 });
  expect(run("undo").stdout).toMatch(/Stocks added +7.*Took back revision 2.*Revision 1 is current/s);
});

describe("after other prices are imported", () => {
  const { run, json, write } = workspace();
  json("import", write("good.csv", wideCsv(market)));
  const made = [
    json("pick", "--to", "2020-04-30", "--name", "picked"),
    json("backtest", "picked"),
    json("sweep", "--theta", "0.3", "-k", "1", "--name", "swept"),
    json("walk-forward", "--lookback", "2m", "--every", "monthly", "--draws", "1"),
  ];
  const explained = json("explain", "picked", "S001");
  const ordered = json("orders", "picked", "--cash", "10000");
  json("import", write("other.csv", wideCsv(randomMarket({ stocks: 8, days: 120, seed: 2 }))));

  it.each(made)("the command that show gives makes the $kind again", (result) => {
    const words = run("show", result.name).stdout.trim().split("\n").at(-1).split(" ").slice(1);
    const figures = ({ revision, fingerprint, holdings, metrics, cells }) => ({
      revision,
      fingerprint,
      holdings,
      metrics,
      cells,
    });
    expect(figures(json(...words))).toEqual(figures(result));
  });

  it("explain, report and pick --from-study use the result's own revision", () => {
    const warnings = [expect.stringContaining("changed since revision 1"), ...explained.warnings];
    expect(json("explain", "picked", "S001")).toEqual({ ...explained, warnings, notices: expect.any(Array) });
    const page = run("report", "picked", "--out", "-").stdout;
    expect(page).toContain("--revision");
    expect(page).not.toMatch(/today(&#39;|')s prices/);
    expect(json("pick", "--from-study", "swept")).toMatchObject({ revision: 1, objective: made[2].cells[0].objective });
  });

  it("backtest and orders use the current one, unless told", () => {
    expect(json("backtest", "picked").revision).toBe(2);
    expect(json("orders", "picked", "--cash", "10000").orders).not.toEqual(ordered.orders);
    expect(json("orders", "picked", "--cash", "10000", "--revision", "1")).toEqual(ordered);
  });

  it.each([
    ["prices"],
    ["check"],
    ["graph"],
    ["pick"],
    ["add", "own", write("own.csv", "S000\nS001\n"), "--as-of", "2020-04-30"],
  ])("%s refuses a revision that is not kept", (...command) => {
    expect(run(...command, "--revision", "7")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no revision 7.*2, 1/s),
    });
  });

  it("a pick from a file takes no revision", () => {
    expect(run("pick", "good.csv", "--revision", "1")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cannot go with"),
    });
  });
});

it("every command that reads a dataset takes a revision", async () => {
  const without = [];
  for (const name of Object.keys(COMMANDS)) {
    const { options = {} } = await loadCommand(name);
    if (options.dataset && !options.revision) without.push(name);
  }
  expect(without).toEqual(["import", "undo", "delete"]);
});
