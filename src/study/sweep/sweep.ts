import { mean } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { type Noticed, noticed } from "../../core/notices.js";
import { switchOption } from "../../core/option-types.js";
import { checkOptions, inGroup, type OptionsOf } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import { compareText } from "../../core/text.js";
import type { Exclusion } from "../../market/exclusions.js";
import { type Provenance, provenance } from "../../market/fingerprint.js";
import type { MarketGraph } from "../../market/graph.js";
import type { Window } from "../../market/window.js";
import { allocate } from "../../portfolio/allocation/allocate.js";
import { dataNotices } from "../../portfolio/data-notices.js";
import { describeHoldings } from "../../portfolio/holdings.js";
import { easingNotices, holdingNotices, weightNotices } from "../../portfolio/notices.js";
import {
  PICK_OPTIONS,
  type PickOptions,
  type PickSettings,
  pickSettings,
  recordedOn,
} from "../../portfolio/options.js";
import { allExclusions, pickableUniverse } from "../../portfolio/pick.js";
import { poseProblems } from "../../portfolio/problem.js";
import type { Risk } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { gapOf } from "../../solver/solve.js";
import { TRADING_OPTIONS, type TradingSettings, tradingSettings } from "../backtest/options.js";
import type { Frequency } from "../backtest/schedule.js";
import {
  type CellSolution,
  cellInput,
  cellTask,
  createGrid,
  GRID_OPTIONS,
  type GridOptions,
  makeMonotone,
} from "../grid.js";
import { overlapOf } from "../overlap.js";
import { runSteps, type StudyContext } from "../steps.js";
import { SCHEDULE_OPTIONS, walkSettings } from "../walk-forward/options.js";
import type { WalkMetrics } from "../walk-forward/realised-correlation.js";
import { pickDates } from "../walk-forward/rolling-picks.js";
import { type OutOfSample, testOutOfSample } from "./out-of-sample.js";
import { type Recommendation, recommend } from "./recommend.js";
import { neighboursOf } from "./region.js";

const GRID_DECIDES = ["theta", "density", "maxDensity", "k"] as const;

export const SWEEP_OPTIONS = {
  ...omit(PICK_OPTIONS, GRID_DECIDES),
  lookback: { ...PICK_OPTIONS.lookback, insteadOf: undefined },
  ...GRID_OPTIONS,
  ...inGroup("Out of sample", {
    walkForward: switchOption({
      help: "also test every cell out of sample, starting at [[from]], and check for overfitting",
    }),
    every: SCHEDULE_OPTIONS.every,
    ...TRADING_OPTIONS,
  }),
};

/** With `walkForward`, the cells are picked from the last `lookback`, and `from` starts the test. */
export type SweepOptions = OptionsOf<typeof SWEEP_OPTIONS>;

export interface Cell extends Risk {
  theta: number;
  k: number;
  /** The density that was asked for, in a sweep over densities. */
  targetDensity?: number;
  density: number;
  /** Where `holdings` did not fit at the cell's θ: the θ at which they were picked. */
  raisedTheta?: number;
  objective: number;
  upperBound: number;
  gap: number;
  optimal: boolean;
  iterations: number;
  size: number;
  /** By descending score. */
  tickers: string[];
  weights: number[];
  /** The mean, over the cells next to it, of the stocks that both hold as a share of those that either holds. */
  overlap: number | null;
  /** How picking with this cell's options did in the walk-forward. */
  outOfSample?: WalkMetrics;
}

export type SweepSettings = Omit<PickSettings, keyof GridOptions> &
  ReturnType<typeof createGrid>["options"] &
  Partial<TradingSettings> & { walkForward?: boolean; every?: Frequency };

export interface Sweep extends Provenance, Noticed {
  kind: "sweep";
  window: Window;
  /** By ascending θ, then k. */
  cells: Cell[];
  /** The cell to choose, and why. Null if there is only one. */
  recommendation?: Recommendation | null;
  /** How often each stock is picked, the most often first. */
  frequency: { ticker: string; count: number; share: number }[];
  walkForward?: OutOfSample;
  excluded: Exclusion[];
  options: SweepSettings;
}

const NO_GRID = { theta: undefined, density: undefined, k: undefined };

export function sweepSettings(options: SweepOptions): SweepSettings {
  checkOptions(SWEEP_OPTIONS, options);
  const single = { ...options, ...NO_GRID };
  const unused = Object.keys(checkOptions({ every: SCHEDULE_OPTIONS.every, ...TRADING_OPTIONS }, options));
  if (!options.walkForward && unused.length > 0) {
    throw new InputError(
      `[[${unused[0]}]] applies only out of sample.`,
      "Add [[walkForward]], or leave it out.",
      "conflicting-options",
    );
  }
  const settings = omit(options.walkForward ? walkSettings(single) : pickSettings(single), GRID_DECIDES);
  return {
    ...settings,
    ...createGrid(options).options,
    ...(options.walkForward && { walkForward: true, ...tradingSettings(options) }),
  };
}

/** The settings of a pick in the window of a sweep's cells, less the threshold and k. */
export function cellOptions(settings: SweepSettings): PickOptions {
  return { ...settings, ...NO_GRID, ...(settings.walkForward && { from: undefined }) };
}

/** Picks a portfolio for every θ and k of a grid, from one computation of the correlations. */
export async function sweepParameters(
  prices: PriceTable,
  options: SweepOptions = {},
  context: StudyContext = {},
): Promise<Sweep> {
  const recorded = sweepSettings(options);
  const grid = createGrid(options);
  const { thresholds, ks } = grid;
  const settings = pickSettings(cellOptions(recorded));
  const universe = pickableUniverse(prices, settings);
  const problems = await poseProblems(universe, thresholds, ks, settings, context, "ease");
  const inputs = problems.map((problem, cell) => cellInput(problem, ks[cell % ks.length], settings));
  const tested = options.walkForward
    ? await testOutOfSample(prices, walkSettings({ ...options, ...NO_GRID }), grid, options, context)
    : undefined;

  const describe = async (solution: CellSolution, cell: number): Promise<Cell> => {
    const row = Math.floor(cell / ks.length);
    const { market, stocks, eased, asked } = problems[cell];
    const held = solution.vertices.map((vertex) => stocks[vertex]);
    return {
      ...(await describeCell(market, held, solution, { ...settings, k: ks[cell % ks.length] })),
      ...(eased && market !== asked && { theta: asked.theta, density: asked.density, raisedTheta: market.theta }),
      ...(thresholds[row].density !== undefined && { targetDensity: thresholds[row].density }),
      ...(tested && { outOfSample: tested.metrics[cell] }),
    };
  };
  const steps = inputs.map((input, cell) => ({
    key: `cell ${cell}`,
    input,
    preview: ({ vertices, objective }: CellSolution): CellPreview => ({
      theta: problems[cell].asked.theta,
      k: ks[cell % ks.length],
      objective,
      size: vertices.length,
      tickers: vertices.map((vertex) => universe.tickers[problems[cell].stocks[vertex]]),
    }),
  }));
  const solutions = await makeMonotone(
    inputs,
    problems,
    await runSteps("searching cells", cellTask, steps, context),
    ks.length,
  );
  const described: Cell[] = [];
  for (const [cell, solution] of solutions.entries()) described.push(await describe(solution, cell));
  const cells = described.map((cell, index) => ({ ...cell, overlap: overlapAround(described, index, ks.length) }));
  const recommended = recommend(cells, ks.length);
  const { differences, notices: testNotices = [] } = tested?.examine(recommended?.cell ?? 0) ?? {};

  const frequency = countPicks(cells);
  const picked = frequency.map(({ ticker }) => ticker);
  const notices = [
    ...problems[0].market.notices,
    ...holdingNotices(universe, picked, settings),
    ...easingNotices(problems, settings),
    ...weightNotices(
      cells.map(({ size }) => size),
      settings,
    ),
    ...dataNotices(prices, picked, universe.window),
  ];
  return {
    kind: "sweep",
    window: universe.window,
    cells,
    recommendation: recommended && { ...recommended, ...(differences && { differences }) },
    frequency,
    ...(tested && { walkForward: tested.summary }),
    excluded: allExclusions(universe, settings),
    options: recordedOn(
      [universe.window.to, ...(tested ? pickDates(prices, walkSettings({ ...options, ...NO_GRID })) : [])],
      recorded,
    ),
    ...provenance(prices, { from: tested?.from ?? universe.window.from, to: universe.window.to }),
    ...noticed(notices, testNotices),
  };
}

/** What is known of a cell as soon as its own search ends. */
export type CellPreview = Pick<Cell, "theta" | "k" | "objective" | "size" | "tickers">;

async function describeCell(
  market: MarketGraph,
  stocks: number[],
  solution: CellSolution,
  settings: PickSettings,
): Promise<Cell> {
  const weights = await allocate(market.universe.returns, stocks, settings);
  const { holdings, ...risk } = await describeHoldings(market, stocks, weights, settings);
  return {
    theta: market.theta,
    k: settings.k,
    density: market.density,
    ...only(solution, ["objective", "upperBound", "optimal", "iterations"]),
    gap: gapOf(solution.objective, solution.upperBound),
    size: holdings.length,
    tickers: holdings.map(({ ticker }) => ticker),
    weights: holdings.map(({ weight }) => weight),
    ...risk,
    overlap: null,
  };
}

function overlapAround(cells: readonly Cell[], cell: number, columns: number): number | null {
  const shares = neighboursOf(cell, cells.length, columns).map((other) =>
    overlapOf(cells[cell].tickers, cells[other].tickers),
  );
  return shares.length > 0 ? mean(shares) : null;
}

function countPicks(cells: readonly Cell[]): Sweep["frequency"] {
  const counts = new Map<string, number>();
  for (const ticker of cells.flatMap(({ tickers }) => tickers)) counts.set(ticker, (counts.get(ticker) ?? 0) + 1);
  return [...counts]
    .map(([ticker, count]) => ({ ticker, count, share: count / cells.length }))
    .sort((a, b) => b.count - a.count || compareText(a.ticker, b.ticker));
}
