import { mean, sum } from "simple-statistics";
import { noticesOf } from "../../core/notices.js";
import { counted, fixed, listed, percent } from "../../core/text.js";
import type { Window } from "../../market/window.js";
import type { Backtest, PortfolioRun } from "../../study/backtest/backtest.js";
import type { Ledger, Performance } from "../../study/backtest/test-period.js";
import { curvesOf, type EquityCurve, titleOf } from "../../study/equity-curves.js";
import type { Rebalance, WalkForward } from "../../study/walk-forward/walk-forward.js";
import { type Background, type Chapter, type KeyFigure, marked, present, type Section } from "../chapter.js";
import { bars } from "../charts/bars.js";
import type { Chart } from "../charts/chart.js";
import { timelineChart, turnoverChart } from "../charts/holdings.js";
import { judge } from "../difference-words.js";
import { historyInWords } from "../history-words.js";
import type { Html } from "../html.js";
import { correlationInWords, limitsInWords, universeInWords } from "../rules.js";
import { decimals, folded, nameColumn, note, numberColumn, paragraphs, table, textColumn } from "../table.js";
import { benchmarkSecond, drawdownChart, growthChart, referenceOf, rollingCharts } from "./curves.js";
import { differencesSection, verdictInBrief } from "./differences.js";
import { companiesTable, holdingsInALine } from "./holdings.js";
import { drawdownTable, metricsAndReturns, monthsTable } from "./returns.js";

const IN_SAMPLE = "in-sample";

/** Where only some are, their names carry the mark, and the chapter does not. */
const allInSample = (runs: readonly EquityCurve[]): boolean =>
  runs.every(({ role, inSample }) => inSample || role !== "portfolio");

/** A yearly rate from less than a year would only mislead. */
const spansAYear = ({ days, periodsPerYear }: Window): boolean => days >= 0.95 * periodsPerYear;

export function backtestChapter(backtest: Backtest, background: Background = {}): Chapter {
  const { window, options } = backtest;
  const runs = curvesOf(backtest);
  const portfolios = [backtest, ...backtest.comparisons];
  const trading = portfolios.map((run, index): Section => {
    const blocks = present(
      weightsBlock(run, window),
      ...ledgerBlocks(run, window),
      companiesTable(run.portfolio.holdings, run, background),
    );
    return {
      title: portfolios.length > 1 ? `Holdings and trading: ${titleOf(runs[index])}` : "Holdings and trading",
      blocks: run.inSample && !allInSample(runs) ? marked(blocks, IN_SAMPLE) : blocks,
    };
  });
  const schedule = options.rebalance === "none" ? "never rebalanced" : `rebalanced ${options.rebalance}`;
  const rebalancing = backtest.history
    ? `those of ${historyInWords(backtest.history)}, ${schedule} in between`
    : schedule;
  const inSample = runs.some((run) => run.inSample);
  const day = backtest.history ? backtest.history.at(-1)?.tradeDate : window.from;
  const bought = `${day ? `Bought on ${day}` : "Still to be bought"}${portfolios.length > 1 ? ` for ${runs[0].label}` : ""}`;
  return chapterOf(backtest, runs, {
    trading,
    held: holdingsInALine(bought, backtest.portfolio.holdings, background),
    findings: [
      answer(runs, window),
      ...runs.slice(1, portfolios.length).map((run) => `${outcomeOf(run, window)}.`),
      ...runs.filter(({ role }) => role === "benchmark").map((run) => benchmarkFinding(runs[0], run)),
      `The holdings were ${rebalancing}, and trading cost ${options.costBps} bps. ${inSample ? "A result marked in-sample rests on prices that were known when the portfolio was chosen, and proves nothing." : "The test is out of sample: it starts after the holdings were chosen."}`,
    ].filter(Boolean),
  });
}

function weightsBlock({ weightsOverTime }: PortfolioRun, window: Window): Chart | Html {
  if (!weightsOverTime) {
    return note(
      "There is no chart of the holdings over time, because the version of coplex that made this backtest did not record them. A new backtest would have one.",
    );
  }
  // The last snapshot is held for no time.
  return timelineChart(weightsOverTime.slice(0, -1), window, "The weights drift with prices between trades.");
}

export function walkForwardChapter(study: WalkForward, background: Background = {}): Chapter {
  const { window, options, rebalances, baselines, metrics } = study;
  const runs = curvesOf(study);
  const snapshots = rebalances.map(({ tradeDate, tickers, weights }) => ({ date: tradeDate, tickers, weights }));
  const last = snapshots[snapshots.length - 1];
  const latest = last.tickers.map((ticker, index) => ({ ticker, weight: last.weights[index] }));
  const names = { companies: options.companies ?? background.companies };
  const trading: Section = {
    title: "Holdings and trading",
    blocks: [
      timelineChart(snapshots, window, "The weights are those of each pick."),
      ...ledgerBlocks(study, window),
      ...present(companiesTable(latest, study, names)),
      folded("Show every pick", picksTable(rebalances)),
    ],
  };
  const inCash = rebalances.filter(({ tickers }) => tickers.length === 0).length;
  const size = mean(rebalances.map(({ tickers }) => tickers.length));
  const rules = present(
    options.goal && `the goal ${options.goal}`,
    `a lookback of ${options.lookback}`,
    `k = ${options.k}`,
    correlationInWords(options),
    `${options.score} score`,
    `${options.allocation} allocation`,
    ...limitsInWords(options),
    ...universeInWords(options),
  );
  const { random } = baselines;
  const beaten = random.draws.filter(({ sharpe }) => sharpe !== null && (metrics.sharpe ?? -Infinity) > sharpe).length;
  const judgements = judge(benchmarkSecond(runs));
  return chapterOf(study, runs, {
    trading: [trading, { title: "How it picked", blocks: [paragraphs(`Rules: ${rules.join(", ")}.`)] }],
    judged: differencesSection(judgements),
    held: holdingsInALine(`Last bought, on ${last.date}`, latest, names),
    findings: present(
      present(answer(runs, window), verdictInBrief(judgements)).join(" "),
      ...(judgements.length > 0 ? judgements.map(({ sentence }) => sentence) : sideBySide(study)),
      metrics.sharpe !== null &&
        `Its Sharpe ratio beat that of ${beaten} of ${counted(options.draws, "random portfolio")}.`,
      ...runs.filter(({ role }) => role === "benchmark").map((run) => benchmarkFinding(runs[0], run)),
      `coplex picked ${options.every}, ${counted(rebalances.length, "time")} in all, each time from earlier prices only. It held ${fixed(size, 1)} stocks on average${inCash > 0 ? `, and spent ${counted(inCash, "period")} in cash` : ""}. Trading cost ${options.costBps} bps.`,
    ),
  });
}

/** For a study that was stored without intervals. */
function sideBySide({ metrics, baselines: { equalWeight, topScore, random } }: WalkForward): string[] {
  const figures = [
    ["volatility", "volatility", percent],
    ["meanCorrelation", "stocks' realised correlation", fixed],
    ["sharpe", "Sharpe ratio", fixed],
  ] as const;
  return figures.flatMap(([key, name, show]) =>
    typeof metrics[key] === "number"
      ? `Its ${name} was ${show(metrics[key])}, against ${show(equalWeight.metrics[key])} for all eligible stocks in equal weights, ${show(topScore.metrics[key])} for as many top scorers and ${show(random.metrics[key])} for random picks.`
      : [],
  );
}

function returnOf({ metrics, equity }: EquityCurve, window: Window): string {
  const whole = equity.length === window.days;
  const yearly = whole && spansAYear(window) ? ` (${percent(metrics.cagr)} a year)` : "";
  return `${percent(metrics.totalReturn)}${yearly}`;
}

/** Words for the dates of a benchmark that does not cover the whole test. */
function shorterSpan({ equity }: Pick<Performance, "equity">, window: Window): string {
  return equity.length < window.days ? ` from ${equity[0].date} to ${equity[equity.length - 1].date} only` : "";
}

function outcomeOf(run: EquityCurve, window: Window): string {
  return `${titleOf(run)} returned ${returnOf(run, window)}`;
}

function againstReference(runs: readonly EquityCurve[], window: Window): string {
  const other = referenceOf(runs);
  return other ? `, against ${returnOf(other, window)} for ${other.label}${shorterSpan(other, window)}` : "";
}

function answer(runs: readonly EquityCurve[], window: Window): string {
  return `From ${window.from} to ${window.to}, ${outcomeOf(runs[0], window)}${againstReference(runs, window)}.`;
}

function benchmarkFinding({ label, metrics }: EquityCurve, benchmark: EquityCurve): string {
  const { beta, trackingError, informationRatio } = metrics;
  if (typeof beta !== "number") return "";
  return `Against ${benchmark.label}, ${label} had a beta of ${fixed(beta)}, a tracking error of ${percent(trackingError)} a year and an information ratio of ${fixed(informationRatio)}.`;
}

/** What a portfolio's report opens with, once it has been tested out of sample. */
export function backtestAtAGlance(
  backtest: Backtest,
  portfolioId: number,
): { chart: Chart; finding: string } & Pick<Chapter, "figures" | "figuresNote"> {
  const { window } = backtest;
  const runs = curvesOf(backtest).filter((run) => run.portfolioId === portfolioId || run.role === "benchmark");
  const [own, benchmark] = runs;
  const { history = [] } = [backtest, ...backtest.comparisons].find((run) => run.portfolio.id === portfolioId) ?? {};
  const [title, how] =
    history.length > 1
      ? ["The record so far", `Since ${window.from}, it and the portfolios before it`]
      : ["Afterwards, out of sample", "Out of sample, it then"];
  const partly = benchmark && shorterSpan(benchmark, window);
  return {
    chart: { ...growthChart(runs, window, 340), name: "outOfSample", title },
    finding: `${how} returned ${returnOf(own, window)}${againstReference(runs, window)}.`,
    figures: keyFigures(runs, window),
    figuresNote: `Out of sample, from ${window.from} to ${window.to}, after costs${partly ? `; ${benchmark.label}${partly}` : ""}.`,
  };
}

interface Particulars {
  findings: string[];
  held: Html;
  judged?: Section | false;
  trading: Section[];
}

function chapterOf(
  study: Backtest | WalkForward,
  runs: EquityCurve[],
  { findings, held, judged, trading }: Particulars,
): Chapter {
  const { window, options, benchmark } = study;
  const portfolios = runs.filter(({ role }) => role === "portfolio");
  const baselines =
    study.kind === "walk-forward"
      ? ` The baselines trade on the same dates at the same costs; "random" is the mean of ${counted(study.options.draws, "draw")}.`
      : "";
  const relative = benchmark
    ? ` Alpha, beta, tracking error, the information ratio and capture are against ${benchmark.name}. Capture compares compounded returns over the periods in which it rose, or fell.`
    : "";
  const rolling = rollingCharts(runs, window, { riskFree: options.riskFree, benchmark });
  return {
    period: `${window.from} to ${window.to}`,
    marks: allInSample(runs) ? [IN_SAMPLE] : [],
    findings,
    figures: keyFigures(runs, window),
    glance: [growthChart(runs, window), held],
    notices: noticesOf(study),
    sections: present<Section>(
      judged,
      {
        title: "Metrics and returns",
        intro: `With ${counted(window.periodsPerYear, "period")} a year and a risk-free rate of ${percent(options.riskFree)}.${relative}${baselines}`,
        blocks: [metricsAndReturns(runs), ...portfolios.map(monthsTable)],
      },
      {
        title: "Losses",
        blocks: present<Chart | Html>(
          drawdownChart(runs, window),
          ...portfolios.map((run) => drawdownTable(run, referenceOf(runs))),
        ),
      },
      rolling.length > 0 && { title: "Risk over time", blocks: rolling },
      ...trading,
    ),
  };
}

function keyFigures([own, ...others]: readonly EquityCurve[], window: Window): KeyFigure[] {
  const named = own.inSample || others.some(({ role }) => role === "portfolio");
  const rival = referenceOf(others) ?? others.at(0);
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
  return table(
    "picks",
    rebalances,
    [
      nameColumn("Picked on", ({ date }) => date),
      numberColumn("θ", ({ theta }) => theta, decimals(3)),
      numberColumn("Holdings", ({ tickers }) => tickers.length, decimals(0)),
      numberColumn("Realised correlation", ({ meanCorrelation }) => meanCorrelation, decimals(2)),
      textColumn("Stocks", ({ tickers }) => listed(tickers, 100) || "(cash)"),
    ],
    { explained: true },
  );
}
