import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { lines } from "../prices/support.js";
import { workspace } from "../support/cli.js";

const space = workspace();
const header = `Date,NA,005930,=1+1,"Acme, ""The"" Inc",'quoted`;
space.json(
  "import",
  space.write("in.csv", lines(header, "2021-01-14,0.1,71500,1e-7,-1,24.347171783447266", "2021-01-15,,72000,2,3,4")),
);

it("prints CSV that keeps formulas as text and imports back to the same prices", () => {
  const { stdout } = space.run("prices");
  expect(stdout).toContain("2021-01-14,'=1+1,1e-7\n");
  space.run("prices", "--out", "out.csv");
  expect(readFileSync(space.path("out.csv"), "utf8")).toBe(stdout);
  const other = workspace();
  other.json("import", space.path("out.csv"));
  expect(other.json("prices").prices).toEqual(space.json("prices").prices);
  expect(space.json("prices").prices).toHaveLength(9);
});

it("keeps to the tickers and dates asked for", () => {
  expect(space.run("prices", "--ticker", "NA,005930", "--to", "2021-01-14").stdout).toBe(
    lines("date,ticker,price", "2021-01-14,005930,71500", "2021-01-14,NA,0.1"),
  );
  expect(space.json("prices", "--ticker", 'Acme, "The" Inc', "--from", "2021-01-15").prices).toMatchObject([
    { price: 3 },
  ]);
});

it.each([
  [["--ticker", "na"], /no ticker "na".*\n.*It has NA/],
  [["--from", "2022-01-01"], /no prices from 2022-01-01/],
  [["--to", "soon"], /"soon" is not a date/],
  [["--dataset", "other"], /no dataset "other"/],
])("refuses %j", (args, message) => {
  expect(space.run("prices", ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
