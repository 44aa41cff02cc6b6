import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { workspace } from "../support/cli.js";
import { randomMarket, wideCsv } from "../support/markets.js";

it("takes the tour in an empty folder, and ends with commands that work on one's own prices", () => {
  const { run, path, write } = workspace();
  const { status, stdout, stderr } = run("demo");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/synthetic.*pick.*sweep.*backtest.*coplex-demo\.html.*coplex app\n$/s);
  expect(readFileSync(path("coplex-demo.html"), "utf8").match(/<article/g)).toHaveLength(3);

  write("prices.csv", wideCsv(randomMarket()));
  const commands = [...stdout.matchAll(/^ +(?:npx )?coplex (.*)$/gm)].map(
    ([, words]) => run(...words.split(" ")).status,
  );
  expect(commands).toEqual([0, 0]);
});

it("can be run again, is out of sample, and leaves the default dataset alone", () => {
  const { json, write } = workspace();
  json("import", write("prices.csv", wideCsv(randomMarket())));
  const [first, second] = [json("demo"), json("demo", "--out", "again.html")];
  expect(second).toMatchObject({ path: "again.html", dataset: "sample", backtest: { inSample: false } });
  expect(second.portfolio.holdings).toEqual(first.portfolio.holdings);
  expect(second.warnings).toEqual([expect.stringContaining("synthetic")]);
  expect(json("pick").dataset).toBe("default");
});
