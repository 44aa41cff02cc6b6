import { InputError, isInputError, messageOf } from "../../core/errors.js";
import type { Notice } from "../../core/notices.js";
import type { Declarations } from "../../core/options.js";
import { only } from "../../core/plain.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { resolveId } from "../../store/catalogue.js";
import type { Database } from "../../store/connection.js";
import {
  deleteSteps,
  finishEntry,
  insertEntry,
  insertStep,
  readEntry,
  readSteps,
  type StepRecord,
  withdrawEntry,
} from "../../store/results.js";
import type { Store } from "../../store/store.js";
import type { Dataset, Reference, Stamp, Stored, Unfinished } from "../../store/types.js";
import type { TradingSettings } from "../../study/backtest/options.js";
import {
  assessStability,
  requirePicked,
  STABILITY_OPTIONS,
  type Stability,
  type StabilityOptions,
  stabilitySettings,
} from "../../study/stability/stability.js";
import type { Journal, StudyContext } from "../../study/steps.js";
import {
  SWEEP_OPTIONS,
  type Sweep,
  type SweepOptions,
  sweepParameters,
  sweepSettings,
} from "../../study/sweep/sweep.js";
import {
  WALK_FORWARD_OPTIONS,
  type WalkForwardOptions,
  walkForwardSettings,
} from "../../study/walk-forward/options.js";
import { type WalkForward, walkForward } from "../../study/walk-forward/walk-forward.js";
import { withNotices } from "./options.js";
import { checkCellsFit, checkResumable, upgradeStep } from "./resuming.js";

/** Which prices to study. */
interface OnDataset {
  /** By default the one imported last. */
  dataset?: string;
  /** By default the current one. */
  revision?: number;
}

export type StudyRequest = (
  | ({ kind: "sweep"; options: SweepOptions } & OnDataset)
  | ({ kind: "walk-forward"; options: WalkForwardOptions } & OnDataset)
  | { kind: "stability"; options: StabilityOptions /** It is studied on its own prices. */; portfolio: Reference }
) & {
  name?: string;
  /** To put before the study's own, such as those of the files that its options came from. */
  notices?: Notice[];
};

type Studied = Sweep | WalkForward | Stability;

interface Study {
  options: Declarations;
  settings(options: never): Unfinished["options"];
  run(prices: PriceTable, options: never, context: StudyContext, plan: Plan): Promise<Studied>;
}

export const STUDIES: Record<StudyRequest["kind"], Study> = {
  sweep: { options: SWEEP_OPTIONS, settings: sweepSettings, run: sweepParameters },
  "walk-forward": { options: WALK_FORWARD_OPTIONS, settings: walkForwardSettings, run: walkForward },
  stability: {
    options: STABILITY_OPTIONS,
    settings: stabilitySettings,
    run: (
      prices: PriceTable,
      options: StabilityOptions,
      context: StudyContext,
      { portfolio }: Plan,
    ): Promise<Stability> => assessStability(prices, portfolio as AnyPortfolio, options, context),
  },
};

export type StoredStudy<Kind extends StudyRequest["kind"] = StudyRequest["kind"]> = Stored<
  Extract<Studied, { kind: Kind }>
>;

/** What an unfinished study keeps in order to go on. A benchmark or a portfolio is kept whole, since it may be gone. */
interface Plan {
  options: Unfinished["options"];
  notices?: Notice[];
  benchmark?: Omit<PriceTable, "prices"> & { prices: (number | null)[] };
  portfolio?: AnyPortfolio;
}

/** Runs a study and stores each step as it finishes, so that `resumeStudy` can go on after any interruption. */
export async function runStudy<Request extends StudyRequest>(
  store: Store,
  request: Request,
  context: StudyContext = {},
): Promise<StoredStudy<Request["kind"]>> {
  const { kind, name, notices } = request;
  const options = STUDIES[kind].settings(request.options as never);
  store.checkName(name);
  const { dataset, ...kept } = subjectOf(store, request);
  const job = { kind, plan: { options, notices, ...kept }, dataset, name, done: [] };
  return (await carryOut(store, job, context)) as StoredStudy<Request["kind"]>;
}

function subjectOf(store: Store, request: StudyRequest): { dataset: Dataset } & Pick<Plan, "benchmark" | "portfolio"> {
  if (request.kind === "stability") {
    const portfolio = store.getPortfolio(request.portfolio);
    requirePicked(portfolio);
    return { dataset: store.loadDatasetOf(portfolio), portfolio };
  }
  const { benchmark } = request.options;
  return {
    dataset: store.loadDataset(request.dataset, request.revision),
    ...(typeof benchmark === "object" && {
      benchmark: { ...only(benchmark, ["tickers", "dates"]), prices: [...benchmark.prices] },
    }),
  };
}

/** Goes on with a study, on its own prices, to the result that it would have had. A finished one is returned as it is. */
export async function resumeStudy(
  store: Store,
  reference: Reference,
  context: StudyContext = {},
): Promise<StoredStudy> {
  const { stamp, kind, finished, document } = store.connection.read((database) =>
    readEntry(database, resolveId(database, reference)),
  );
  if (kind === "portfolio" || kind === "backtest") {
    throw new InputError(
      `${stamp.name} is a ${kind}, which cannot be resumed.`,
      "Name a sweep, a walk-forward or a study of stability.",
      "wrong-kind",
    );
  }
  if (finished) return store.get(stamp.id) as StoredStudy;
  checkResumable(store, stamp);
  const dataset = store.loadDataset(stamp.dataset, stamp.revision);
  const done = store.connection
    .read((database) => readSteps(database, stamp.id))
    .map((step) => upgradeStep(step, dataset.table));
  return carryOut(store, { kind, plan: document as Plan, dataset, resumed: stamp, done }, context);
}

interface Job {
  kind: StudyRequest["kind"];
  plan: Plan;
  dataset: Dataset;
  name?: string;
  resumed?: Stamp;
  done: StepRecord[];
}

async function carryOut(store: Store, job: Job, context: StudyContext): Promise<StoredStudy> {
  const { kind, plan, dataset, name, resumed, done } = job;
  let id = resumed?.id;
  // A new study's entry is made with the first thing that it stores, so one that is refused sooner never writes.
  const write = (work: (database: Database, id: number) => void): number => {
    const isNew = id === undefined;
    id = store.connection.write((database) => {
      const entry = id ?? insertEntry(database, dataset, { kind, options: plan.options, name, document: plan });
      work(database, entry);
      return entry;
    });
    if (isNew) context.onStudy?.(id);
    return id;
  };
  if (id !== undefined) context.onStudy?.(id);
  const results = new Map(done.map(({ key, result }) => [key, result]));
  const added: string[] = [];
  let begun = false;
  const journal: Journal = {
    recall: (key) => {
      begun = true;
      return results.get(key);
    },
    record: (key, result, preview) => {
      write((database, entry) => insertStep(database, entry, { key, result, preview }));
      added.push(key);
    },
  };
  try {
    const found = await STUDIES[kind].run(dataset.table, optionsOf(plan) as never, { ...context, journal }, plan);
    if (resumed && found.kind === "sweep") checkCellsFit(resumed, done, found);
    const result = withNotices(found, plan.notices ?? []);
    return store.get(write((database, entry) => finishEntry(database, entry, result))) as StoredStudy;
  } catch (error) {
    if (isInputError(error) && added.length > 0) {
      try {
        write((database, entry) => (resumed ? deleteSteps(database, entry, added) : withdrawEntry(database, entry)));
      } catch {
        // The steps stay, and an InputError promises that nothing was stored.
        throw interruption(error, kind, id as number, context);
      }
    }
    if (!begun || isInputError(error)) throw error;
    throw interruption(error, kind, id ?? write(() => {}), context);
  }
}

function interruption(error: unknown, kind: string, id: number, { signal }: StudyContext): Error {
  const cause = signal?.aborted ? "Interrupted." : messageOf(error);
  return new Error(`${cause}\nThe finished steps are stored. Go on with: coplex ${kind} --resume ${id}`, {
    cause: error,
  });
}

function optionsOf(plan: Plan): object {
  const benchmark = plan.benchmark && {
    ...plan.benchmark,
    prices: Float64Array.from(plan.benchmark.prices, (price) => price ?? Number.NaN),
  };
  return {
    ...plan.options,
    ...(benchmark && { benchmark, benchmarkFile: (plan.options as TradingSettings).benchmark }),
  };
}
