import { InputError } from "../core/errors.js";
import { type Notice, type Noticed, noticed, noticesOf, prefixed } from "../core/notices.js";
import type { RunContext } from "../core/tasks.js";
import { syntheticNotices } from "../market/sample.js";
import { type PickOptions, sectorOf } from "../portfolio/options.js";
import type { PriceTable } from "../prices/table.js";
import { type ByKind, byKind } from "../store/kinds.js";
import type { Store } from "../store/store.js";
import type { Dataset, Reference, Result, Stored } from "../store/types.js";
import type { Backtest } from "../study/backtest/backtest.js";
import { type Comparison, compareStudies } from "../study/compare/compare.js";
import { type Background, type Chapter, isChart } from "./chapter.js";
import { comparisonChapter } from "./chapters/comparison.js";
import { backtestChapter, walkForwardChapter } from "./chapters/performance.js";
import { portfolioChapter } from "./chapters/portfolio.js";
import { stabilityChapter } from "./chapters/stability.js";
import { sweepChapter } from "./chapters/sweep.js";
import { standaloneSvg } from "./charts/svg.js";
import { type Compared, type Part, renderCompared, renderPage } from "./page/page.js";
import type { Reproducible } from "./reproduce.js";

export interface Report extends Noticed {
  /** One page that needs no network and no scripts. */
  html: string;
  /** What it shows, in order. */
  contents: Pick<Stored, "id" | "name" | "kind">[];
}

export interface RenderOptions extends Pick<PickOptions, "sectors" | "companies"> {
  /** Heads the page, in place of the first result's name. */
  title?: string;
  /** False leaves out the backtests that are not named. */
  backtests?: boolean;
}

/**
 * A report on stored results, drawn from the prices that they were made from. Each portfolio is followed by its backtests.
 * @example (await renderReport(store, ["growth", 4], {}, { title: "First quarter", backtests: false })).html
 */
export async function renderReport(
  store: Store,
  references: Reference | readonly Reference[],
  context: RunContext = {},
  options: RenderOptions = {},
): Promise<Report> {
  const items = gather(store, [references].flat(), options);
  // Results of one revision tend to follow each other. Only one is held at a time, as each may be large.
  let loaded: Dataset | undefined;
  const parts: Part[] = [];
  for (const stored of items) {
    const item: Reproducible = { ...stored, earlierRevision: store.earlierRevisionOf(stored) };
    if (loaded?.name !== item.dataset || loaded.revision !== item.revision) loaded = store.loadDatasetOf(item);
    const background = backgroundOf(store, item, items, options);
    parts.push({ item, chapter: await chapterOf(labelled(item, options), loaded.table, context, background) });
  }
  return {
    html: renderPage(
      parts.map((part, index) => withShownNotices(part, index, items)),
      options.title?.trim() || undefined,
      comparisonOf(store, [references].flat(), parts),
    ),
    contents: parts.map(({ item: { id, name, kind } }) => ({ id, name, kind })),
    ...noticed(allNotices(parts)),
  };
}

function gather(store: Store, references: readonly Reference[], { backtests = true }: RenderOptions): Stored[] {
  if (references.length === 0)
    throw new InputError("There is nothing to report on.", "Name a stored portfolio or study.", "missing-option");
  const all = references
    .map((reference) => store.getFinished(reference))
    .flatMap((item) => [item, ...(backtests && item.kind === "portfolio" ? store.backtestsOf(item.id) : [])]);
  return [...new Map(all.map((item) => [item.id, item])).values()];
}

/** Two or more backtests and walk-forwards that are named are also set side by side. */
function comparisonOf(store: Store, references: readonly Reference[], parts: readonly Part[]): Compared | undefined {
  const named = references.map((reference) => store.getFinished(reference).id);
  const own = parts.filter(({ item }) => named.includes(item.id));
  const items = own.flatMap(({ item }) => (item.kind === "backtest" || item.kind === "walk-forward" ? [item] : []));
  return items.length < 2 ? undefined : compared(items, compareStudies(items));
}

/** The chapter on a comparison of `items`, without a page around it. */
export function renderComparison(items: Stored[], comparison: Comparison): string {
  return renderCompared(compared(items, comparison));
}

function compared(items: Stored[], comparison: Comparison): Compared {
  const chapter = comparisonChapter(comparison);
  const synthetic = chapter.notices.some(({ code }) => code === "synthetic");
  return { items, chapter: { ...chapter, marks: [...(synthetic ? [SYNTHETIC] : []), ...chapter.marks] } };
}

const SYNTHETIC = "synthetic data";

/** A portfolio with the sectors and companies given for the report. Sectors that it was picked with stay. */
function labelled(item: Stored, { sectors, companies }: RenderOptions): Result {
  if (item.kind !== "portfolio" || !sectors) return item;
  const options = {
    ...item.options,
    sectors: item.options.sectors ?? sectors,
    companies: companies ?? item.options.companies,
  };
  const holdings = item.holdings.map((holding) => ({ ...holding, sector: sectorOf(options, holding.ticker) ?? null }));
  return { ...item, options, holdings } as Result;
}

/** A portfolio's summary draws on its latest test out of sample. One in-sample proves nothing, and is never used. */
function testOf(item: Stored, items: readonly Stored[]): Stored<Backtest> | undefined {
  return items
    .filter((other) => other.kind === "backtest")
    .filter((test) => [test, ...test.comparisons].some((run) => run.portfolio.id === item.id && !run.inSample))
    .sort((a, b) => b.id - a.id)[0];
}

/** The companies that the portfolios of a backtest or a study of stability were stored with, if they still are. */
function companiesOf(store: Store, item: Stored): Background["companies"] {
  if (item.kind !== "backtest" && item.kind !== "stability") return undefined;
  const tested = [item, ...(item.kind === "backtest" ? item.comparisons : [])].map(({ portfolio }) => portfolio.id);
  const stored = store.list().filter(({ id, kind }) => kind === "portfolio" && tested.includes(id));
  return Object.fromEntries(stored.flatMap(({ id }) => Object.entries(store.getPortfolio(id).options.companies ?? {})));
}

function backgroundOf(store: Store, item: Stored, items: readonly Stored[], options: RenderOptions): Background {
  const backtest = testOf(item, items);
  return {
    test: backtest && { backtest, portfolioId: item.id },
    companies: options.companies ?? companiesOf(store, item),
  };
}

/** A chapter warns of its own result, and of the test that it quotes. Synthetic prices are explained only once. */
function withShownNotices({ item, chapter }: Part, index: number, items: readonly Stored[]): Part {
  const test = testOf(item, items);
  const said = new Set(chapter.notices.map(({ text }) => text));
  const quoted = (test ? noticesOf(test) : [])
    .filter(({ text, code }) => !said.has(text) && code !== "in-sample")
    .map((each) => prefixed("In the backtest: ", each));
  const notices = [...chapter.notices, ...quoted].filter(({ code }) => index === 0 || code !== "synthetic");
  return { item, chapter: { ...chapter, notices } };
}

/** The charts of a result's report by name, each an SVG document. `prices` are those that it was made from. */
export async function drawCharts(
  prices: PriceTable,
  result: Result,
  context: RunContext = {},
): Promise<Record<string, string>> {
  const unlinked = { ...result, id: undefined };
  const { glance = [], sections, marks } = await chapterOf(unlinked, prices, context);
  const drawn: Record<string, string> = {};
  for (const chart of [...glance, ...sections.flatMap(({ blocks }) => blocks)].filter(isChart)) {
    let name = chart.name;
    for (let copy = 2; name in drawn; copy++) name = `${chart.name}${copy}`;
    drawn[name] = standaloneSvg(chart, [...marks, ...(chart.marks ?? [])]);
  }
  return drawn;
}

const CHAPTERS: ByKind<Chapter | Promise<Chapter>, Result, [PriceTable, RunContext, Background]> = {
  portfolio: portfolioChapter,
  sweep: sweepChapter,
  backtest: (backtest, _prices, _context, background) => backtestChapter(backtest, background),
  "walk-forward": (study, _prices, _context, background) => walkForwardChapter(study, background),
  stability: (study, _prices, _context, background) => stabilityChapter(study, background),
};

async function chapterOf(
  result: Result,
  prices: PriceTable,
  context: RunContext,
  background: Background = {},
): Promise<Chapter> {
  const chapter = await byKind(CHAPTERS, result, prices, context, background);
  const synthetic = syntheticNotices(prices).length > 0;
  return { ...chapter, marks: [...(synthetic ? [SYNTHETIC] : []), ...chapter.marks] };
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
