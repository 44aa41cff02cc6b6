// What the app shows of a pick, a stock or a stored result, beside what the commands give. Nothing here stores anything.
import { dateOption, numberOption, tickersOption, wholeNumbers } from "../core/option-types.js";
import { type OptionsOf, settle } from "../core/options.js";
import type { RunContext } from "../core/tasks.js";
import { selectUniverse, type Universe } from "../market/universe.js";
import { type Explanation, explainIn } from "../portfolio/explain.js";
import { findStocks, lookalike } from "../portfolio/tickers.js";
import type { Portfolio } from "../portfolio/types.js";
import { WIDE } from "../report/charts/chart.js";
import type { PickPictures, Picture } from "../report/live.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import { type CompareOptions, compareStored } from "./compare.js";
import { reproducingCommand } from "./show.js";
import { DATASET_OPTIONS, takeOptions } from "./support/options.js";

const WIDTH = numberOption(wholeNumbers(280, 2000), { help: "the width of a wide chart, in pixels", default: WIDE });

export const PICK_CHART_OPTIONS = {
  width: WIDTH,
  before: tickersOption({ help: "the holdings against which to mark who came and who went" }),
};

export const STOCK_OPTIONS = { ...DATASET_OPTIONS, width: WIDTH, date: dateOption({ help: "a day to mark" }) };

/** By the very options that it was picked with, so a store that keeps universes has this one. */
function universeOfPick(store: Store, { dataset, revision, options }: Stored<Portfolio>): Universe {
  return selectUniverse(store.loadDataset(dataset, revision).table, options);
}

/** @example (await chartPick(store, await runPick(store, { goal: "calm" }))).marketGraph.svg */
export async function chartPick(
  store: Store,
  portfolio: Stored<Portfolio>,
  given: OptionsOf<typeof PICK_CHART_OPTIONS> = {},
  context: RunContext = {},
): Promise<PickPictures> {
  const { drawPick } = await import("../report/live.js");
  return drawPick(universeOfPick(store, portfolio), portfolio, settle(PICK_CHART_OPTIONS, given), context);
}

/**
 * As `explainPick`, for a pick that need not be stored, and a ticker that may be typed in any case.
 * @example explainDraft(store, portfolio, "nvda").summary
 */
export function explainDraft(store: Store, portfolio: Stored<Portfolio>, typed: string): Explanation {
  const { table } = store.loadDataset(portfolio.dataset, portfolio.revision);
  const ticker = table.tickers.includes(typed) ? typed : (lookalike(table.tickers, typed) ?? typed);
  findStocks(table, [ticker], "The search");
  return explainIn(universeOfPick(store, portfolio), portfolio, ticker);
}

/** @example listTickers(store, { dataset: "europe" }).length */
export function listTickers(store: Store, given: OptionsOf<typeof DATASET_OPTIONS> = {}): readonly string[] {
  const { dataset, revision } = takeOptions(DATASET_OPTIONS, given);
  return store.loadDataset(dataset, revision).table.tickers;
}

/** @example (await chartStock(store, "DHR", { date: "2016-07-05" }))[0].svg */
export async function chartStock(
  store: Store,
  ticker: string,
  given: OptionsOf<typeof STOCK_OPTIONS> = {},
): Promise<Picture[]> {
  const options = settle(STOCK_OPTIONS, takeOptions(STOCK_OPTIONS, given));
  const { table } = store.loadDataset(options.dataset, options.revision);
  const [stock] = findStocks(table, [ticker], "The chart");
  return (await import("../report/live.js")).drawStock(table, stock, options);
}

export interface ShownChapter {
  /** The body of its report. */
  markup: string;
  /** The command that makes it again. */
  command: string;
}

/** @example (await showChapter(store, "growth")).markup */
export async function showChapter(store: Store, reference: Reference, context: RunContext = {}): Promise<ShownChapter> {
  const { html } = await (await import("../report/report.js")).renderReport(store, reference, context);
  const markup = html.slice(html.indexOf(">", html.indexOf("<main")) + 1, html.lastIndexOf("</main>"));
  return { markup, command: reproducingCommand(store, store.getFinished(reference)) };
}

/** @example (await showComparison(store, ["calm-walk", "growth-walk"], { from: "2020-01-01" })).markup */
export async function showComparison(
  store: Store,
  references: readonly Reference[],
  given: CompareOptions = {},
): Promise<Pick<ShownChapter, "markup">> {
  const comparison = compareStored(store, references, given);
  const items = references.map((reference) => store.getFinished(reference));
  return { markup: (await import("../report/report.js")).renderComparison(items, comparison) };
}
