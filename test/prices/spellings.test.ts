import { expect, it } from "vitest";
import { pickPortfolio } from "../../src/portfolio/pick.js";
import { mergePrices } from "../../src/prices/merge.js";
import { lines, read, tableOf } from "./support.js";

it.each([
  ["aaa", "AAA"],
  ["MÜ", "MU\u0308"],
  ["７２０３", "7203"],
  ["A\u200bB", "AB"],
])("warns of the tickers %s and %s, in one file or in two imports", async (a, b) => {
  const warned = [{ code: "lookalike-tickers", tickers: [a, b].sort() }];
  expect(
    (await read(lines("date,ticker,close", `2024-01-16,${a},10.5`, `2024-01-17,${b},10.6`))).notices,
  ).toMatchObject(warned);
  expect(mergePrices(tableOf({ [a]: [1] }), tableOf({ [b]: [1] })).notices).toMatchObject(warned);
});

it("counts sectors as one that differ only in case, spacing or Unicode form", async () => {
  const rising = (period) => Array.from({ length: 80 }, (_, t) => 100 + t + Math.sin(t * period));
  const table = tableOf({ A: rising(1), B: rising(2), C: rising(3), D: rising(4) });
  const sectors = { A: "Énergie", B: "E\u0301NERGIE ", C: "Real Estate", D: "real\u00a0estate" };
  const { holdings } = await pickPortfolio(table, { theta: 0.9, sectors, maxPerSector: 1 });
  expect(holdings.map(({ sector }) => sector).sort()).toEqual(["Real Estate", "Énergie"]);
});
