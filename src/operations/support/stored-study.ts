import { InputError, isInputError, messageOf } from "../../core/errors.js";
import type { Notice } from "../../core/notices.js";
import { only } from "../../core/plain.js";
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
import type { Journal, StudyContext } from "../../study/steps.js";
import { type Sweep, type SweepOptions, sweepParameters, sweepSettings } from "../../study/sweep/sweep.js";
import { type WalkForwardOptions, walkForwardSettings } from "../../study/walk-forward/options.js";
import { type WalkForward, walkForward } from "../../study/walk-forward/walk-forward.js";
import { withNotices } from "./options.js";
import { checkCellsFit, checkResumable, upgradeStep } from "./resuming.js";

export type StudyRequest = (
  | { kind: "sweep"; options: SweepOptions }
  | { kind: "walk-forward"; options: WalkForwardOptions }
) & {
  /** By default the one imported last. */
  dataset?: string;
  /** By default the current one. */
  revision?: number;
  name?: string;
  /** To put before the study's own, such as those of the files that its options came from. */
  notices?: Notice[];
};

interface Study {
  settings(options: never): Unfinished["options"];
  run(prices: PriceTable, options: never, context: StudyContext): Promise<Sweep | WalkForward>;
}

const STUDIES: Record<StudyRequest["kind"], Study> = {
  sweep: { settings: sweepSettings, run: sweepParameters },
  "walk-forward": { settings: walkForwardSettings, run: walkForward },
};

export type StoredStudy<Kind extends StudyRequest["kind"] = StudyRequest["kind"]> = Stored<
  Extract<Sweep | WalkForward, { kind: Kind }>
>;

/** What an unfinished study keeps in order to go on. A benchmark table is kept whole, since its file may be gone. */
interface Plan {
  options: Unfinished["options"];
  notices?: Notice[];
  benchmark?: Omit<PriceTable, "prices"> & { prices: (number | null)[] };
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
  const dataset = store.loadDataset(request.dataset, request.revision);
  const { benchmark } = request.options;
  const plan: Plan = {
    options,
    notices,
    ...(typeof benchmark === "object" && {
      benchmark: { ...only(benchmark, ["tickers", "dates"]), prices: [...benchmark.prices] },
    }),
  };
  return (await carryOut(store, { kind, plan, dataset, name, done: [] }, context)) as StoredStudy<Request["kind"]>;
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
  if (kind !== "sweep" && kind !== "walk-forward") {
    throw new InputError(
      `${stamp.name} is a ${kind}, which cannot be resumed.`,
      "Name a sweep or a walk-forward.",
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
    const found = await STUDIES[kind].run(dataset.table, optionsOf(plan) as never, { ...context, journal });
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
  return { ...plan.options, ...(benchmark && { benchmark, benchmarkFile: plan.options.benchmark }) };
}
