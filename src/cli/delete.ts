import type { Command } from "commander";
import { InputError } from "../core/errors.js";
import { printResult } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command.argument("[id]", "the id or name of a portfolio or study");
  command.option("--dataset <name>", "delete this dataset instead; nothing stored may rest on it");
  addExamples(command, "growth", "--dataset sample");

  onRunWithStore<{ dataset?: string }>(command, (store, flags, [reference]) => {
    if ((reference === undefined) === (flags.dataset === undefined)) {
      throw new InputError("delete takes one thing at a time.", "Give either an id or name, or --dataset NAME.");
    }
    if (flags.dataset === undefined) {
      printResult(store.delete(reference), flags, ({ kind, id, name }) => `Deleted ${kind} ${id} "${name}".`);
    } else {
      store.deleteDataset(flags.dataset);
      printResult({ dataset: flags.dataset }, flags, ({ dataset }) => `Deleted dataset "${dataset}".`);
    }
  });
}
