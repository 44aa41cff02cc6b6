import { counted } from "../../core/text.js";
import type { Imported } from "../../operations/import.js";
import { changesInWords, filesInWords } from "../../report/import-words.js";
import type { Changes } from "../../store/types.js";
import { formatTable, paragraphs } from "../support/print.js";

export function formatImported(imported: Imported): string {
  const { files, skipped, tickersRead, changes, rescaled, dryRun } = imported;
  return paragraphs(
    ...filesInWords(files, tickersRead).map(({ title, rows }) => titled(title, rows)),
    titled(
      "Passed over",
      skipped.map(({ path, reason }) => [path, reason]),
    ),
    changes && formatChanges(dryRun ? "What would change" : "What changed", changes, rescaled),
    formatOutcome(imported),
  );
}

function formatOutcome(imported: Imported): string {
  const { dataset, tickers, days, firstDate, lastDate, tradedValue, revision, changed, changes, dryRun } = imported;
  const holding =
    `The dataset "${dataset}" ${dryRun ? "would hold" : "holds"} ${counted(tickers, "stock")} on ` +
    `${counted(days, "date")}, ${firstDate} to ${lastDate}, ${tradedValue ? "with" : "without"} traded value.`;
  if (dryRun) {
    const state = revision === null ? "the dataset was not created" : `revision ${revision} is still current`;
    return `${holding}\n${changed ? "" : "Nothing would change. "}This was a dry run: ${state}.`;
  }
  if (!changed) return `${holding}\nNothing changed, so revision ${revision} is still current.`;
  const undo = changes ? ", or coplex undo to take it back" : "";
  return `${holding}\nThis is revision ${revision}. Run coplex check to see what looks wrong in it${undo}.`;
}

/** Undefined if nothing differs. */
export function formatChanges(title: string, changes: Changes, rescaled?: Imported["rescaled"]): string | undefined {
  return titled(title, changesInWords(changes, rescaled));
}

function titled(title: string, rows: readonly string[][]): string | undefined {
  const indented = rows.map((row) => ["", ...row]);
  return rows.length > 0 ? `${title}\n${formatTable(indented, "l")}` : undefined;
}
