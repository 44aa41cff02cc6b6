import { expect, it } from "vitest";
import { importFiles, listPrices, openStore } from "../../src/index.js";
import { workspace } from "../support/cli.js";

it.each([{ returns: true }, { returnsUnit: "fraction" }])(
  "carries a second file of returns on from the first, with %j",
  async (options) => {
    const { write } = workspace();
    const store = openStore(":memory:");
    await importFiles(store, write("a.csv", "Date,AAA\n2024-01-02,0.1\n2024-01-03,0.1\n"), options);
    await importFiles(store, write("b.csv", "Date,AAA\n2024-01-04,-0.1\n2024-01-05,0.1\n"), options);
    const { prices } = await listPrices(store);
    expect(prices.map(({ price }) => price)).toEqual(
      [110, 121, 108.9, 119.79].map((price) => expect.closeTo(price, 9)),
    );
  },
);
