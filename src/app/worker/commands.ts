// Each command that /api/COMMAND takes: its options, the arguments that come with them, and its operation.
import { readFileSync } from "node:fs";
import { ADD_OPTIONS, addHoldings } from "../../operations/add.js";
import { RUN_BACKTEST_OPTIONS, runBacktest } from "../../operations/backtest.js";
import { CHECK_OPTIONS, checkPrices } from "../../operations/check.js";
import { COMPARE_OPTIONS, compareStored } from "../../operations/compare.js";
import { DELETE_OPTIONS, deleteStored } from "../../operations/delete.js";
import { explainPick } from "../../operations/explain.js";
import { EXPORT_OPTIONS, exportStored } from "../../operations/export.js";
import { describeGraph, GRAPH_OPTIONS } from "../../operations/graph.js";
import { IMPORT_OPTIONS, importFiles } from "../../operations/import.js";
import { LIST_OPTIONS, listStored } from "../../operations/list.js";
import { LIST_ORDERS_OPTIONS, listOrders } from "../../operations/orders.js";
import { RUN_PICK_OPTIONS } from "../../operations/pick.js";
import { listPrices, PRICES_OPTIONS } from "../../operations/prices.js";
import { RUN_REBALANCE_OPTIONS, runRebalance } from "../../operations/rebalance.js";
import { REPORT_OPTIONS, writeReport } from "../../operations/report.js";
import { showStored } from "../../operations/show.js";
import { SOLVE_FILE_OPTIONS, solveFile } from "../../operations/solve.js";
import {
  RUN_STABILITY_OPTIONS,
  RUN_SWEEP_OPTIONS,
  RUN_WALK_FORWARD_OPTIONS,
  runStability,
  runSweep,
  runWalkForward,
} from "../../operations/study.js";
import { SUGGEST_CHANGES_OPTIONS, suggestChanges } from "../../operations/suggest.js";
import { UNDO_OPTIONS, undoImport } from "../../operations/undo.js";
import { type Call, OUT, type Route, reference, references, text } from "./call.js";
import { pickAnew } from "./last-pick.js";

export const COMMANDS: Record<string, Route> = {
  import: {
    arguments: ["upload"],
    options: IMPORT_OPTIONS,
    run: ({ store, folder, given, options, context }: Call): unknown =>
      importFiles(store, folder.placeUpload(given.upload), options, context),
  },
  undo: { options: UNDO_OPTIONS, run: ({ store, options }: Call): unknown => undoImport(store, options) },
  prices: {
    options: PRICES_OPTIONS,
    // By way of a file, since a whole market's prices are too many for one string.
    run: ({ store, options, context }: Call): unknown =>
      listPrices(store, "out" in options ? options : { ...(options as object), out: OUT, format: "json" }, context),
  },
  check: { options: CHECK_OPTIONS, run: ({ store, options }: Call): unknown => checkPrices(store, options) },
  graph: {
    options: GRAPH_OPTIONS,
    run: ({ store, options, context }: Call): unknown => describeGraph(store, options, context),
  },
  pick: {
    options: RUN_PICK_OPTIONS,
    drafts: true,
    run: pickAnew,
  },
  add: {
    arguments: ["name", "upload"],
    options: ADD_OPTIONS,
    drafts: true,
    run: ({ store, folder, given, options, context }: Call): unknown =>
      addHoldings(store, text(given, "name"), folder.placeFile(given.upload), options, context),
  },
  explain: {
    arguments: ["portfolio", "ticker"],
    run: ({ store, given }: Call): unknown => explainPick(store, reference(given, "portfolio"), text(given, "ticker")),
  },
  rebalance: {
    arguments: ["portfolio"],
    options: RUN_REBALANCE_OPTIONS,
    drafts: true,
    run: ({ store, given, options, context }: Call): unknown =>
      runRebalance(store, reference(given, "portfolio"), options, context),
  },
  suggest: {
    arguments: ["portfolio"],
    options: SUGGEST_CHANGES_OPTIONS,
    drafts: true,
    run: ({ store, given, options, context }: Call): unknown =>
      suggestChanges(store, reference(given, "portfolio"), options, context),
  },
  orders: {
    arguments: ["portfolio"],
    options: LIST_ORDERS_OPTIONS,
    drafts: true,
    run: ({ store, given, options, context }: Call): unknown =>
      listOrders(store, reference(given, "portfolio"), options, context),
  },
  sweep: {
    options: RUN_SWEEP_OPTIONS,
    run: ({ store, options, context }: Call): unknown => runSweep(store, options, context),
  },
  backtest: {
    arguments: ["portfolio"],
    options: RUN_BACKTEST_OPTIONS,
    drafts: true,
    run: ({ store, given, options }: Call): unknown => runBacktest(store, references(given, "portfolio"), options),
  },
  "walk-forward": {
    options: RUN_WALK_FORWARD_OPTIONS,
    run: ({ store, options, context }: Call): unknown => runWalkForward(store, options, context),
  },
  stability: {
    arguments: ["portfolio"],
    options: RUN_STABILITY_OPTIONS,
    run: ({ store, given, options, context }: Call): unknown =>
      runStability(store, given.portfolio === undefined ? undefined : reference(given, "portfolio"), options, context),
  },
  compare: {
    arguments: ["id"],
    options: COMPARE_OPTIONS,
    run: ({ store, given, options }: Call): unknown => compareStored(store, references(given, "id"), options),
  },
  report: {
    arguments: ["id"],
    options: REPORT_OPTIONS,
    async run({ store, given, options, context }: Call): Promise<unknown> {
      const { path, ...report } = await writeReport(store, references(given, "id"), options, context);
      // The file goes with the request's folder, so its text stands in for its path.
      return path === OUT ? report : { html: readFileSync(path, "utf8"), ...report };
    },
  },
  list: { options: LIST_OPTIONS, run: ({ store, options }: Call): unknown => listStored(store, options) },
  show: { arguments: ["id"], run: ({ store, given }: Call): unknown => showStored(store, reference(given, "id")) },
  export: {
    arguments: ["id"],
    options: EXPORT_OPTIONS,
    run: ({ store, given, options, context }: Call): unknown =>
      exportStored(store, reference(given, "id"), options, context),
  },
  delete: {
    arguments: ["id"],
    options: DELETE_OPTIONS,
    run: ({ store, given, options }: Call): unknown =>
      deleteStored(store, given.id === undefined ? undefined : reference(given, "id"), options),
  },
  solve: {
    arguments: ["upload"],
    options: SOLVE_FILE_OPTIONS,
    run: ({ folder, given, options, context }: Call): unknown =>
      solveFile(folder.placeFile(given.upload), options, context),
  },
};
