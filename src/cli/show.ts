import type { Command } from "commander";
import { commandFor } from "../report/reproduce.js";
import { paragraphs, printResult } from "./support/print.js";
import { addExamples, onRunWithStore } from "./support/session.js";
import { formatStored } from "./views/stored.js";

export function define(command: Command): void {
  command.argument("<id>", "the id or name of a portfolio or study");
  addExamples(command, "growth", "3 --json");

  onRunWithStore(command, (store, flags, [reference]) => {
    printResult(store.get(reference), flags, (item) =>
      paragraphs(
        formatStored(item),
        !item.unfinished &&
          `Made on ${item.createdAt.slice(0, 10)} by coplex ${item.version}, as by:\n${commandFor(item)}`,
      ),
    );
  });
}
