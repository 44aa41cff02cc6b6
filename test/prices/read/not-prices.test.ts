import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/core/random.js";
import { lines, read, refusal, weekdays } from "../support.js";

const round = (value, digits = 2) => Number(value.toFixed(digits));
const returnsOf = (prices) => prices.map((price, t) => price / (prices[t - 1] ?? price) - 1);
/** Figures that vendors put beside a price. */
const FIGURES = {
  constant: (prices) => prices.map(() => 1500),
  earnings: (prices) => prices.map((_, t) => round(1.1 + 0.07 * Math.floor(t / 63))),
  marketValue: (prices) => prices.map((price, t) => round(price * (t < 20 ? 481.3 : 490.8), 1)),
  open: (prices, random) => prices.map((price, t) => round((prices[t - 1] ?? price) * (1 + 0.003 * random.normal()))),
  high: (prices, random) =>
    prices.map((price, t) => round(Math.max(price, prices[t - 1] ?? 0) * (1 + 0.004 * random.next()))),
  volume: (prices, random) => prices.map(() => Math.round(2e5 * Math.exp(0.6 * random.normal()))),
  millions: (prices, random) => prices.map(() => round(3 * Math.exp(0.6 * random.normal()))),
  returns: (prices) => returnsOf(prices).map((value) => round(value, 5)),
  percent: (prices) => returnsOf(prices).map((value) => `${round(100 * value)}%`),
  change: (prices) => prices.map((price, t) => round(price - (prices[t - 1] ?? price))),
  gross: (prices) => returnsOf(prices).map((value) => round(1 + value, 5)),
  cumulative: (prices) => prices.map((price) => round(price / prices[0] - 1, 4)),
};

function market(seed, stocks, days, { start, shared = 0.5 } = {}) {
  const random = new Random(seed);
  const dates = weekdays(days);
  const common = dates.map(() => random.normal());
  const walk = () => {
    let price = start ?? 20 + 200 * random.next();
    return common.map((move, t) => {
      if (t > 0) price *= Math.exp(0.015 * (Math.sqrt(shared) * move + Math.sqrt(1 - shared) * random.normal()));
      return round(price);
    });
  };
  return { random, dates, columns: stocks.map((name) => [name, walk()]) };
}
const wide = (dates, columns) =>
  lines(
    ["Date", ...columns.map(([name]) => name)].join(),
    dates.map((date, t) => [date, ...columns.map(([, values]) => values[t])].join()),
  );
const pricesIn = (dates, columns) =>
  Object.fromEntries(
    columns.map(([name, values]) => [name, Object.fromEntries(dates.map((date, t) => [date, values[t]]))]),
  );
const stockNames = fc.oneof(
  ...[
    ["AAA", "BBB", "CC.L", "7203", "DDD"],
    ["Alpha Bank", "Beta", "Large Value", "Large Growth", "Müller AG"],
  ].map((names) => fc.shuffledSubarray(names, { minLength: 1 })),
);

it("gives a table back, warns or refuses, whatever columns that are not prices are added to it", async () => {
  const words = ["Kiasi", "XYZ", "ปริมาณใหม่", "Value", "Volume", "Return", "Market Value", "Open", "Price Target", "x"];
  const namings = [
    (word) => word,
    ...[" ", "_", ".", " - "].map((gap) => (word, stock) => stock + gap + word),
    (word, stock) => `${word} (${stock})`,
  ];
  const added = fc.record({
    figure: fc.constantFrom(...Object.keys(FIGURES)),
    word: fc.constantFrom(...words),
    naming: fc.constantFrom(...namings),
    forEach: fc.boolean(),
    place: fc.nat(),
  });
  const extras = fc.uniqueArray(added, { minLength: 1, maxLength: 3, selector: ({ word }) => word });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      stockNames,
      fc.integer({ min: 100, max: 160 }),
      extras,
      async (seed, stocks, days, more) => {
        const { random, dates, columns } = market(seed, stocks, days);
        const all = [...columns];
        for (const { figure, word, naming, forEach, place } of more) {
          for (const [stock, prices] of forEach && naming.length > 1 ? columns : columns.slice(0, 1))
            all.splice(place % (all.length + 1), 0, [naming(word, stock), FIGURES[figure](prices, random)]);
        }
        const outcome = await read(wide(dates, all)).catch((error) => error);
        if (outcome instanceof Error) expect(outcome.name).toBe("InputError");
        else if (!outcome.notices.some(({ severity }) => severity === "warning"))
          expect(outcome.prices).toEqual(pricesIn(dates, columns));
      },
    ),
    { numRuns: 300 },
  );
});

it("says nothing of stocks that only start alike and move together", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), stockNames, fc.integer({ min: 10, max: 200 }), async (seed, stocks, days) => {
      const { dates, columns } = market(seed, stocks, days, { start: 100, shared: 0.8 });
      const { prices, warnings } = await read(wide(dates, columns));
      expect([prices, warnings]).toEqual([pricesIn(dates, columns), []]);
    }),
    { numRuns: 150 },
  );
});

describe("a column of unknown name", () => {
  const { random, dates, columns } = market(1, ["AAA", "BBB"], 120);
  const beside = (figure) => wide(dates, [...columns, ["Kiasi", FIGURES[figure](columns[0][1], random)]]);

  it.each(["returns", "percent", "change", "volume"])("is left out if it holds %s", async (figure) => {
    const { prices, warnings } = await read(beside(figure));
    expect([prices, warnings]).toEqual([pricesIn(dates, columns), [expect.stringMatching(/Not read.*"Kiasi"/)]]);
  });

  it.each([
    ["earnings", "hardly ever changes"],
    ["marketValue", 'moves exactly with "AAA"'],
    ["open", 'never leaves "AAA"'],
    ["millions", "as volumes do"],
    ["gross", "as gross returns do"],
    ["cumulative", "as cumulative returns are"],
  ])("is named with the flag that leaves it out if it holds %s", async (figure, cause) => {
    const content = beside(figure);
    expect((await read(content)).warnings).toEqual([expect.stringMatching(`${cause}.*--skip-columns Kiasi`)]);
    expect(await read(content, { skipColumns: "kiasi" })).toMatchObject({
      prices: pricesIn(dates, columns),
      warnings: [],
    });
  });

  it("is found in a long table too", async () => {
    const all = [...columns, ["Kiasi", FIGURES.volume(columns[0][1], random)]];
    const rows = all.flatMap(([name, values]) => dates.map((date, t) => [date, name, values[t]].join()));
    expect((await read(lines("date,variable,value", rows))).warnings).toEqual([
      expect.stringContaining('"Kiasi" jumps about'),
    ]);
  });

  it("is refused among returns if it holds prices", async () => {
    const content = wide(dates, [
      ...columns.map(([name, prices]) => [name, FIGURES.returns(prices)]),
      ["Kiasi", columns[0][1]],
    ]);
    expect(await refusal(content, { returnsUnit: "fraction" })).toMatch(/Kiasi are all large gains/);
  });
});

it("does not take cumulative returns for prices, nor in silence for returns", async () => {
  const { dates, columns } = market(2, ["AAA", "BBB", "CCC"], 200);
  const content = wide(
    dates,
    columns.map(([name, prices]) => [name, FIGURES.cumulative(prices)]),
  );
  expect(await refusal(content)).toMatch(/cumulative returns.*\nAdd 1/);
  expect((await read(content, { returnsUnit: "fraction" })).warnings).toEqual([expect.stringContaining("cumulative")]);
});

it.each([
  [
    "open, high, low and close",
    "OPN,HGH,LW,CLS",
    "50.07,50.29,49.85,49.94",
    "49.76,50.9,49.66,50.77",
    "50.62,50.7,49.84,50.02",
  ],
  ["an open and a close", "Mwanzo,Mwisho", "50.07,49.94", "49.76,50.77", "50.62,50.02"],
  ["a market value", "AAA,Thamani", "49.94,61650.9", "50.77,62675.6", "50.02,61749.7"],
  ["returns", "AAA,r1", "49.94,", "50.77,0.0166", "50.02,-0.0148"],
  ["gross returns", "AAA,BBB", "0.991,1.004", "1.012,0.993", "0.999,1.002"],
  ["cumulative returns", "AAA,BBB", "0,0", "0.027,0.011", "0.022,0.03"],
  ["a constant", "AAA,Kiasi", "49.94,7", "50.77,7", "50.02,7"],
])("warns of %s in as few as three rows", async (_, header, ...rows) => {
  const { notices } = await read(
    lines(
      `Date,${header}`,
      weekdays(3).map((date, t) => `${date},${rows[t]}`),
    ),
  );
  expect(notices.map(({ code }) => code)).toContainEqual(expect.stringMatching(/^may-|columns-ignored/));
});

it.each([
  [
    "Dates,CUR_MKT_CAP,CUR_MKT_CAP,PX_VOLUME,PX_VOLUME",
    ",AAA,BBB,CCC,DDD",
    /"CUR_MKT_CAP", "PX_VOLUME", and no prices/,
  ],
  ["Siku,Bei,Thamani,Bei,Thamani", ",AAA,AAA,BBB,BBB", /which of "Bei", "Thamani" is the price.*\n.*priceColumn/],
])("refuses the fields %s under a row of tickers", async (fields, tickers, message) => {
  expect(await refusal(lines(tickers, fields, "2024-01-16,10.5,20.5,30.5,40.5"))).toMatch(message);
});
