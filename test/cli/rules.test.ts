import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { SAMPLE } from "../../src/index.js";
import { workspace } from "../support/cli.js";
import { unstamped } from "../support/markets.js";

const { run, json, write, path } = workspace();
const held = ({ holdings }) => holdings.map(({ ticker }) => ticker);

beforeAll(() => {
  copyFileSync(SAMPLE.members, path("members.csv"));
  json("import", SAMPLE.prices, SAMPLE.extras, "--volume", SAMPLE.volume);
});

it("prints a goal in full, and the command that it gives makes the same portfolio", () => {
  const flags =
    "--goal calm --holdings 8 --allocation equal --no-skip-pinned --max-weight 20% --members members.csv --most-traded 50";
  const picked = json("pick", ...flags.split(" "), "--name", "calm");
  expect(picked.options).toMatchObject({ goal: "calm", maxWeight: 0.2, skipPinned: false, membersFile: "members.csv" });
  const { stdout } = run("show", "calm");
  expect(stdout).toMatch(
    /Goal calm: --lookback 1y --holdings 8 --no-skip-pinned --max-correlation 0.8 --allocation equal/,
  );
  const again = json(.../^coplex (.*)$/m.exec(stdout)[1].split(" "));
  expect({ ...unstamped(again), options: null }).toEqual({ ...unstamped(picked), options: null });
});

it("reads scores, and files of stocks to include or exclude", () => {
  write("scores.csv", "ticker,score\nSYN-TEC0,-1\nSYN-TEC1,2\nSYN-UTL0,-3\nSYN-UTL1,5\nSYN-FIN0,-2\nSYN-FIN1,4\n");
  write("never.txt", "SYN-UTL1\n");
  write("always.csv", "Ticker\nSYN-UTL0\n");
  const flags =
    "--lookback 1y --scores scores.csv --holdings 3 --theta 0.95 --exclude never.txt,SYN-FIN1 --include always.csv";
  const portfolio = json("pick", ...flags.split(" "));
  expect([held(portfolio), portfolio.objective]).toEqual([["SYN-TEC1", "SYN-TEC0", "SYN-UTL0"], -2]);
  expect(portfolio.options.exclude).toEqual(["SYN-UTL1", "SYN-FIN1"]);
});

it("says in one line that a pick with no window used all history", () => {
  const line = /^warning: No window was given, so this used all history since 2019-01-02\. Try --goal growth.*$/m;
  expect(run("pick", "--max-holdings", "3").stderr).toMatch(line);
  expect(run("pick", "--max-holdings", "3", "--lookback", "5y").stderr).not.toMatch(/all history/);
});

it.each([
  ["pick --holdings 30 --theta 0.05", /30 holdings do not fit at θ = 0.05.*Give --theta 0\.\d+, at which they fit/s],
  ["pick --goal growth --include SYN-TWIN-A,SYN-TWIN-B", /SYN-TWIN-A and SYN-TWIN-B.*--max-correlation 0.8/],
  ["walk-forward --goal growth --include SYN-TWIN-A,SYN-TWIN-B", /--max-correlation 0.8/],
  ["pick --exclude missing.csv", /no list file missing.csv/],
  ["walk-forward --members changes.csv", /changes.csv.*cannot say who/s],
  ["sweep --scores changes.csv", /changes.csv/],
])("refuses %s with the cause, and stores nothing", (command, cause) => {
  write("changes.csv", "date,add,remove\n2020-01-02,SYN-TEC0,SYN-TEC1\n2021-01-04,SYN-TEC1,SYN-TEC2\n");
  const before = readFileSync(path("coplex.db"));
  const { status, stderr } = run(...command.split(" "));
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  expect(readFileSync(path("coplex.db")).equals(before) && !existsSync(path("coplex.db-journal"))).toBe(true);
});
