import { expect, it } from "vitest";
import { lines, weekdays } from "../prices/support.js";
import { workspace } from "../support/cli.js";

const space = workspace();
const rows = weekdays(12).map((date, t) => [date, 10 + t, t === 5 ? 900 : 50 - t, t === 7 ? "" : 30 + (t % 3)].join());
space.json("import", space.write("in.csv", lines("Date,FINE,TICK,GAP", rows)));

it("lists the findings, worst first, as text and as JSON", () => {
  expect(space.json("check").findings).toEqual([
    {
      ticker: "TICK",
      date: "2021-01-11",
      kind: "bad-tick",
      detail: "46 to 900 (×19.6), undone within two days",
      severity: "warning",
      size: Math.log(900 / 46),
    },
    { ticker: "GAP", date: "2021-01-13", kind: "gap", detail: "no price on 1 date", severity: "info", size: 0 },
  ]);
  expect(space.run("check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/TICK +2021-01-11 +bad-tick.*2 findings in 2 of 3 stocks/s),
  });
});

it("narrows them by ticker, date and kind", () => {
  expect(space.run("check", "--ticker", "FINE").stdout).toBe("Nothing was found in 1 stock.\n");
  expect(space.json("check", "--from", "2021-01-12").findings).toMatchObject([{ ticker: "GAP" }]);
  expect(space.json("check", "--kind", "bad-tick").findings).toMatchObject([{ ticker: "TICK" }]);
  expect(space.run("check", "--kind", "odd").status).toBe(2);
});
