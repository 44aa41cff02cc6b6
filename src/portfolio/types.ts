import type { IsoDate } from "../core/dates.js";
import type { Noticed } from "../core/notices.js";
import type { Exclusion } from "../market/exclusions.js";
import type { Provenance } from "../market/fingerprint.js";
import type { Window } from "../market/window.js";
import type { ListReadingOptions } from "../prices/lists/positions/options.js";
import type { GraspStatistics } from "../solver/types.js";
import type { PickSettings } from "./options.js";

export interface Link {
  ticker: string;
  /** Null where the pair has too few common returns to judge. */
  correlation: number | null;
}

export interface Holding<Score = number> {
  ticker: string;
  score: Score;
  /** Its share of the money. */
  weight: number;
  /** Its last price in the window over its first, less 1. */
  totalReturn: number | null;
  /** A year. */
  volatility: number | null;
  /** Its share of the portfolio's variance. Absent from results of earlier releases. */
  riskShare?: number | null;
  sector: string | null;
  /** The other holdings that it is joined to in the market graph. */
  movesWith: Link[];
}

/** The eligible stocks and their market graph. */
export interface UniverseSummary {
  stocks: number;
  /** How many score above 0. */
  candidates: number;
  edges: number;
  density: number;
  meanCorrelation: number | null;
  maxCorrelation: number | null;
}

export interface Risk {
  meanCorrelation: number | null;
  maxCorrelation: number | null;
  /** A year, of the weighted holdings in the window. */
  volatility: number | null;
  /** The holdings' weighted mean volatility over the portfolio's. Absent from results of earlier releases. */
  diversificationRatio?: number | null;
}

interface PortfolioBase extends Risk, Provenance, Noticed {
  kind: "portfolio";
  /** The day on which the portfolio was known. */
  asOf: IsoDate;
  k: number;
  excluded: Exclusion[];
  options: PickSettings;
}

/** What a rebalance does with one stock, and why. */
export interface Decision {
  ticker: string;
  reason: string;
  /** Its share of the money before, as prices have moved it, and after. 0 where it is not held. */
  weightBefore: number;
  weightAfter: number;
}

/** How a portfolio came from the one before it. */
export interface Transition {
  /** The id and name of that portfolio, if it was stored. */
  previous?: number;
  previousName?: string;
  kept: Decision[];
  sold: Decision[];
  bought: Decision[];
  /** The risk of the old holdings, in the new window. */
  before: Risk;
  /** The share of the money that moves from some stocks to others. */
  turnover: number;
  /** How much of its present weight a holding kept, from 0 to 1. */
  inertia: number;
  /** Null where there was no limit on changes. */
  limit: {
    maxChanges: number;
    /** The objective without the limit, less the objective with it. It can be negative, as where θ differs. */
    cost: number;
    /** What a pick gives without the limit. `changes` is how many stocks it would buy. */
    without: { objective: number; theta: number; changes: number };
  } | null;
  /** The options that were given, by name. The others are those of the rule before. */
  overridden: string[];
}

/** A portfolio that the search picked. A rebalance also has the keys of a `Transition`. */
export interface Portfolio extends PortfolioBase, Partial<Transition> {
  source: "pick";
  window: Window;
  theta: number;
  /** The sum of the holdings' scores. */
  objective: number;
  upperBound: number;
  /** How far the optimum may be above the objective, as a share of the bound. */
  gap: number;
  optimal: boolean;
  /** The search was stopped early, so this is the best so far. */
  interrupted: boolean;
  /** By descending score. */
  holdings: Holding[];
  universe: UniverseSummary;
  /** The iterations that the search made. */
  iterations: number;
  statistics?: GraspStatistics;
  /** The sweep that it is a cell of. */
  fromStudy?: number;
}

export interface OwnHolding extends Holding<number | null> {
  /** How many are held, if the list said. It need not be a whole number. */
  shares?: number;
  /** What they were worth on `asOf`, if the list gave shares or values. */
  value?: number;
  /** What a share cost on `asOf`: by the list, or else by the prices as they then stood. A later split shows against it. */
  price?: number;
  /** The one that the list prices it in, if it said. */
  currency?: string;
}

/** An analyst's own holdings. What needs earlier prices is null where there are none. */
export interface OwnPortfolio extends PortfolioBase {
  source: "own";
  window: Window | null;
  theta: number | null;
  objective: number | null;
  holdings: OwnHolding[];
  /** Money beside the holdings, if the list had any. It is no part of the weights. */
  cash?: number;
  /** The id of the portfolio that these positions were bought for, or that they follow. It may have been deleted. */
  previous?: number;
  universe: UniverseSummary | null;
  /** The file that the holdings came from, if any, with any account number in its name masked. */
  file?: string;
  /** What the file's holdings were weighed by, that column's header, and the options with which it was read. */
  reading?: { measure?: "weight" | "value" | "shares"; column?: string; options: ListReadingOptions };
  /** The options of the orders that led to these positions, if they were stored from orders for `previous`. */
  ordered?: Record<string, number | string | boolean>;
}

export type Rebalanced = Portfolio & Transition;

export type AnyPortfolio = Portfolio | OwnPortfolio;
