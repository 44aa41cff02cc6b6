import { percent } from "../../core/text.js";
import type { Comparison } from "../../study/compare/compare.js";
import { titleOf } from "../../study/equity-curves.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";
import { formatDifferences, formatRuns } from "./performance.js";

export function formatComparison({ window, riskFree, runs }: Comparison): string {
  const dates = window
    ? [["Compared", formatWindow(window)]]
    : runs.map((run) => [titleOf(run), formatWindow(run.window)]);
  const ids = new Set(runs.map(({ study }) => study.id));
  return paragraphs(
    formatTable([...dates, ["Risk-free", `${percent(riskFree)} a year`]], "l"),
    formatRuns(runs),
    window && `How ${titleOf(runs[0])} differs\n${formatDifferences(runs)}`,
    ids.size > 1 && `To see them in one chart:\n  coplex report ${[...ids].join(" ")}`,
  );
}
