import { mean, sum } from "simple-statistics";
import { noticesOf } from "../../core/notices.js";
import { counted, fixed, listed, percent } from "../../core/text.js";
import type { Window } from "../../market/window.js";
import type { Backtest, PortfolioRun } from "../../study/backtest/backtest.js";
import type { Ledger, Performance } from "../../study/backtest/test-period.js";
import { curvesOf, type EquityCurve, titleOf } from "../../study/equity-curves.js";
import type { Rebalance, WalkForward } from "../../study/walk-forward/walk-forward.js";
import { type Chapter, type KeyFigure, marked, present, type Section } from "../chapter.js";
import { bars } from "../charts/bars.js";
import type { Chart } from "../charts/chart.js";
import { timelineChart, turnoverChart } from "../charts/holdings.js";
import type { Html } from "../html.js";
import { limitsInWords, universeInWords } from "../rules.js";
import { decimals, folded, nameColumn, note, numberColumn, table, textColumn } from "../table.js";
import { curveCharts, metricsTable, monthsTable, yearsTable } from "./returns.js";

const IN_SAMPLE = "in-sample";

/** Where only some are, their names carry the mark, and the chapter does not. */
const allInSample = (runs: readonly EquityCurve[]): boolean =>
  runs.every(({ role, inSample }) => inSample || role !== "portfolio");

/** A yearly rate from less than a year would only mislead. */
const spansAYear = ({ days, periodsPerYear }: Window): boolean => days >= 0.95 * periodsPerYear;

export function backtestChapter(backtest: Backtest): Chapter {
  const { window, options } = backtest;
  const runs = curvesOf(backtest);
  const portfolios = [backtest, ...backtest.comparisons];
  const trading = portfolios.map((run, index): Section => {
    const blocks = [weightsBlock(run, window), ...ledgerBlocks(run, window)];
    return {
      title: portfolios.length > 1 ? `Holdings and trading: ${titleOf(runs[index])}` : "Holdings and trading",
      blocks: run.inSample && !allInSample(runs) ? marked(blocks, IN_SAMPLE) : blocks,
    };
  });
  const rebalancing = options.rebalance === "none" ? "never rebalanced" : `rebalanced ${options.rebalance}`;
  const inSample = runs.some((run) => run.inSample);
  return chapterOf(backtest, runs, trading, [
    ...runs.filter(({ role }) => role === "portfolio").map((run) => outcomeOf(run, window)),
    ...runs.filter(({ role }) => role === "benchmark").map((run) => benchmarkFinding(run, window)),
    `The holdings were ${rebalancing}, and trading cost ${options.costBps} bps. ${inSample ? "A result marked in-sample rests on prices that were known when the portfolio was chosen, and proves nothing." : "The test is out of sample: it starts after the holdings were chosen."}`,
  ]);
}

function weightsBlock({ weightsOverTime }: PortfolioRun, window: Window): Chart | Html {
  if (!weightsOverTime) {
    return note(
      "There is no chart of the holdings over time, because the version of coplex that made this backtest did not record them. Run the backtest again to get one.",
    );
  }
  // The last snapshot is held for no time.
  return timelineChart(weightsOverTime.slice(0, -1), window, "The weights drift with prices between trades.");
}

export function walkForwardChapter(study: WalkForward): Chapter {
  const { window, options, rebalances, baselines, metrics } = study;
  const runs = curvesOf(study);
  const snapshots = rebalances.map(({ tradeDate, tickers, weights }) => ({ date: tradeDate, tickers, weights }));
  const trading: Section = {
    title: "Holdings and trading",
    blocks: [
      timelineChart(snapshots, window, "The weights are those of each pick."),
      ...ledgerBlocks(study, window),
      folded("Show every pick", picksTable(rebalances)),
    ],
  };
  const inCash = rebalances.filter(({ tickers }) => tickers.length === 0).length;
  const size = mean(rebalances.map(({ tickers }) => tickers.length));
  const rules = present(
    options.goal && `the goal ${options.goal}`,
    ...limitsInWords(options),
    ...universeInWords(options),
  );
  const { equalWeight, topScore, random } = baselines;
  const beaten = random.draws.filter(({ sharpe }) => sharpe !== null && (metrics.sharpe ?? -Infinity) > sharpe).length;
  return chapterOf(
    study,
    runs,
    [trading],
    present(
      `coplex picked ${options.every}, ${counted(rebalances.length, "time")} in all, each time from earlier prices only, with a lookback of ${options.lookback} and k = ${options.k}. It held ${fixed(size, 1)} stocks on average${inCash > 0 ? `, and spent ${counted(inCash, "period")} in cash` : ""}. Trading cost ${options.costBps} bps.`,
      rules.length > 0 && `Its rules: ${rules.join(", ")}.`,
      outcomeOf(runs[0], window),
      metrics.sharpe !== null &&
        `Its Sharpe ratio of ${fixed(metrics.sharpe)} stands against ${fixed(equalWeight.metrics.sharpe)} for all eligible stocks in equal weights and ${fixed(topScore.metrics.sharpe)} for as many top scorers, and beats ${beaten} of ${counted(options.draws, "random portfolio")}.`,
      typeof metrics.meanCorrelation === "number" &&
        `While they were held, its stocks' mean correlation was ${fixed(metrics.meanCorrelation)}, against ${fixed(topScore.metrics.meanCorrelation)} for the top scorers.`,
      ...runs.filter(({ role }) => role === "benchmark").map((run) => benchmarkFinding(run, window)),
    ),
  );
}

function outcomeOf(run: EquityCurve, window: Window): string {
  const { totalReturn, cagr, maxDrawdown } = run.metrics;
  const yearly = spansAYear(window) ? `, or ${percent(cagr)} a year` : "";
  return `From ${window.from} to ${window.to}, ${titleOf(run)} returned ${percent(totalReturn)}${yearly}, with a worst drawdown of ${percent(maxDrawdown)}.`;
}

function benchmarkFinding(run: EquityCurve, window: Window): string {
  const { totalReturn, maxDrawdown } = run.metrics;
  return `The benchmark, ${run.label}, returned ${percent(totalReturn)}${shorterSpan(run, window)}, with a worst drawdown of ${percent(maxDrawdown)}.`;
}

/** Words for the dates of a benchmark that does not cover the whole test. */
function shorterSpan({ equity }: Pick<Performance, "equity">, window: Window): string {
  return equity.length < window.days ? ` from ${equity[0].date} to ${equity[equity.length - 1].date} only` : "";
}

/** One sentence for the top of a portfolio's report. */
export function backtestFinding(backtest: Backtest, portfolioId: number): string {
  const runs = curvesOf(backtest);
  const { inSample, metrics } = runs.find((run) => run.portfolioId === portfolioId) ?? runs[0];
  const { benchmark, window } = backtest;
  const against = benchmark
    ? `, against ${percent(benchmark.metrics.totalReturn)} for ${benchmark.name}${shorterSpan(benchmark, window)}`
    : "";
  return `Backtested ${inSample ? "in-sample, which is hindsight," : "out of sample"} from ${window.from} to ${window.to}, it returned ${percent(metrics.totalReturn)}${against}.`;
}

function chapterOf(
  study: Backtest | WalkForward,
  runs: EquityCurve[],
  trading: Section[],
  findings: string[],
): Chapter {
  const { window, options } = study;
  const portfolios = runs.filter(({ role }) => role === "portfolio");

  const baselines =
    study.kind === "walk-forward"
      ? ` The baselines trade on the same dates at the same costs; "random" is the mean of ${counted(study.options.draws, "draw")}.`
      : "";
  return {
    period: `${window.from} to ${window.to}`,
    marks: allInSample(runs) ? [IN_SAMPLE] : [],
    findings,
    figures: keyFigures(runs, window),
    notices: noticesOf(study),
    sections: [
      { title: "Performance", blocks: curveCharts(runs, window) },
      {
        title: "Metrics",
        intro: `With ${counted(window.periodsPerYear, "period")} a year and a risk-free rate of ${percent(options.riskFree)}.${baselines}`,
        blocks: [metricsTable(runs)],
      },
      {
        title: "Calendar returns",
        blocks: [yearsTable(runs), ...portfolios.map(monthsTable)],
      },
      ...trading,
    ],
  };
}

function keyFigures([own, ...others]: readonly EquityCurve[], window: Window): KeyFigure[] {
  const named = own.inSample || others.some(({ role }) => role === "portfolio");
  const rival = others.find(({ role }) => role === "benchmark") ?? others[0];
  const figure = (label: string, show: (metrics: EquityCurve["metrics"]) => string): KeyFigure => ({
    label: named ? `${label}: ${titleOf(own)}` : label,
    value: show(own.metrics),
    note: rival && `${titleOf(rival)}: ${show(rival.metrics)}`,
  });
  return [
    spansAYear(window)
      ? figure("Return a year", ({ cagr }) => percent(cagr))
      : figure("Total return", ({ totalReturn }) => percent(totalReturn)),
    figure("Volatility a year", ({ volatility }) => percent(volatility)),
    figure("Sharpe ratio", ({ sharpe }) => fixed(sharpe)),
    figure("Worst drawdown", ({ maxDrawdown }) => percent(maxDrawdown)),
  ];
}

const ENDS_SHOWN = 7;

function ledgerBlocks({ contributions, costs, trades }: Ledger, window: Window): (Chart | Html)[] {
  const rows = contributions.map(({ ticker, contribution }) => ({ label: ticker, value: contribution }));
  const middle = rows.length > 2 * ENDS_SHOWN + 2 ? rows.splice(ENDS_SHOWN, rows.length - 2 * ENDS_SHOWN) : [];
  const together = percent(sum(middle.map(({ value }) => value)));
  const chart: Chart = {
    name: "contributions",
    title: "Contributions to the total return",
    caption:
      middle.length > 0
        ? `The best and worst ${ENDS_SHOWN}. The ${counted(middle.length, "stock")} between them add ${together}.`
        : "Each holding's gain or loss.",
    draw: bars([...rows, { label: "(costs)", value: -costs }], "% of the starting capital"),
  };
  return [
    chart,
    turnoverChart(trades, window) ?? note("Nothing was traded after the first purchase, so there is no turnover."),
  ];
}

function picksTable(rebalances: readonly Rebalance[]): Html {
  return table("picks", rebalances, [
    nameColumn("Picked on", ({ date }) => date),
    numberColumn("θ", ({ theta }) => theta, decimals(3)),
    numberColumn("Holdings", ({ tickers }) => tickers.length, decimals(0)),
    numberColumn("Realised correlation", ({ meanCorrelation }) => meanCorrelation, decimals(2)),
    textColumn("Stocks", ({ tickers }) => listed(tickers, 100) || "(cash)"),
  ]);
}
