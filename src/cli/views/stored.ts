import { fixed } from "../../core/text.js";
import { goalInFull } from "../../report/rules.js";
import { type ByKind, byKind } from "../../store/kinds.js";
import type { Stored, Unfinished } from "../../store/types.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatBacktest, formatWalkForward } from "./performance.js";
import { formatPortfolio } from "./portfolio.js";
import { formatStability } from "./stability.js";
import { formatSweep } from "./sweep.js";

const VIEWS: ByKind<string, Stored> = {
  portfolio: formatPortfolio,
  sweep: formatSweep,
  backtest: formatBacktest,
  "walk-forward": formatWalkForward,
  stability: formatStability,
};

export function formatStored(item: Stored | Unfinished): string {
  const kind = item.kind[0].toUpperCase() + item.kind.slice(1);
  const state = item.unfinished ? ", unfinished" : item.pricesChanged ? ", whose prices have changed since" : "";
  const source = `dataset "${item.dataset}" (revision ${item.revision})`;
  const goal = "goal" in item.options && goalInFull(item.options);
  return paragraphs(
    `${kind} ${item.id} "${item.name}", on ${source}${state}${goal ? `\nGoal ${goal}` : ""}`,
    formatBody(item),
  );
}

function formatBody(item: Stored | Unfinished): string | undefined {
  if (item.unfinished) {
    const rows = item.cells.map(({ theta, k, objective, size }) => [
      fixed(theta, 3),
      String(k),
      fixed(objective, 3),
      String(size),
    ]);
    return rows.length > 0 ? formatTable([["θ", "k", "Objective", "Holdings"], ...rows], "r") : undefined;
  }
  return byKind(VIEWS, item);
}
