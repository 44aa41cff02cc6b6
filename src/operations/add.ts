import { sum } from "simple-statistics";
import type { IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice, noticed } from "../core/notices.js";
import { dateOption, textOption } from "../core/option-types.js";
import { checkOptions, refuseUnknown } from "../core/options.js";
import { only } from "../core/plain.js";
import { calendarUpTo } from "../market/window.js";
import { AUDIT_OPTIONS, auditHoldings } from "../portfolio/own.js";
import { brokersSpeller, matchHoldings } from "../portfolio/positions.js";
import type { OwnPortfolio } from "../portfolio/types.js";
import { maskedName } from "../prices/lists/positions/accounts.js";
import { LIST_READING_OPTIONS } from "../prices/lists/positions/options.js";
import { type Positions, readPositions } from "../prices/lists/positions/positions.js";
import type { ListedHolding } from "../prices/lists/types.js";
import type { PriceTable } from "../prices/table.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference, Stored } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { DATASET_OPTIONS, type PlainOptions, readOptions } from "./support/options.js";

export const ADD_OPTIONS = {
  ...DATASET_OPTIONS,
  ...THREAD_OPTIONS,
  ...AUDIT_OPTIONS,
  asOf: dateOption({ help: AUDIT_OPTIONS.asOf.help, otherwise: "the file's date, else the dataset's last" }),
  previous: textOption({
    help: "the stored portfolio that these positions come from, whose rule and history they carry on",
    placeholder: "portfolio",
  }),
  ...LIST_READING_OPTIONS,
};

export type AddOptions = PlainOptions<Omit<typeof ADD_OPTIONS, "previous">> & { previous?: Reference };

/**
 * Stores and audits an analyst's own holdings, from a broker's file, a plain list in a file, or a list.
 * @example await addHoldings(store, "mine", "positions.csv", { skipUnpriced: true })
 */
export async function addHoldings(
  store: Store,
  name: string,
  holdings: string | readonly ListedHolding[],
  given: AddOptions = {},
  context: OperationContext = {},
): Promise<Stored<OwnPortfolio>> {
  refuseUnknown(ADD_OPTIONS, given);
  store.checkName(name);
  const { options, notices } = await readOptions(ADD_OPTIONS, { ...given, previous: given.previous?.toString() });
  const previous = options.previous === undefined ? undefined : store.getPortfolio(options.previous).id;
  const dataset = store.loadDataset(options.dataset, options.revision);
  const { table } = dataset;
  const [tickers, spell] = [new Set(table.tickers), brokersSpeller(table.tickers)];
  const file =
    typeof holdings === "string"
      ? await readPositions(holdings, options, (ticker) => [spell(ticker)].find((each) => tickers.has(each)))
      : undefined;
  const matched = matchHoldings(table, file?.holdings ?? (holdings as ListedHolding[]), options.skipUnpriced === true);
  const list = file?.whole || matched.skipped ? rescaled(matched.list) : matched.list;
  const dated = options.asOf ? { asOf: options.asOf, notices: [] } : dateOf(file, table);
  const portfolio = await withThreads(options.threads, context, (threaded) =>
    auditHoldings(table, list, { ...options, asOf: dated.asOf }, threaded),
  );
  const read = { cash: options.cash ?? file?.cash, previous, file: file?.file };
  const sheet = options.sheet && maskedName(String(options.sheet));
  const isCashRead = ({ code }: Notice): boolean =>
    options.cash === undefined || !["cash-read", "foreign-cash"].includes(code);
  return store.save(
    {
      ...portfolio,
      ...only(read, ["cash", "previous", "file"]),
      ...(file && {
        reading: { ...file.weighedBy, options: checkOptions(LIST_READING_OPTIONS, { ...options, sheet }) },
      }),
      ...noticed(notices, file?.notices.filter(isCashRead) ?? [], dated.notices, matched.notices, portfolio.notices),
    },
    dataset,
    name,
  );
}

/** Weights that were whole before the cash or some positions were taken out need no warning that they no longer are. */
function rescaled(list: ListedHolding[]): ListedHolding[] {
  const total = sum(list.map(({ weight = 0 }) => weight));
  return list.map((holding) =>
    holding.weight && total > 0 ? { ...holding, weight: holding.weight / total } : holding,
  );
}

function dateOf(file: Positions | undefined, table: PriceTable): { asOf: IsoDate; notices: Notice[] } {
  const [date, other] = file?.dates ?? [];
  if (other) {
    throw new InputError(
      `Cannot tell whether the file's date is ${date} or ${other}.`,
      `Say which with [[asOf=${date}]] or [[asOf=${other}]].`,
      "missing-option",
    );
  }
  const asOf = date ?? table.dates[calendarUpTo(table, undefined).at(-1) ?? table.dates.length - 1];
  const text = date
    ? `The positions are those of ${asOf}, the file's date.`
    : `The list has no date, so it is taken to be of ${asOf}, the dataset's last. Give another with [[asOf]].`;
  return { asOf, notices: [notice("positions-dated", text, { severity: "info", dates: [asOf] })] };
}
