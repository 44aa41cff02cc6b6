import { InputError, isInputError, messageOf } from "../../core/errors.js";
import type { Notice } from "../../core/notices.js";
import { VERSION } from "../../core/version.js";
import type { PriceTable } from "../../prices/table.js";
import { deleteResult, resolveId } from "../../store/catalogue.js";
import { finishEntry, insertEntry, insertStep, readEntry, readSteps, type StepRecord } from "../../store/results.js";
import type { Store } from "../../store/store.js";
import type { Dataset, Reference, Stored, Unfinished } from "../../store/types.js";
import type { Journal, StudyContext } from "../../study/steps.js";
import { type Sweep, type SweepOptions, sweepParameters, sweepSettings } from "../../study/sweep/sweep.js";
import type { WalkForwardOptions } from "../../study/walk-forward/options.js";
import { walkForwardSettings } from "../../study/walk-forward/options.js";
import { type WalkForward, walkForward } from "../../study/walk-forward/walk-forward.js";
import { withNotices } from "./options.js";

export type StudyRequest = (
  | { kind: "sweep"; options: SweepOptions }
  | { kind: "walk-forward"; options: WalkForwardOptions }
) & {
  /** By default the one imported last. */
  dataset?: string;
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
  const dataset = store.loadDataset(request.dataset);
  const { benchmark } = request.options;
  const plan: Plan = {
    options,
    notices,
    ...(typeof benchmark === "object" && { benchmark: { ...benchmark, prices: [...benchmark.prices] } }),
  };
  // The entry is made only when the steps begin, by which time the input has passed its checks.
  let id: number | undefined;
  const entry = (): number => {
    id ??= store.connection.write((database) =>
      insertEntry(database, dataset, { kind, options, name, document: plan }),
    );
    return id;
  };
  try {
    return (await carryOut(store, { kind, plan, dataset, entry, done: [] }, context)) as StoredStudy<Request["kind"]>;
  } catch (error) {
    if (id !== undefined && isInputError(error)) store.connection.write((database) => deleteResult(database, entry()));
    throw error;
  }
}

/** Goes on with an unfinished study, to the result that it would have had. A finished one is returned as it is. */
export async function resumeStudy(
  store: Store,
  reference: Reference,
  context: StudyContext = {},
): Promise<StoredStudy> {
  const { stamp, kind, finished, revision, document } = store.connection.read((database) =>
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
  const dataset = store.loadDataset(stamp.dataset);
  if (dataset.revision !== revision || stamp.version !== VERSION) {
    throw new InputError(
      `${stamp.name} was begun with ${stamp.version === VERSION ? "other prices" : `coplex ${stamp.version}`}, so its steps would not fit together.`,
      `Run coplex delete ${stamp.id}, and start it again.`,
      "prices-changed",
    );
  }
  const done = store.connection.read((database) => readSteps(database, stamp.id));
  return carryOut(store, { kind, plan: document as Plan, dataset, entry: () => stamp.id, done }, context);
}

interface Job {
  kind: StudyRequest["kind"];
  plan: Plan;
  dataset: Dataset;
  entry: () => number;
  done: StepRecord[];
}

async function carryOut(
  store: Store,
  { kind, plan, dataset, entry, done }: Job,
  context: StudyContext,
): Promise<StoredStudy> {
  const results = new Map(done.map(({ key, result }) => [key, result]));
  let begun = false;
  const journal: Journal = {
    recall: (key) => {
      entry();
      begun = true;
      return results.get(key);
    },
    record: (key, result, preview) =>
      store.connection.write((database) => insertStep(database, entry(), { key, result, preview })),
  };
  const benchmark = plan.benchmark && {
    ...plan.benchmark,
    prices: Float64Array.from(plan.benchmark.prices, (price) => price ?? Number.NaN),
  };
  const options = { ...plan.options, ...(benchmark && { benchmark, benchmarkFile: plan.options.benchmark }) };
  try {
    const found = await STUDIES[kind].run(dataset.table, options as never, { ...context, journal });
    const result = withNotices(found, plan.notices ?? []);
    store.connection.write((database) => finishEntry(database, entry(), result));
    return store.get(entry()) as StoredStudy;
  } catch (error) {
    if (!begun || isInputError(error)) throw error;
    const cause = context.signal?.aborted ? "Interrupted." : messageOf(error);
    throw new Error(`${cause}\nThe finished steps are stored. Go on with: coplex ${kind} --resume ${entry()}`, {
      cause: error,
    });
  }
}
