import type { Command } from "commander";
import { CORRELATIONS, SCORES } from "../../market/options.js";
import { ALLOCATIONS } from "../../portfolio/allocation/methods.js";
import { ALGORITHMS } from "../../solver/options.js";
import { parseNumber, parseTickers } from "./parse.js";

// Flags have no defaults of their own: the library supplies them, and checks the values.
const oneOf = (choices: readonly string[]): string => `${choices[0]} (default), ${choices.slice(1).join(", ")}`;

export interface StoreFlags {
  dataset?: string;
  name?: string;
}

export interface ThreadFlags {
  threads?: number;
}

export function addDatasetFlag(command: Command, fallback: string = "the one imported last"): void {
  command.option("--dataset <name>", `the prices to use (default: ${fallback})`);
}

export function addNameFlag(command: Command): void {
  command.option("--name <name>", "a name to store it under");
}

export function addThreadsFlag(command: Command): void {
  command.option("--threads <n>", "threads to use; the result is the same (default: one a core)", parseNumber);
}

export function addWindowFlags(command: Command): void {
  command
    .optionsGroup("Window:")
    .option("--from <date>", "the first day, as YYYY-MM-DD (default: the dataset's)")
    .option("--to <date>", "the last day (default: the dataset's)")
    .option("--lookback <span>", "count back from --to: 1y, 6m, or 252d in trading days");
}

export function addMarketFlags(command: Command): void {
  command
    .optionsGroup("Market graph:")
    .option("--correlation <kind>", oneOf(CORRELATIONS))
    .option("--score <kind>", oneOf(SCORES))
    .option("--min-coverage <share>", "the share of dates on which a stock needs a price (default: 0.95)", parseNumber)
    .option("--min-price <price>", "leave out stocks whose last price is lower", parseNumber)
    .option("--no-screens", "keep stocks with stale prices or bad ticks");
}

export function addThresholdFlags(command: Command): void {
  command
    .option("--theta <θ>", "join stocks that correlate above θ", parseNumber)
    .option("--density <share>", "use the θ that joins this share of pairs (default: 0.5)", parseNumber);
}

export function addKFlag(command: Command): void {
  command.option("-k, --k <k>", "no holding moves with more than k − 1 others (default: 2)", parseNumber);
}

export function addAllocationFlags(command: Command): void {
  command
    .optionsGroup("Portfolio:")
    .option("--allocation <method>", oneOf(ALLOCATIONS))
    .option("--max-weight <share>", "the largest share of the money in one stock", parseNumber)
    .option("--sectors <file>", "a table of tickers and their sectors");
}

export function addPickFlags(command: Command): void {
  addAllocationFlags(command);
  command
    .option("--max-per-sector <n>", "hold at most this many stocks of one sector", parseNumber)
    .option("--max-holdings <n>", "hold at most this many stocks", parseNumber)
    .option("--include <tickers>", "always hold these, apart by commas", parseTickers)
    .option("--exclude <tickers>", "never hold these, apart by commas", parseTickers);
  addSearchFlags(command);
}

export function addSearchFlags(command: Command): void {
  command
    .optionsGroup("Search:")
    .option("--algorithm <name>", oneOf(Object.keys(ALGORITHMS)))
    .option("--iterations <n>", "the search budget, in work: the same everywhere", parseNumber)
    .option("--time-limit <seconds>", "the search budget, by the clock: not repeatable", parseNumber)
    .option("--seed <n>", "seeds the random choices (default: 1)", parseNumber)
    .option("--exact", "go on until the optimum is proven or --time-limit ends");
  addThreadsFlag(command);
}

export function addTradingFlags(command: Command): void {
  command
    .optionsGroup("Trading:")
    .option("--cost-bps <bps>", "charged on all that is traded (default: 10)", parseNumber)
    .option("--risk-free <rate>", "a yearly rate, such as 0.04 (default: 0)", parseNumber)
    .option("--benchmark <file|ticker>", "a price file with one series, or a ticker of the dataset");
}
