import { type Noticed, noticed } from "../core/notices.js";
import { textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import { checkChoice } from "../core/validate.js";
import { syntheticNotices } from "../market/sample.js";
import { FINDING_KINDS, type Finding, findProblems } from "../prices/quality/findings.js";
import type { Store } from "../store/store.js";
import { takeOptions } from "./support/options.js";
import { SCOPE_OPTIONS, tickersInScope } from "./support/scope.js";

export const CHECK_OPTIONS = {
  ...SCOPE_OPTIONS,
  kind: textOption({
    help: `only one kind of finding: ${FINDING_KINDS.join(", ")}`,
    placeholder: "kind",
    check: (kind: string): void => checkChoice("[[kind]]", kind, FINDING_KINDS),
  }),
};

export type CheckOptions = OptionsOf<typeof CHECK_OPTIONS>;

export interface Checked extends Noticed {
  dataset: string;
  /** How many stocks were looked at. */
  tickers: number;
  findings: Finding[];
}

/**
 * What looks wrong in a dataset's prices.
 * @example checkPrices(store, { kind: "bad-tick" }).findings
 */
export function checkPrices(store: Store, given: CheckOptions = {}): Checked {
  const options = takeOptions(CHECK_OPTIONS, given);
  const dataset = store.loadDataset(options.dataset, options.revision);
  const tickers = tickersInScope(dataset, options);
  // The whole dataset is searched, as a chosen stock's near-duplicate may be any other.
  const findings = findProblems(dataset.table, { from: options.from, to: options.to }).filter(
    ({ ticker, kind }) => tickers.has(ticker) && kind === (options.kind ?? kind),
  );
  return { dataset: dataset.name, tickers: tickers.size, findings, ...noticed(syntheticNotices(dataset.table)) };
}
