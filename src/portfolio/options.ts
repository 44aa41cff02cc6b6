import { InputError } from "../core/errors.js";
import { only } from "../core/plain.js";
import { DEFAULT_SEED } from "../core/random.js";
import { listed } from "../core/text.js";
import { checkChoice, checkInteger, checkNumber, checkSpelling } from "../core/validate.js";
import { checkMarketOptions, DEFAULT_DENSITY, DEFAULT_MIN_COVERAGE, type MarketOptions } from "../market/options.js";
import { checkSolveOptions, DEFAULT_K } from "../solver/solve.js";
import type { SearchOptions, SolveOptions } from "../solver/types.js";
import { ALLOCATIONS, type AllocationOptions } from "./allocation/methods.js";

export interface PickOptions extends MarketOptions, SearchOptions, AllocationOptions {
  /** No holding moves with more than k − 1 others. Default 2. */
  k?: number;
  maxHoldings?: number;
  /** Tickers to hold whatever their score. */
  include?: readonly string[];
  /** Tickers never to hold. They still count towards `density`, so θ does not depend on them. */
  exclude?: readonly string[];
  /** Ticker to sector. */
  sectors?: Readonly<Record<string, string>>;
  /** Where `sectors` came from. It is only recorded. */
  sectorsFile?: string;
  /** Stocks with no known sector are not limited. */
  maxPerSector?: number;
}

/** Options as a result records them: with the defaults written in, so that they mean the same in any release. */
export type PickSettings = PickOptions &
  Required<
    Pick<PickOptions, "k" | "seed" | "algorithm" | "score" | "correlation" | "allocation" | "minCoverage" | "screens">
  >;

const SEARCH_KEYS = ["k", "algorithm", "iterations", "timeLimit", "seed", "exact"] as const;
const KEYS = [
  ...([
    "from",
    "to",
    "lookback",
    "minCoverage",
    "minPrice",
    "screens",
    "score",
    "correlation",
    "theta",
    "density",
  ] as const),
  ...SEARCH_KEYS,
  ...([
    "maxHoldings",
    "include",
    "exclude",
    "sectors",
    "sectorsFile",
    "maxPerSector",
    "allocation",
    "maxWeight",
  ] as const),
];

/** Checks the options as far as is possible without prices, and fills in the defaults. */
export function pickSettings(options: PickOptions): PickSettings {
  checkSpelling(options, KEYS);
  if (![options.include, options.exclude].every((tickers) => tickers === undefined || Array.isArray(tickers))) {
    throw new InputError("include and exclude are lists of tickers.", 'Write include: ["AAA"].');
  }
  checkMarketOptions(options);
  checkSolveOptions(searchOptions(options));
  checkInteger("--max-per-sector", options.maxPerSector, 1);
  checkChoice("--allocation", options.allocation, ALLOCATIONS);
  checkNumber("--max-weight", options.maxWeight, "a share above 0 and at most 1, such as 0.1", (x) => x > 0 && x <= 1);
  if (options.maxPerSector !== undefined && !options.sectors) {
    throw new InputError("--max-per-sector needs to know each stock's sector.", "Add --sectors FILE (ticker,sector).");
  }
  const both = options.include?.filter((ticker) => options.exclude?.includes(ticker)) ?? [];
  if (both.length > 0) {
    throw new InputError(`--include and --exclude both name ${listed(both)}.`, "Take each stock off one of the lists.");
  }
  return {
    k: DEFAULT_K,
    seed: DEFAULT_SEED,
    algorithm: "hybrid",
    score: "log",
    correlation: "pearson",
    allocation: "equal",
    minCoverage: DEFAULT_MIN_COVERAGE,
    screens: true,
    ...(options.theta === undefined && { density: DEFAULT_DENSITY }),
    ...only(options, KEYS),
  };
}

/** The options that the solver takes, less the limits that depend on the graph. */
export function searchOptions(options: PickOptions): SolveOptions {
  return { ...only(options, SEARCH_KEYS), maxSize: options.maxHoldings };
}

export function sectorOf({ sectors }: Pick<PickOptions, "sectors">, ticker: string): string | undefined {
  return sectors && Object.hasOwn(sectors, ticker) ? sectors[ticker] || undefined : undefined;
}
