import { InputError } from "../core/errors.js";
import { textOption } from "../core/option-types.js";
import { inGroup, type OptionsOf, refuseUnknown } from "../core/options.js";
import { omit, only } from "../core/plain.js";
import { QUEUE_OPTIONS } from "../runner/queue/options.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import { STABILITY_OPTIONS, type Stability } from "../study/stability/stability.js";
import type { StudyContext } from "../study/steps.js";
import { SWEEP_OPTIONS, type Sweep } from "../study/sweep/sweep.js";
import { WALK_FORWARD_OPTIONS } from "../study/walk-forward/options.js";
import type { WalkForward } from "../study/walk-forward/walk-forward.js";
import type { OperationContext } from "./support/context.js";
import { DATASET_OPTIONS, NAME_OPTIONS, type PlainOptions, readOptions, refuseOthers } from "./support/options.js";
import { resumeStudy, runStudy, type StoredStudy, type StudyRequest } from "./support/stored-study.js";

const STUDY_OPTIONS = inGroup("Study", {
  ...NAME_OPTIONS,
  ...DATASET_OPTIONS,
  ...THREAD_OPTIONS,
  resume: textOption({ help: "go on with an interrupted study, with the options that it had", placeholder: "id" }),
  queue: textOption({ help: "hand the work to coplex workers through Redis: redis://host:6379", placeholder: "url" }),
  queueTimeout: QUEUE_OPTIONS.timeout,
});

export const RUN_SWEEP_OPTIONS = { ...SWEEP_OPTIONS, ...STUDY_OPTIONS };
export const RUN_WALK_FORWARD_OPTIONS = { ...WALK_FORWARD_OPTIONS, ...STUDY_OPTIONS };
export const RUN_STABILITY_OPTIONS = { ...STABILITY_OPTIONS, ...omit(STUDY_OPTIONS, ["dataset", "revision"]) };

type Resumable<Table> = PlainOptions<Omit<Table, "resume">> & { resume?: Reference };

export type RunSweepOptions = Resumable<typeof RUN_SWEEP_OPTIONS>;
export type RunWalkForwardOptions = Resumable<typeof RUN_WALK_FORWARD_OPTIONS>;
export type RunStabilityOptions = Resumable<typeof RUN_STABILITY_OPTIONS>;

/**
 * Picks a portfolio for every θ and k of a grid, storing each cell as it finishes.
 * @example await runSweep(store, { lookback: "3y", theta: [0.2, 0.3], k: [1, 2] })
 */
export function runSweep(
  store: Store,
  given: RunSweepOptions = {},
  context: OperationContext = {},
): Promise<Stored<Sweep>> {
  return conduct(store, "sweep", RUN_SWEEP_OPTIONS, given, context);
}

/**
 * Picks again at each date from what was known then, storing each date as it finishes.
 * @example await runWalkForward(store, { every: "quarterly", maxHoldings: 20, benchmark: "SPY.csv" })
 */
export function runWalkForward(
  store: Store,
  given: RunWalkForwardOptions = {},
  context: OperationContext = {},
): Promise<Stored<WalkForward>> {
  return conduct(store, "walk-forward", RUN_WALK_FORWARD_OPTIONS, given, context);
}

/**
 * Picks again by a stored portfolio's rule on resamples of its window, storing each as it finishes. With `resume`, give
 * no portfolio.
 * @example (await runStability(store, "growth", { samples: 100 })).frequency
 */
export async function runStability(
  store: Store,
  portfolio: Reference | undefined,
  given: RunStabilityOptions = {},
  context: OperationContext = {},
): Promise<Stored<Stability>> {
  if (portfolio === undefined && given.resume === undefined) {
    throw new InputError("No portfolio is named.", "Name one: coplex list shows them.", "missing-option");
  }
  if (portfolio !== undefined && given.resume !== undefined) {
    throw new InputError("[[resume]] uses the study's own portfolio.", "Give one or the other.", "conflicting-options");
  }
  return conduct(store, "stability", RUN_STABILITY_OPTIONS, given, context, portfolio);
}

/** What all studies share: they are stored, can be resumed, and run on threads or on a queue. */
async function conduct<Kind extends StudyRequest["kind"]>(
  store: Store,
  kind: Kind,
  table: Omit<typeof STUDY_OPTIONS, "dataset" | "revision">,
  { resume, ...given }: Resumable<typeof STUDY_OPTIONS>,
  context: OperationContext,
  portfolio?: Reference,
): Promise<StoredStudy<Kind>> {
  refuseUnknown(table, given);
  if (resume === undefined) store.checkName(given.name);
  if (resume !== undefined) {
    refuseOthers(given, "[[resume]], which uses the study's prices and options", ["threads", "queue", "queueTimeout"]);
    const stored = store.get(resume);
    if (stored.kind !== kind) {
      throw new InputError(
        `${stored.name} is a ${stored.kind}, not a ${kind}.`,
        "Run coplex list to see what is stored.",
        "wrong-kind",
      );
    }
  }
  const { options, notices } = await readOptions(table, given);
  const request = {
    kind,
    options,
    notices,
    portfolio,
    ...only(given, ["dataset", "revision", "name"]),
  } as StudyRequest;
  const study = await withThreads(options.threads, context, (threaded) =>
    withQueue(options, threaded, (queued) =>
      resume === undefined ? runStudy(store, request, queued) : resumeStudy(store, resume, queued),
    ),
  );
  return study as StoredStudy<Kind>;
}

async function withQueue(
  { queue: url, queueTimeout: timeout }: OptionsOf<typeof STUDY_OPTIONS>,
  context: OperationContext,
  work: (context: StudyContext) => Promise<StoredStudy>,
): Promise<StoredStudy> {
  if (url === undefined) return work(context);
  const { connectQueue } = await import("../runner/queue/coordinator.js");
  const queue = await connectQueue(url, { timeout, onNotice: context.onStatus });
  try {
    return await work({ ...context, stepExecutor: queue });
  } finally {
    await queue.close();
  }
}
