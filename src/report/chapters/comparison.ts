import { compareText, percent, together } from "../../core/text.js";
import type { Comparison } from "../../study/compare/compare.js";
import type { ComparedRun } from "../../study/compare/sources.js";
import { titleOf } from "../../study/equity-curves.js";
import { type Chapter, present, type Section } from "../chapter.js";
import { judge } from "../difference-words.js";
import { labelsFor } from "../metric-labels.js";
import { nameColumn, numberColumn, shortColumn, table } from "../table.js";
import { drawdownChart, growthChart } from "./curves.js";
import { differencesSection } from "./differences.js";
import { metricsTable, trailingTable, yearsTable } from "./returns.js";

const AT_A_GLANCE = ["totalReturn", "cagr", "volatility", "sharpe", "maxDrawdown"];

export function comparisonChapter(comparison: Comparison): Chapter {
  const { window, runs, notices, riskFree } = comparison;
  const ends = runs.flatMap((run) => [run.window.from, run.window.to]).sort(compareText);
  const period = window ?? { ...runs[0].window, from: ends[0], to: ends[ends.length - 1] };
  const judgements = judge(runs);
  const columns = [
    nameColumn<ComparedRun>("Result", titleOf),
    ...(window ? [] : [shortColumn<ComparedRun>("Dates", (run) => `${run.window.from} to ${run.window.to}`)]),
    ...labelsFor(runs)
      .filter(({ key }) => AT_A_GLANCE.includes(key))
      .map(({ key, label, format }) =>
        numberColumn<ComparedRun>(
          label,
          ({ metrics }) => metrics[key],
          (value) => format(value),
        ),
      ),
  ];
  return {
    period: `${period.from} to ${period.to}`,
    marks: window ? [] : ["different periods"],
    findings: present(
      answer(comparison),
      judgements.length > 0 &&
        `How ${titleOf(runs[0])} differs. ${judgements.map(({ sentence }) => sentence).join(" ")}`,
    ),
    figures: [],
    glance: [table("comparison", runs, columns, { stacked: true }), growthChart(runs, period)],
    notices,
    sections: present<Section>(
      differencesSection(judgements, runs[0].label),
      {
        title: "Side by side",
        intro: `With a risk-free rate of ${percent(riskFree)}.`,
        blocks: present(metricsTable(runs), window && trailingTable(runs), yearsTable(runs)),
      },
      { title: "Losses", blocks: [drawdownChart(runs, period)] },
    ),
  };
}

function answer({ window, runs }: Comparison): string {
  const returned = together(
    runs.map((run) => `${titleOf(run)} ${run === runs[0] ? "returned " : ""}${percent(run.metrics.totalReturn)}`),
  );
  return `${window ? `From ${window.from} to ${window.to}` : "Each on its own dates"}, ${returned}.`;
}
