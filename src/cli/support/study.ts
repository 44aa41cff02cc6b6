import type { Command } from "commander";
import { InputError } from "../../core/errors.js";
import type { RunContext } from "../../core/tasks.js";
import type { Store } from "../../store/store.js";
import { resumeStudy, runStudy, type StoredStudy, type StudyRequest } from "../../store/studies.js";
import { FREQUENCIES } from "../../study/backtest/schedule.js";
import type { StudyContext } from "../../study/steps.js";
import { formatStored } from "../views/stored.js";
import { addDatasetFlag, addNameFlag, type StoreFlags, type ThreadFlags } from "./flags.js";
import { benchmarkOptions, sectorOptions } from "./inputs.js";
import { parseNumber } from "./parse.js";
import { printLabelled, printResult } from "./print.js";
import { running } from "./running.js";
import { onRunWithStore, refuseOtherFlags } from "./session.js";

interface StudyFlags extends StoreFlags, ThreadFlags {
  sectors?: string;
  benchmark?: string;
  resume?: string;
  queue?: string;
  queueTimeout?: number;
}

export function addEveryFlag(command: Command): void {
  command.option("--every <period>", `how often to pick again: ${FREQUENCIES.join(", ")} (default: quarterly)`);
}

/** What `sweep` and `walk-forward` share: they are stored, can be resumed, and run on threads or on a queue. */
export function defineStudy(command: Command, kind: StudyRequest["kind"]): void {
  command.optionsGroup("Study:");
  addDatasetFlag(command);
  addNameFlag(command);
  command
    .option("--resume <id>", "go on with an interrupted study, with the options that it had")
    .option("--queue <url>", "hand the work to coplex workers through Redis: redis://host:6379")
    .option(
      "--queue-timeout <seconds>",
      "give up after this long without Redis or a worker (default: 30)",
      parseNumber,
    );

  onRunWithStore<StudyFlags>(command, async (store, flags) => {
    if (flags.resume !== undefined) checkResume(command, store, flags.resume);
    const study = await running(flags.threads, (context) =>
      withQueue(flags, context, async (queued) => {
        if (flags.resume !== undefined) return resumeStudy(store, flags.resume, queued);
        const options = {
          ...flags,
          ...(await sectorOptions(flags.sectors)),
          ...(await benchmarkOptions(flags.benchmark)),
        };
        return runStudy(store, { kind, options, dataset: flags.dataset, name: flags.name }, queued);
      }),
    );
    printResult(study, flags, formatStored);
  });
}

function checkResume(command: Command, store: Store, reference: string): void {
  refuseOtherFlags(command, "--resume, which uses the study's prices and options", [
    "resume",
    "threads",
    "queue",
    "queueTimeout",
  ]);
  const { kind, name } = store.get(reference);
  if (kind !== command.name())
    throw new InputError(`${name} is a ${kind}, not a ${command.name()}.`, "Run coplex list to see what is stored.");
}

async function withQueue(
  { queue: url, queueTimeout: timeout }: StudyFlags,
  context: RunContext,
  work: (context: StudyContext) => Promise<StoredStudy>,
): Promise<StoredStudy> {
  if (url === undefined) return work(context);
  const { connectQueue } = await import("../../runner/queue/coordinator.js");
  const queue = await connectQueue(url, { timeout, onNotice: (notice) => printLabelled("queue", notice) });
  try {
    return await work({ ...context, stepExecutor: queue });
  } finally {
    await queue.close();
  }
}
