import { InputError } from "../core/errors.js";
import type { Notice } from "../core/notices.js";
import { notice } from "../core/notices.js";
import { counted, fixed, listed } from "../core/text.js";
import { type Graph, inducedSubgraph } from "../graph/graph.js";
import type { MarketGraph } from "../market/graph.js";
import { requireEligibleStocks, type Universe } from "../market/universe.js";
import type { PriceTable } from "../prices/table.js";
import { findConflict } from "../solver/limits.js";
import type { Limits } from "../solver/types.js";
import { type PickSettings, sectorOf } from "./options.js";
import { findStocks, lookalike } from "./tickers.js";

/** The stocks that may be held, as the solver sees them. */
export interface Candidates {
  /** The stock of the universe behind each vertex. */
  stocks: number[];
  graph: Graph;
  limits: Limits;
}

/** The stocks with a positive score or named by `include`, less those named by `exclude`. */
export function holdableStocks({ tickers, scores }: Universe, { include, exclude }: PickSettings): number[] {
  const included = new Set(include);
  const excluded = new Set(exclude);
  return [...tickers.keys()].filter(
    (stock) => !excluded.has(tickers[stock]) && (scores[stock] > 0 || included.has(tickers[stock])),
  );
}

/** Puts the analyst's limits in the solver's terms, and refuses limits that conflict. */
export function selectCandidates(market: MarketGraph, settings: PickSettings): Candidates {
  const stocks = holdableStocks(market.universe, settings);
  const tickers = stocks.map((stock) => market.universe.tickers[stock]);
  const graph = inducedSubgraph(market.graph, stocks);
  const included = new Set(settings.include);
  const limits: Limits = {
    maxSize: settings.maxHoldings,
    fixed: [...tickers.keys()].filter((vertex) => included.has(tickers[vertex])),
  };
  if (settings.maxPerSector !== undefined) {
    const sectors = tickers.map((ticker) => sectorOf(settings, ticker));
    const names: unknown[] = [...new Set(sectors.filter(Boolean))];
    limits.groups = { of: Int32Array.from(sectors, (sector) => names.indexOf(sector)), limit: settings.maxPerSector };
  }

  const conflict = findConflict(graph, settings.k, limits);
  if (!conflict) return { stocks, graph, limits };
  const clash = conflict.vertices.map((vertex) => tickers[vertex]);
  const [cause, limit] = {
    size: [
      `[[include]] names ${clash.length} stocks (${listed(clash, 20)}), but [[maxHoldings]] is ${settings.maxHoldings}.`,
      "[[maxHoldings]]",
    ],
    degree: [
      `[[include]] names stocks that move together: up to ${market.universe.window.to}, ${clash[0]} correlates above θ = ${fixed(market.theta, 3)} with ${listed(clash.slice(1), 20)}, and k = ${settings.k} allows ${counted(settings.k - 1, "such holding")}.`,
      "[[k]] or [[theta]]",
    ],
    group: [
      `[[include]] names ${listed(clash, 20)}, all in ${sectorOf(settings, clash[0])}, but [[maxPerSector]] is ${settings.maxPerSector}.`,
      "[[maxPerSector]]",
    ],
  }[conflict.kind];
  throw new InputError(cause, `Include fewer of them, or raise ${limit}.`, "conflicting-limits");
}

/** Refuses a misspelt ticker or sector file, and returns notices about what may be meant as it is. */
export function checkNamedStocks(table: PriceTable, settings: PickSettings): Notice[] {
  findStocks(table, settings.include ?? [], "[[include]]");
  const known = new Set(table.tickers);
  const absent = settings.exclude?.filter((ticker) => !known.has(ticker)) ?? [];
  // A standing list may name stocks of other markets, but a near miss would let the stock in.
  findStocks(
    table,
    absent.filter((ticker) => lookalike(table.tickers, ticker)),
    "[[exclude]]",
  );
  if (settings.sectors && !table.tickers.some((ticker) => sectorOf(settings, ticker))) {
    throw new InputError(
      "The sectors name none of the dataset's stocks.",
      `Spell the tickers as the prices do, such as ${listed(table.tickers.slice(0, 3))}.`,
      "unknown-ticker",
    );
  }
  if (absent.length === 0) return [];
  return [
    notice("unknown-excluded", `[[exclude]] names ${listed(absent)}, which the dataset does not have.`, {
      tickers: absent,
    }),
  ];
}

/** Refuses a window in which there is nothing to pick, or in which an included stock is not eligible. */
export function requireCandidates(universe: Universe, settings: PickSettings): void {
  requireEligibleStocks(universe);
  const barred = universe.excluded.find(({ ticker }) => settings.include?.includes(ticker));
  if (barred) {
    throw new InputError(
      `[[include]] names ${barred.ticker}, which is not eligible: ${barred.reason}.`,
      "Leave it out, choose another window, or relax the rule with [[minCoverage]], [[minPrice]] or [[screens=false]].",
      "conflicting-limits",
    );
  }
  if (holdableStocks(universe, settings).length > 0) return;
  const { from, to } = universe.window;
  throw new InputError(
    `No stock${settings.exclude?.length ? " outside [[exclude]]" : ""} has a positive score from ${from} to ${to}, so there is nothing to pick.`,
    "Choose another window, or use [[score=equal]] to pick for diversification alone.",
    "nothing-to-pick",
  );
}
