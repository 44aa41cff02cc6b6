import { InputError } from "../core/errors.js";
import { type Notice, type Noticed, noticed, prefixed } from "../core/notices.js";
import type { RunContext } from "../core/tasks.js";
import { syntheticNotices } from "../market/sample.js";
import type { PriceTable } from "../prices/table.js";
import { type ByKind, byKind } from "../store/kinds.js";
import type { Store } from "../store/store.js";
import type { Dataset, Reference, Result, Stored } from "../store/types.js";
import { type Chapter, isChart } from "./chapter.js";
import { backtestChapter, backtestFinding, walkForwardChapter } from "./chapters/performance.js";
import { portfolioChapter } from "./chapters/portfolio.js";
import { sweepChapter } from "./chapters/sweep.js";
import { standaloneSvg } from "./charts/svg.js";
import { type Part, renderPage } from "./page/page.js";
import type { Reproducible } from "./reproduce.js";

export interface Report extends Noticed {
  /** One page that needs no network and no scripts. */
  html: string;
  /** What it shows, in order. */
  contents: Pick<Stored, "id" | "name" | "kind">[];
}

/** A report on stored results, drawn from the prices that they were made from. Each portfolio is followed by its backtests. */
export async function renderReport(
  store: Store,
  references: Reference | readonly Reference[],
  context: RunContext = {},
): Promise<Report> {
  const items = new Map<number, Stored>();
  for (const item of [references].flat().map((reference) => store.getFinished(reference))) {
    for (const each of [item, ...(item.kind === "portfolio" ? store.backtestsOf(item.id) : [])])
      items.set(each.id, each);
  }
  if (items.size === 0)
    throw new InputError("There is nothing to report on.", "Name a stored portfolio or study.", "missing-option");

  // Results of one revision tend to follow each other. Only one is held at a time, as each may be large.
  let loaded: Dataset | undefined;
  const parts: Part[] = [];
  for (const stored of items.values()) {
    const item: Reproducible = { ...stored, earlierRevision: store.earlierRevisionOf(stored) };
    if (loaded?.name !== item.dataset || loaded.revision !== item.revision) loaded = store.loadDatasetOf(item);
    const chapter = await chapterOf(item, loaded.table, context);
    const latest = item.kind === "portfolio" ? store.backtestsOf(item.id).at(-1) : undefined;
    if (latest) chapter.findings.push(backtestFinding(latest, item.id));
    parts.push({ item, chapter });
  }
  const said = noticed(allNotices(parts));
  return {
    html: renderPage(parts, said.warnings),
    contents: parts.map(({ item: { id, name, kind } }) => ({ id, name, kind })),
    ...said,
  };
}

/** The charts of a result's report by name, each an SVG document. `prices` are those that it was made from. */
export async function drawCharts(
  prices: PriceTable,
  result: Result,
  context: RunContext = {},
): Promise<Record<string, string>> {
  const unlinked = { ...result, id: undefined };
  const { sections, marks } = await chapterOf(unlinked, prices, context);
  const drawn: Record<string, string> = {};
  for (const chart of sections.flatMap(({ blocks }) => blocks.filter(isChart))) {
    let name = chart.name;
    for (let copy = 2; name in drawn; copy++) name = `${chart.name}${copy}`;
    drawn[name] = standaloneSvg(chart, [...marks, ...(chart.marks ?? [])]);
  }
  return drawn;
}

const CHAPTERS: ByKind<Chapter | Promise<Chapter>, Result, [prices: PriceTable, context: RunContext]> = {
  portfolio: portfolioChapter,
  sweep: sweepChapter,
  backtest: backtestChapter,
  "walk-forward": walkForwardChapter,
};

async function chapterOf(result: Result, prices: PriceTable, context: RunContext): Promise<Chapter> {
  const chapter = await byKind(CHAPTERS, result, prices, context);
  const synthetic = syntheticNotices(prices).length > 0;
  return { ...chapter, marks: [...(synthetic ? ["synthetic data"] : []), ...chapter.marks] };
}

/** Each notice once. Those of later results say whose they are. */
function allNotices(parts: readonly Part[]): Notice[] {
  const notices = new Map<string, Notice>();
  for (const [index, { item, chapter }] of parts.entries()) {
    for (const each of chapter.notices.filter(({ text }) => !notices.has(text))) {
      notices.set(each.text, index === 0 ? each : prefixed(`In ${item.kind} ${item.id}: `, each));
    }
  }
  return [...notices.values()];
}
