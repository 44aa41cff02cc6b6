import { fixed, percent } from "../core/text.js";
import { BASELINE_LABELS, type EquityCurve, titleOf } from "../study/equity-curves.js";
import type { WalkMetrics } from "../study/walk-forward/realised-correlation.js";

export interface MetricLabel {
  key: keyof WalkMetrics;
  label: string;
  format: (value: number | null | undefined) => string;
}

const fine = (value: number | null | undefined): string => percent(value, 2);

const METRIC_LABELS: readonly MetricLabel[] = [
  { key: "totalReturn", label: "Total return", format: percent },
  { key: "cagr", label: "Return a year (CAGR)", format: percent },
  { key: "volatility", label: "Volatility a year", format: percent },
  { key: "sharpe", label: "Sharpe ratio", format: fixed },
  { key: "sortino", label: "Sortino ratio", format: fixed },
  { key: "maxDrawdown", label: "Worst drawdown", format: percent },
  { key: "calmar", label: "Calmar ratio", format: fixed },
  { key: "var95", label: "VaR 95%, one period", format: fine },
  { key: "cvar95", label: "CVaR 95%, one period", format: fine },
  { key: "alpha", label: "Alpha a year", format: percent },
  { key: "beta", label: "Beta", format: fixed },
  { key: "trackingError", label: "Tracking error a year", format: percent },
  { key: "informationRatio", label: "Information ratio", format: fixed },
  { key: "upCapture", label: "Up capture", format: percent },
  { key: "downCapture", label: "Down capture", format: percent },
  { key: "turnover", label: "Turnover a year", format: percent },
  { key: "meanCorrelation", label: "Realised correlation", format: fixed },
];

/** How to show each metric that at least one of the runs has. */
export function labelsFor(runs: readonly Pick<EquityCurve, "metrics">[]): MetricLabel[] {
  return METRIC_LABELS.filter(({ key }) => runs.some(({ metrics }) => typeof metrics[key] === "number"));
}

const SHORT_LABELS = {
  [BASELINE_LABELS.minVariance]: "min. var.",
  [BASELINE_LABELS.maxDiversification]: "max. div.",
};

/** With these headings, seven runs fit side by side in 80 columns, or on a phone. */
export function shortTitleOf(run: Pick<EquityCurve, "label" | "role" | "inSample">): string {
  return (run.role === "baseline" && SHORT_LABELS[run.label]) || titleOf(run);
}
