import { dayNumber, MS_PER_DAY } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice, noticed } from "../core/notices.js";
import { textOption } from "../core/option-types.js";
import { checkOptions, type OptionsOf, refuseUnknown } from "../core/options.js";
import { only } from "../core/plain.js";
import { listed } from "../core/text.js";
import { ORDER_OPTIONS, type OrderPlan, planOrders } from "../portfolio/orders.js";
import { auditHoldings } from "../portfolio/own.js";
import type { AnyPortfolio, OwnPortfolio } from "../portfolio/types.js";
import type { PriceTable } from "../prices/table.js";
import { ordersCsv } from "../report/orders-csv.js";
import type { Store } from "../store/store.js";
import type { Dataset, Reference, Stored } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { LATEST_DATASET_OPTIONS, latestPrices } from "./support/latest-prices.js";
import { checkOutput, writeOutput } from "./support/output.js";

export const LIST_ORDERS_OPTIONS = {
  positions: textOption({
    help: "the stored positions to trade from, by id or name",
    placeholder: "portfolio",
    otherwise: "only [[cash]]",
  }),
  ...ORDER_OPTIONS,
  out: textOption({
    help: "also write the orders to this CSV file, or with - to standard output",
    placeholder: "file",
  }),
  saveAs: textOption({ help: "store what is held after the orders, as the next positions", placeholder: "name" }),
  ...LATEST_DATASET_OPTIONS,
};

type Options = OptionsOf<typeof LIST_ORDERS_OPTIONS>;

export type ListOrdersOptions = Omit<Options, "positions"> & { positions?: Reference };

export interface ListedOrders extends OrderPlan {
  /** The CSV file that was written. */
  path?: string;
  /** The positions that were stored. */
  saved?: { id: number; name: string };
}

/** Prices that end longer ago than this are not those that an order would get. */
const FRESH_DAYS = 7;

/**
 * The whole shares to sell and buy to reach a stored portfolio, from stored positions or from cash. With `out` or
 * `saveAs` it returns a promise.
 * @example listOrders(store, "next", { positions: "mine", minTrade: 200 }).orders
 */
export function listOrders(
  store: Store,
  reference: Reference,
  given: ListOrdersOptions & { out?: undefined; saveAs?: undefined },
  context?: OperationContext,
): ListedOrders;
export function listOrders(
  store: Store,
  reference: Reference,
  given: ListOrdersOptions & ({ out: string } | { saveAs: string }),
  context?: OperationContext,
): Promise<ListedOrders>;
export function listOrders(
  store: Store,
  reference: Reference,
  given: ListOrdersOptions,
  context?: OperationContext,
): ListedOrders | Promise<ListedOrders>;
export function listOrders(
  store: Store,
  reference: Reference,
  given: ListOrdersOptions = {},
  context: OperationContext = {},
): ListedOrders | Promise<ListedOrders> {
  const keeps = given.out !== undefined || given.saveAs !== undefined;
  return keeps ? planAndKeep(store, reference, given, context) : planFor(store, reference, given).plan;
}

interface Planned {
  plan: OrderPlan;
  options: Options;
  portfolio: Stored<AnyPortfolio>;
  positions?: Stored<AnyPortfolio>;
  dataset: Dataset;
}

function planFor(store: Store, reference: Reference, given: ListOrdersOptions): Planned {
  refuseUnknown(LIST_ORDERS_OPTIONS, given);
  const options = checkOptions(LIST_ORDERS_OPTIONS, given);
  const portfolio = store.getPortfolio(reference);
  const positions = options.positions === undefined ? undefined : store.getPortfolio(options.positions);
  const { dataset, notices } = latestPrices(store, portfolio, options, () => positions === undefined);
  const plan = planOrders(dataset.table, portfolio, options, positions);
  const isSaid = options.asOf !== undefined || plan.notices.some(({ code }) => code === "old-prices");
  const all = noticed(plan.notices, notices, isSaid ? [] : ageNotices(plan));
  return { plan: { ...plan, ...all }, options, portfolio, positions, dataset };
}

function ageNotices({ date }: OrderPlan): Notice[] {
  const text = `The prices are old: they end on ${date}, more than a week ago. Import newer ones before you trade.`;
  return Date.now() / MS_PER_DAY - dayNumber(date) > FRESH_DAYS + 1
    ? [notice("old-prices", text, { dates: [date] })]
    : [];
}

async function planAndKeep(
  store: Store,
  reference: Reference,
  given: ListOrdersOptions,
  context: OperationContext,
): Promise<ListedOrders> {
  const planned = planFor(store, reference, given);
  const { plan, dataset, options } = planned;
  const { out, saveAs } = options;
  checkOutput(out, store, context);
  if (saveAs !== undefined) store.checkName(saveAs);
  const next = saveAs === undefined ? undefined : await positionsAfter(dataset.table, planned, context);
  if (out !== undefined) await writeOutput([ordersCsv(plan)], out, store, context);
  const saved = next && only(store.save(next, dataset, saveAs), ["id", "name"]);
  const lost = next?.notices.filter(({ code }) => code === "unpriced-positions") ?? [];
  return { ...plan, ...only({ path: out, saved }, ["path", "saved"]), ...noticed(plan.notices, lost) };
}

/** What is held once the orders are filled, audited by the measures of the portfolio that it was bought for. */
async function positionsAfter(
  table: PriceTable,
  { plan, portfolio, positions, options }: Planned,
  context: OperationContext,
): Promise<OwnPortfolio> {
  const known = new Set(table.tickers);
  const list = plan.positions.filter(({ ticker }) => known.has(ticker));
  if (list.length === 0)
    throw new InputError("These orders leave no stock to store.", "Leave out [[saveAs]].", "conflicting-options");
  const { theta, options: rule } = portfolio;
  const audited = await auditHoldings(
    table,
    list.map(({ ticker, shares, price }) => ({ ticker, shares, price: price ?? undefined })),
    {
      ...only(rule, ["k", "correlation", "interval", "lookback", "sectors", "sectorsFile", "screens", "minCoverage"]),
      ...(rule.score !== "own" && { score: rule.score }),
      ...(theta !== null && Math.abs(theta) < 1 && { theta }),
      asOf: plan.date,
    },
    context,
  );
  const tickers = plan.positions.map(({ ticker }) => ticker).filter((ticker) => !known.has(ticker));
  const lost = `The stored positions lack ${listed(tickers, 12)}, which the dataset has no prices for.`;
  const assumed = `These are the positions if every order for ${portfolio.name} is filled at the prices of ${plan.date}.`;
  return {
    ...audited,
    cash: plan.cashLeft,
    previous: portfolio.id,
    ordered: { ...checkOptions(ORDER_OPTIONS, options), ...(positions && { positions: positions.id }) },
    ...noticed(audited.notices, [
      notice("orders-assumed", assumed, { severity: "info" }),
      ...(tickers.length > 0 ? [notice("unpriced-positions", lost, { tickers })] : []),
    ]),
  };
}
