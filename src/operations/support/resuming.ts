// Whether a study's stored steps fit those that are still to come.
import { InputError } from "../../core/errors.js";
import { noticesOf } from "../../core/notices.js";
import { isRecord } from "../../core/plain.js";
import { VERSION } from "../../core/version.js";
import { syntheticNotices } from "../../market/sample.js";
import type { PriceTable } from "../../prices/table.js";
import type { StepRecord } from "../../store/results.js";
import type { Store } from "../../store/store.js";
import type { Stamp } from "../../store/types.js";
import type { CellPreview, Sweep } from "../../study/sweep/sweep.js";

function misfit({ id, name }: Stamp, begunWith: string): InputError {
  return new InputError(
    `${name} was begun with ${begunWith}, so its steps would not fit together.`,
    `Run coplex delete ${id}, and start it again.`,
    "prices-changed",
  );
}

export function checkResumable(store: Store, study: Stamp): void {
  store.checkWritable();
  if (study.version.localeCompare(VERSION, "en", { numeric: true }) > 0) {
    throw new InputError(
      `${study.name} was begun with coplex ${study.version}, which is newer than this one.`,
      "Upgrade coplex to go on with it.",
      "database",
    );
  }
  const kept = store.listDatasets().find(({ name }) => name === study.dataset)?.revisions;
  if (!kept?.includes(study.revision)) throw misfit(study, "other prices, which were not kept");
}

/** 0.1.0 stored the warnings of each date as sentences alone. */
export function upgradeStep(step: StepRecord, prices: PriceTable): StepRecord {
  const { result } = step;
  if (!isRecord(result) || !Array.isArray(result.warnings) || result.notices) return step;
  const notices = noticesOf({ warnings: result.warnings, notices: syntheticNotices(prices) });
  return { ...step, result: { ...result, notices } };
}

/** A stored cell has its stocks by their places in the graph. Another release may have put other stocks there. */
export function checkCellsFit(study: Stamp, steps: readonly StepRecord[], { cells }: Sweep): void {
  if (study.version === VERSION) return;
  const fits = ({ theta, k, objective, tickers }: CellPreview): boolean =>
    cells.some(
      (cell) =>
        cell.theta === theta &&
        cell.k === k &&
        // A cell may since have been bettered from its neighbour.
        (cell.objective > objective || tickers.every((ticker) => cell.tickers.includes(ticker))),
    );
  if (steps.every(({ preview }) => !preview || fits(preview as CellPreview))) return;
  throw misfit(study, `coplex ${study.version}, which built another graph`);
}
