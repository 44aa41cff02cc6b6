import { shuffle } from "simple-statistics";
import { dayNumber, type IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { deriveSeed, Random } from "../../core/random.js";
import type { Task } from "../../core/tasks.js";
import { listed } from "../../core/text.js";
import { selectUniverse, type Universe } from "../../market/universe.js";
import { allocate } from "../../portfolio/allocation/allocate.js";
import { allowedStocks } from "../../portfolio/candidates.js";
import { easingNotices, holdingNotices, weightNotices } from "../../portfolio/notices.js";
import { type PickSettings, sectorOf } from "../../portfolio/options.js";
import { allExclusions } from "../../portfolio/pick.js";
import { type PickProblem, poseProblems } from "../../portfolio/problem.js";
import { type Held, weightsOn } from "../../portfolio/rebalance/drift.js";
import { findNextHoldings } from "../../portfolio/rebalance/next-holdings.js";
import type { ChangeOptions } from "../../portfolio/rebalance/options.js";
import { nextWeights } from "../../portfolio/rebalance/weights.js";
import type { PriceTable } from "../../prices/table.js";
import { type CellSolution, cellInput, type Grid, makeMonotone, solveCell } from "../grid.js";

/** Picking again on one date, as plain data. */
export interface RepickInput {
  prices: PriceTable;
  date: IsoDate;
  settings: PickSettings & ChangeOptions;
  grid: Grid;
  /** The last pick, if this one is to start from it. The grid then has one cell. */
  held?: Held;
  /** How many random portfolios to draw. With 0, no baseline is made. */
  draws: number;
}

/** Rows of the price table, and their weights. */
export interface Basket {
  stocks: number[];
  weights: number[];
}

export interface Repick {
  /** The first day of the window. */
  from: IsoDate;
  /** One for each cell of the grid. θ is null where no stock was eligible. */
  picks: (Basket & { theta: number | null; objective: number })[];
  baselines?: { equalWeight: number[]; topScore: Basket; random: Basket[] };
  notices: Notice[];
}

/** Picks every cell of the grid, and the baselines of the first, from the prices up to `date`. */
export async function repick({ prices, date, settings, grid, held: last, draws }: RepickInput): Promise<Repick> {
  const universe = selectUniverse(prices, { ...settings, from: undefined, to: date });
  const before = last && weightsOn(prices, last, date);
  const { problems, solutions } = before
    ? await solveFrom(universe, before, settings)
    : await solveGrid(universe, grid, settings);

  const rowOf = new Map(prices.tickers.map((ticker, row) => [ticker, row]));
  const rows = (chosen: readonly number[]): number[] =>
    chosen.map((stock) => rowOf.get(universe.tickers[stock]) as number);
  const basket = async (chosen: readonly number[]): Promise<Basket> => ({
    stocks: rows(chosen),
    weights: await allocate(universe.returns, chosen, settings),
  });
  const picks = await Promise.all(
    solutions.map(async ({ vertices, objective }, cell) => {
      const chosen = vertices.map((vertex) => problems[cell].stocks[vertex]);
      return {
        ...(before
          ? { stocks: rows(chosen), weights: await nextWeights(universe, chosen, before, settings) }
          : await basket(chosen)),
        theta: universe.tickers.length > 0 ? problems[cell].market.theta : null,
        objective,
      };
    }),
  );
  const held = [...new Set(picks.flatMap((pick) => pick.stocks))].map((row) => prices.tickers[row]);
  const notices = [
    ...problems[0].market.notices,
    ...holdingNotices(universe, held, settings),
    ...pickNotices(universe, picks, settings),
    ...easingNotices(problems, settings),
  ];
  if (draws === 0) return { from: universe.window.from, picks, notices };

  const count = picks[0].stocks.length;
  const allowed = allowedStocks(universe, settings);
  const randomBasket = (draw: number): Promise<Basket> => {
    const random = new Random(deriveSeed(settings.seed, dayNumber(date), draw));
    return basket(
      fill(
        universe,
        shuffle(allowed, () => random.next()),
        count,
        settings,
      ),
    );
  };
  const baselines = {
    equalWeight: rows(allowed.toSorted((a, b) => a - b)),
    topScore: await basket(fill(universe, allowed, count, settings)),
    random: await Promise.all(Array.from({ length: draws }, (_, draw) => randomBasket(draw))),
  };
  return { from: universe.window.from, picks, baselines, notices };
}

export const repickTask: Task<RepickInput, Repick> = { module: import.meta.url, run: repick };

interface Cells {
  problems: PickProblem[];
  solutions: CellSolution[];
}

async function solveGrid(universe: Universe, { thresholds, ks }: Grid, settings: PickSettings): Promise<Cells> {
  const problems = await poseProblems(universe, thresholds, ks, settings, {}, "ease");
  const inputs = problems.map((problem, cell) => cellInput(problem, ks[cell % ks.length], settings));
  const found: CellSolution[] = [];
  for (const input of inputs) found.push(await solveCell(input));
  return { problems, solutions: await makeMonotone(inputs, problems, found, ks.length) };
}

async function solveFrom(
  universe: Universe,
  before: ReadonlyMap<string, number>,
  settings: RepickInput["settings"],
): Promise<Cells> {
  const { limited } = await findNextHoldings(universe, [...before.keys()], settings, {}, "ease");
  return { problems: [limited.problem], solutions: [limited.solution] };
}

function pickNotices(universe: Universe, picks: readonly Basket[], settings: PickSettings): Notice[] {
  const notices: Notice[] = [];
  const tickers = allExclusions(universe, settings)
    .map(({ ticker }) => ticker)
    .filter((ticker) => settings.include?.includes(ticker));
  if (tickers.length > 0) {
    const were = tickers.length > 1 ? "were" : "was";
    notices.push(
      notice("not-included", `[[include]] names ${listed(tickers)}, which ${were} not eligible and ${were} not held.`, {
        tickers,
      }),
    );
  }
  if (picks.some(({ stocks }) => stocks.length === 0)) {
    notices.push(notice("all-in-cash", "There was nothing to pick, so the period was spent in cash."));
  }
  return [
    ...notices,
    ...weightNotices(
      picks.map(({ stocks }) => stocks.length),
      settings,
    ),
  ];
}

/** The first `count` of `ranked` that the analyst's limits allow, with no regard for correlation. */
function fill({ tickers }: Universe, ranked: readonly number[], count: number, settings: PickSettings): number[] {
  const included = ranked.filter((stock) => settings.include?.includes(tickers[stock]));
  const chosen: number[] = [];
  const perSector = new Map<string, number>();
  for (const stock of new Set([...included, ...ranked])) {
    if (chosen.length === count) break;
    const sector = sectorOf(settings, tickers[stock]);
    if (sector) perSector.set(sector, (perSector.get(sector) ?? 0) + 1);
    if (!sector || (perSector.get(sector) ?? 0) <= (settings.maxPerSector ?? Infinity)) chosen.push(stock);
  }
  return chosen.sort((a, b) => a - b);
}
