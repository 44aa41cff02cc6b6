import { checkDate, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { checkChoice, checkNumber } from "../core/validate.js";

export const SCORES = ["log", "simple", "equal", "sharpe"] as const;
export type Score = (typeof SCORES)[number];
export const CORRELATIONS = ["pearson", "spearman", "residual"] as const;
export type Correlation = (typeof CORRELATIONS)[number];

export const DEFAULT_DENSITY = 0.5;
export const DEFAULT_MIN_COVERAGE = 0.95;

export interface WindowOptions {
  /** Both ends are included. By default the window is the whole table. */
  from?: IsoDate;
  to?: IsoDate;
  /** In place of `from`: "1y", "6m", or "252d" in trading days, counted back from `to`. */
  lookback?: string;
}

export interface UniverseOptions extends WindowOptions {
  /** The share of the window's dates on which a stock needs a price. Default 0.95. */
  minCoverage?: number;
  /** Leaves out stocks whose last price in the window is lower. */
  minPrice?: number;
  /** Leaves out stocks with stale prices or bad ticks. Default true. */
  screens?: boolean;
  /** Default "log". */
  score?: Score;
  /** Default "pearson". */
  correlation?: Correlation;
}

/** Where edges begin: at a given θ, or at the θ that joins the share `density` of pairs. Default: density 0.5. */
export interface Threshold {
  theta?: number;
  density?: number;
}

export interface MarketOptions extends UniverseOptions, Threshold {}

export function parseLookback(lookback: string): { count: number; unit: "days" | "months" } {
  const [, count, unit] = /^([1-9]\d{0,4})([ymd])$/i.exec(lookback) ?? [];
  const months = Number(count) * (/y/i.test(unit) ? 12 : 1);
  if (/d/i.test(unit ?? "")) return { count: Number(count), unit: "days" };
  if (months <= 6000) return { count: months, unit: "months" };
  throw new InputError(`--lookback cannot be "${lookback}".`, "Write years, months or trading days: 1y, 6m or 252d.");
}

export function checkPeriod({ from, to }: WindowOptions): void {
  checkDate("--from", from);
  checkDate("--to", to);
  if (from && to && from > to) throw new InputError(`--from ${from} is after --to ${to}.`, "Swap the two dates.");
}

export function checkMarketOptions(options: MarketOptions): void {
  checkPeriod(options);
  if (options.lookback !== undefined) parseLookback(options.lookback);
  if (options.from && options.lookback) {
    throw new InputError("--from and --lookback both say where the window starts.", "Give one of them.");
  }
  checkNumber("--min-coverage", options.minCoverage, "a share from 0 to 1, such as 0.95", (x) => x >= 0 && x <= 1);
  checkNumber("--min-price", options.minPrice, "0 or more", (x) => x >= 0);
  checkChoice("--score", options.score, SCORES);
  checkChoice("--correlation", options.correlation, CORRELATIONS);
  checkThreshold(options);
}

export function checkThreshold({ theta, density }: Threshold): void {
  checkNumber("--theta", theta, "a correlation above -1 and below 1, such as 0.3", (x) => x > -1 && x < 1);
  checkNumber("--density", density, "a share above 0 and below 1, such as 0.5", (x) => x > 0 && x < 1);
  if (theta !== undefined && density !== undefined) {
    throw new InputError("--theta and --density both set the threshold.", "Give one of them.");
  }
}
