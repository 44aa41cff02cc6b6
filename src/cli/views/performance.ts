import { mean } from "simple-statistics";
import { counted, fixed, percent } from "../../core/text.js";
import { labelsFor } from "../../report/metric-labels.js";
import { limitsInWords, universeInWords } from "../../report/rules.js";
import { yearRows } from "../../report/year-rows.js";
import type { Backtest } from "../../study/backtest/backtest.js";
import type { Ledger } from "../../study/backtest/test-period.js";
import { curvesOf, type EquityCurve, titleOf } from "../../study/equity-curves.js";
import type { WalkForward } from "../../study/walk-forward/walk-forward.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";

export function formatBacktest(backtest: Backtest): string {
  const { window, options, comparisons } = backtest;
  const all = [backtest, ...comparisons];
  const setting = [
    ["Held", formatWindow(window)],
    ["Rules", `${options.rebalance === "none" ? "no" : options.rebalance} rebalancing, ${formatRates(options)}`],
    [
      "Test",
      all.some(({ inSample }) => inSample) ? "IN-SAMPLE: bought before it could have been known" : "out of sample",
    ],
  ];
  return paragraphs(
    formatTable(setting, "l"),
    formatRuns(curvesOf(backtest)),
    ...all.map((run) => formatContributions(run, titleOf({ label: run.portfolio.name, inSample: run.inSample }))),
  );
}

export function formatWalkForward(study: WalkForward): string {
  const { window, options, rebalances, baselines, metrics } = study;
  const thetas = rebalances.flatMap(({ theta }) => theta ?? []);
  const [least, most] = [Math.min(...thetas), Math.max(...thetas)].map((theta) => fixed(theta, 3));
  const inCash = rebalances.filter(({ tickers }) => tickers.length === 0).length;
  const beaten = baselines.random.draws.filter(
    ({ sharpe }) => sharpe !== null && (metrics.sharpe ?? -Infinity) > sharpe,
  ).length;
  const setting = [
    ["Held", formatWindow(window)],
    [
      "Picks",
      `${rebalances.length}, ${options.every}, each from the ${options.lookback} before it${inCash > 0 ? `; ${inCash} in cash` : ""}`,
    ],
    [
      "Rule",
      `k = ${options.k}, θ ${least === most ? `= ${least}` : `from ${least} to ${most}`}; ${fixed(mean(rebalances.map(({ tickers }) => tickers.length)), 1)} holdings on average`,
    ],
    ["Limits", limitsInWords(options).join("; ")],
    ["Universe", universeInWords(options).join("; ")],
    ["Trading", formatRates(options)],
    ["Luck", `its Sharpe ratio beats ${beaten} of ${counted(options.draws, "random portfolio")}, whose mean is shown`],
  ];
  return paragraphs(
    formatTable(
      setting.filter(([, text]) => text),
      "l",
    ),
    formatRuns(curvesOf(study)),
    formatContributions(study, "coplex"),
  );
}

function formatRates({ costBps, riskFree }: { costBps: number; riskFree: number }): string {
  return `costs of ${costBps} bps, a risk-free rate of ${percent(riskFree)} a year`;
}

function formatRuns(runs: readonly EquityCurve[]): string {
  return formatTable(
    [
      ["", ...runs.map(titleOf)],
      ...labelsFor(runs).map(({ key, label, format }) => [label, ...runs.map(({ metrics }) => format(metrics[key]))]),
      ["", ...runs.map(() => "")],
      ...yearRows(runs).map(({ label, returns }) => [
        `Return in ${label}`,
        ...returns.map((value) => (value === undefined ? "" : percent(value))),
      ]),
    ],
    "lr",
  );
}

const ENDS_SHOWN = 8;

function formatContributions({ contributions, costs }: Ledger, title: string): string {
  const rows = contributions.map(({ ticker, contribution }) => [`  ${ticker}`, percent(contribution)]);
  const middle = contributions.slice(ENDS_SHOWN, -ENDS_SHOWN);
  if (middle.length > ENDS_SHOWN) {
    const together = middle.reduce((total, { contribution }) => total + contribution, 0);
    rows.splice(ENDS_SHOWN, middle.length, [`  ${middle.length} others`, percent(together)]);
  }
  return `Contributions to the total return of ${title}\n${formatTable([...rows, ["  costs", percent(-costs)]], "lr")}`;
}
