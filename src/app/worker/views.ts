// What the page needs beyond the commands, as /api/view/NAME. Those named "live-" run where prices are kept, and store
// nothing.
import { writeFileSync } from "node:fs";
import { InputError } from "../../core/errors.js";
import { COMPARE_OPTIONS } from "../../operations/compare.js";
import { listStored } from "../../operations/list.js";
import { addList, deleteList, keptLists, LIST_KINDS, readList } from "../../operations/lists.js";
import {
  chartPick,
  chartStock,
  explainDraft,
  listTickers,
  PICK_CHART_OPTIONS,
  STOCK_OPTIONS,
  showChapter,
  showComparison,
} from "../../operations/look.js";
import { RUN_PICK_OPTIONS } from "../../operations/pick.js";
import { addSample } from "../../operations/sample.js";
import { DATASET_OPTIONS } from "../../operations/support/options.js";
import type { Contents, Controls } from "../protocol.js";
import { type Call, OUT, type Route, reference, references, text } from "./call.js";
import { COMMANDS } from "./commands.js";
import { isOpen } from "./folder.js";
import { lastPick } from "./last-pick.js";

export const VIEWS: Record<string, Route> = {
  controls: { run: controls },
  contents: {
    run: ({ store }: Call): Contents => ({
      database: store.path,
      datasets: listStored(store, { datasets: true }),
      results: listStored(store),
      lists: keptLists(store),
    }),
  },
  sample: { run: ({ store }: Call): unknown => addSample(store) },
  "add-list": {
    arguments: ["option", "upload"],
    run: ({ store, folder, given }: Call): unknown =>
      addList(store, text(given, "option"), folder.placeFile(given.upload)),
  },
  "delete-list": {
    arguments: ["name"],
    run: ({ store, given }: Call): unknown => deleteList(store, text(given, "name")),
  },
  "list-file": {
    arguments: ["name"],
    run({ store, given }: Call): void {
      const content = readList(store, text(given, "name"));
      if (!content) throw new InputError("No such list is kept.", "Name one that is.", "not-found");
      writeFileSync(OUT, content);
    },
  },
  chapter: {
    arguments: ["id"],
    run: ({ store, given, context }: Call): unknown => showChapter(store, reference(given, "id"), context),
  },
  comparison: {
    arguments: ["id"],
    options: COMPARE_OPTIONS,
    run: ({ store, given, options }: Call): unknown => showComparison(store, references(given, "id"), options),
  },
  "live-tickers": {
    options: DATASET_OPTIONS,
    drafts: true,
    run: ({ store, options }: Call): unknown => listTickers(store, options),
  },
  "live-stock": {
    arguments: ["ticker"],
    options: STOCK_OPTIONS,
    drafts: true,
    run: ({ store, given, options }: Call): unknown => chartStock(store, text(given, "ticker"), options),
  },
  "live-charts": {
    arguments: Object.keys(PICK_CHART_OPTIONS),
    options: RUN_PICK_OPTIONS,
    drafts: true,
    run: async (call: Call): Promise<unknown> => chartPick(call.store, await lastPick(call), call.given, call.context),
  },
  "live-explain": {
    arguments: ["stock"],
    options: RUN_PICK_OPTIONS,
    drafts: true,
    run: async (call: Call): Promise<unknown> =>
      explainDraft(call.store, await lastPick(call), text(call.given, "stock")),
  },
};

/** The options that a request may give, by command. "lists" are those that take a kept list. */
function controls(): Controls {
  const tables = { ...COMMANDS, lists: { options: LIST_KINDS } };
  return Object.fromEntries(
    Object.entries(tables).map(([command, { options = {} }]) => [
      command,
      Object.fromEntries(Object.entries(options).filter(([name, option]) => isOpen(name, option))),
    ]),
  );
}
