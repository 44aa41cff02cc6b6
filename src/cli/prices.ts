import type { Command } from "commander";
import { csvField } from "../core/csv.js";
import { syntheticWarnings } from "../market/sample.js";
import { type PriceTable, seriesOf } from "../prices/table.js";
import { writeOutput } from "./support/output.js";
import { printWarnings } from "./support/print.js";
import { addScopeFlags, type ScopeFlags, tickersInScope } from "./support/scope.js";
import { addExamples, onRunWithStore } from "./support/session.js";

/** How the rows are written. */
interface Format {
  start: string;
  ticker: (ticker: string) => string;
  row: (date: string, ticker: string, price: number) => string;
  between: string;
  end: string;
}

const CSV: Format = {
  start: "date,ticker,price\n",
  ticker: csvField,
  row: (date: string, ticker: string, price: number): string => `${date},${ticker},${price}\n`,
  between: "",
  end: "",
};

function json(dataset: string, warnings: string[]): Format {
  return {
    start: `{"dataset": ${JSON.stringify(dataset)}, "warnings": ${JSON.stringify(warnings)}, "prices": [`,
    ticker: JSON.stringify,
    row: (date: string, ticker: string, price: number): string =>
      `\n{"date": "${date}", "ticker": ${ticker}, "price": ${price}}`,
    between: ",",
    end: "\n]}\n",
  };
}

export function define(command: Command): void {
  addScopeFlags(command);
  command.option("--out <file>", "write to a file (default: standard output)");
  addExamples(command, "--ticker AAPL --from 2024-01-01", "--dataset europe --out europe.csv");

  onRunWithStore<ScopeFlags & { out?: string }>(command, async (store, flags) => {
    const dataset = store.loadDataset(flags.dataset);
    const tickers = tickersInScope(dataset, flags);
    const warnings = syntheticWarnings(dataset.table);
    await writeOutput(text(dataset.table, tickers, flags, flags.json ? json(dataset.name, warnings) : CSV), flags);
    printWarnings(warnings);
  });
}

/** A stock at a time, so that a whole market is never in memory as text. */
function* text(table: PriceTable, tickers: Set<string>, { from, to }: ScopeFlags, format: Format): Generator<string> {
  const dates = [...table.dates.entries()].filter(([, date]) => date >= (from ?? date) && date <= (to ?? date));
  yield format.start;
  let separator = "";
  for (const [stock, ticker] of table.tickers.entries()) {
    if (!tickers.has(ticker)) continue;
    const series = seriesOf(table, stock);
    const name = format.ticker(ticker);
    let rows = "";
    for (const [t, date] of dates) {
      if (Number.isNaN(series[t])) continue;
      rows += separator + format.row(date, name, series[t]);
      separator = format.between;
    }
    yield rows;
  }
  yield format.end;
}
