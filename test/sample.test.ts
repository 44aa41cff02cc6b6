import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { generateSample } from "../data/generate.js";
import { backtestPortfolio, pickPortfolio, readPrices, SAMPLE } from "../src/index.js";

it("is what its generator makes, and under 1 MB, as are its extra files", () => {
  const files = generateSample();
  for (const [name, path] of Object.entries(SAMPLE))
    expect(readFileSync(path, "utf8") === files[`${name}.csv`], name).toBe(true);
  for (const names of [
    ["prices", "sectors", "index"],
    ["extras", "volume", "members"],
  ]) {
    expect(names.map((name) => files[`${name}.csv`]).join("").length).toBeLessThan(1e6);
  }
});

it("has a late listing and a delisting, and says that it is synthetic", async () => {
  const { table } = await readPrices(SAMPLE.prices);
  expect((await pickPortfolio(table)).excluded.map(({ ticker }) => ticker)).toEqual(["SYN-RET9", "SYN-TEC9"]);
  const portfolio = await pickPortfolio(table, { to: "2022-12-31", lookback: "1y", include: ["SYN-RET9"] });
  const backtest = backtestPortfolio(table, portfolio);
  expect(backtest.delisted).toEqual([{ ticker: "SYN-RET9", date: "2023-08-31" }]);
  for (const { warnings } of [portfolio, backtest]) expect(warnings[0]).toMatch(/synthetic/);
});

it("has twins and a takeover that a plain pick buys", async () => {
  const { table } = await readPrices([SAMPLE.prices, SAMPLE.extras]);
  const { holdings } = await pickPortfolio(table, { to: "2022-12-31", lookback: "1y", maxHoldings: 5 });
  expect(holdings.map(({ ticker }) => ticker)).toEqual(
    expect.arrayContaining(["SYN-TWIN-A", "SYN-TWIN-B", "SYN-BID1"]),
  );
});
