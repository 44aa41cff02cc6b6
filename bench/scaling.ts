// How time and memory grow from 500 to 20,000 generated stocks.
import { appendFileSync, writeFileSync } from "node:fs";
import { dayNumber, isoDate, isWeekend } from "../dist/core/dates.js";
import { Random } from "../dist/core/random.js";
import { clearDatabase, coplex, printTable, race, ratio, scratch, seconds } from "./support.js";

const DAYS = 756;
const SECTORS = 25;

export async function run(): Promise<void> {
  const rows = [500, 5000, 20_000].map((stocks) => {
    const file = writeMarket(stocks);
    const importing = (): ReturnType<typeof coplex> => {
      clearDatabase();
      return coplex("import", file);
    };
    const [imported, graph] = race(3, importing, () => coplex("graph", "--theta", "0.3"));
    const pick = coplex("pick", "--max-holdings", "30");
    const perPrice = imported.seconds / (stocks * DAYS);
    const perPair = graph.seconds / ((stocks * (stocks - 1)) / 2);
    return { stocks, imported, graph, pick, perPrice, perPair };
  });
  printTable(
    [
      "Stocks",
      "import",
      "A price, against 500 stocks",
      "graph",
      "A pair, against 500 stocks",
      "pick",
      "Its peak memory",
    ],
    rows.map(({ stocks, imported, graph, pick, perPrice, perPair }) => [
      ...[stocks, seconds(imported.seconds), ratio(perPrice, rows[0].perPrice)],
      ...[
        seconds(graph.seconds),
        ratio(perPair, rows[0].perPair),
        seconds(pick.seconds),
        `${pick.megabytes.toFixed(0)} MB`,
      ],
    ]),
  );
}

/** A market factor, sector factors and noise, as a wide CSV. */
function writeMarket(stocks: number): string {
  const file = scratch("market.csv");
  const random = new Random(stocks);
  const market = Array.from({ length: stocks }, () => ({ price: 50, beta: 0.3 + 1.2 * random.next() }));
  writeFileSync(file, `Date,${market.map((_, stock) => `T${stock}`)}\n`);
  for (let day = dayNumber("2021-01-04"), written = 0; written < DAYS; day++) {
    if (isWeekend(isoDate(day))) continue;
    const common = 0.01 * random.normal();
    const sectors = Array.from({ length: SECTORS }, () => 0.008 * random.normal());
    const row = market.map((stock, index) => {
      stock.price *= Math.exp(stock.beta * common + sectors[index % SECTORS] + 0.015 * random.normal());
      return stock.price.toPrecision(6);
    });
    appendFileSync(file, `${isoDate(day)},${row}\n`);
    written++;
  }
  return file;
}
