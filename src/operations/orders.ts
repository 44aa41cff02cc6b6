import type { OptionsOf } from "../core/options.js";
import { ORDER_OPTIONS, type OrderPlan, planOrders } from "../portfolio/orders.js";
import type { Store } from "../store/store.js";
import type { Reference } from "../store/types.js";
import { OWN_DATASET_OPTIONS, takeOptions } from "./support/options.js";

export const LIST_ORDERS_OPTIONS = { ...ORDER_OPTIONS, ...OWN_DATASET_OPTIONS };

export type ListOrdersOptions = OptionsOf<typeof LIST_ORDERS_OPTIONS>;

/**
 * The whole shares to buy for a stored portfolio.
 * @example listOrders(store, "growth", { cash: 50000, fee: 1 }).orders
 */
export function listOrders(store: Store, reference: Reference, given: ListOrdersOptions): OrderPlan {
  const options = takeOptions(LIST_ORDERS_OPTIONS, given);
  const portfolio = store.getPortfolio(reference);
  const { table } = store.loadDataset(options.dataset ?? portfolio.dataset, options.revision);
  return planOrders(table, portfolio, options);
}
