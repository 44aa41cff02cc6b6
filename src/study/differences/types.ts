export type Verdict = "lower" | "higher" | "cannot be told apart";

/** One run's figure less another's. */
export interface Difference {
  difference: number;
  /** The ends of its 95% interval. */
  low: number;
  high: number;
  /** "lower" or "higher" where the whole interval is on that side of 0. */
  verdict: Verdict;
}

/** Each is null where either figure is undefined, or where the history is too short for an interval. */
export interface Differences {
  volatility: Difference | null;
  meanCorrelation: Difference | null;
  sharpe: Difference | null;
}

/** The mean correlation that the holdings had in one holding period, and the number of its returns. */
export interface PeriodCorrelation {
  value: number | null;
  length: number;
}
