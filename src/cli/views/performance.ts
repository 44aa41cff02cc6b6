import { mean } from "simple-statistics";
import { counted, fixed, percent } from "../../core/text.js";
import { INTERVAL_NOTE, judge } from "../../report/difference-words.js";
import { historyInWords } from "../../report/history-words.js";
import { labelsFor, shortTitleOf } from "../../report/metric-labels.js";
import { limitsInWords, universeInWords } from "../../report/rules.js";
import { yearRows } from "../../report/year-rows.js";
import type { Backtest } from "../../study/backtest/backtest.js";
import type { Curve } from "../../study/backtest/performance.js";
import type { Ledger } from "../../study/backtest/test-period.js";
import { curvesOf, type EquityCurve, titleOf } from "../../study/equity-curves.js";
import type { WalkForward } from "../../study/walk-forward/walk-forward.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";

export function formatBacktest(backtest: Backtest): string {
  const { window, options, comparisons } = backtest;
  const runs = curvesOf(backtest);
  const all = [backtest, ...comparisons];
  const setting = [
    ["Held", formatWindow(window)],
    ...all.flatMap(({ history }) => (history ? [["History", historyInWords(history)]] : [])),
    [
      "Rules",
      `${options.rebalance === "none" ? "no" : options.rebalance} rebalancing${options.history ? " in between" : ""}, ${formatRates(options)}`,
    ],
    [
      "Test",
      all.some(({ inSample }) => inSample) ? "IN-SAMPLE: bought before it could have been known" : "out of sample",
    ],
  ];
  return paragraphs(
    formatTable(setting, "l"),
    formatRuns(runs),
    ...all.flatMap((run, index) => {
      const title = titleOf({ label: run.portfolio.name, inSample: run.inSample });
      return [formatDrawdowns(runs[index], title), formatContributions(run, title)];
    }),
  );
}

export function formatWalkForward(study: WalkForward): string {
  const { window, options, rebalances, baselines, metrics } = study;
  const runs = curvesOf(study);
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
    formatDifferences(runs),
    formatRuns(runs),
    formatDrawdowns(runs[0], "coplex"),
    formatContributions(study, "coplex"),
  );
}

function formatRates({ costBps, riskFree }: { costBps: number; riskFree: number }): string {
  return `costs of ${costBps} bps, a risk-free rate of ${percent(riskFree)} a year`;
}

/** How the first run differs from each of the others, in words and then in figures. */
export function formatDifferences(runs: readonly EquityCurve[]): string {
  const judged = judge(runs);
  const rows = judged.flatMap(({ against, figures }) =>
    figures
      .filter(({ interval }) => interval)
      .map(({ label, difference, interval }, index) => [index === 0 ? against : "", label, difference, interval]),
  );
  return paragraphs(
    judged.map(({ sentence }) => `- ${sentence}`).join("\n"),
    rows.length > 0 &&
      `${formatTable([["Against", "", "Difference", "95% interval"], ...rows], "llr", { keys: 2 })}\n${INTERVAL_NOTE}`,
  );
}

export function formatRuns(runs: readonly EquityCurve[]): string {
  const trailing = runs[0].trailingReturns.flatMap((span, index) =>
    span.return === null
      ? []
      : [
          [
            span.years === 1 ? "Last 12 months" : `Last ${span.years} years, a year`,
            ...runs.map(({ trailingReturns }) => percent(trailingReturns[index].return)),
          ],
        ],
  );
  const heading = ["", ...runs.map(shortTitleOf)];
  const figures = labelsFor(runs).map(({ key, label, format }) => [
    label,
    ...runs.map(({ metrics }) => format(metrics[key])),
  ]);
  const years = yearRows(runs).map(({ label, returns }) => [
    `Return in ${label}`,
    ...returns.map((value) => (value === undefined ? "" : percent(value))),
  ]);
  return paragraphs(formatTable([heading, ...figures, ...trailing], "lr"), formatTable([heading, ...years], "lr"));
}

function formatDrawdowns({ drawdowns }: Curve, title: string): string | undefined {
  if (drawdowns.length === 0) return undefined;
  const rows = drawdowns.map(({ peak, trough, recovery, depth }) => [
    percent(depth),
    peak,
    trough,
    recovery ?? "not yet",
  ]);
  return `Deepest drawdowns of ${title}\n${formatTable([["   Depth", "Peak", "Trough", "Recovered"], ...rows], "rl")}`;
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
