import { keyOf, PRICE_ROLES, roleOf } from "../cells/header-names.js";
import type { Role } from "../cells/vocabulary.js";
import { type VolumeName, volumeNameOf } from "../cells/volume-names.js";
import { likelyMark, parseVolume } from "../cells/volumes.js";
import type { Settings } from "../options.js";
import { numbersIn } from "./candles.js";
import { type Table, valuesOf } from "./columns.js";
import type { Labelled } from "./headers.js";
import type { TradedColumns } from "./plan.js";

/** A column is money if on most days it is within this factor of the close times the shares. */
const AMOUNT_TOLERANCE = 1.25;
/** "Vol" also means volatility, which is a number below this, and seldom a whole one. */
const MOST_VOLATILITY = 300;

/**
 * Gives each price the columns that its traded value comes from. `labels` are all the fields, and `dates` the columns
 * at which one table side by side ends and the next begins.
 */
export function withTradedColumns(
  table: Table,
  prices: Labelled[],
  labels: Labelled[],
  dates: number[],
  options: Settings,
): (Labelled & { traded?: TradedColumns })[] {
  if (options.returns || options.counts || labels.length === 0) return prices;
  const byTicker = new Map<string | undefined, Labelled[]>();
  for (const label of labels) byTicker.set(label.ticker, [...(byTicker.get(label.ticker) ?? []), label]);
  return prices.map((price) => {
    const sameTable = ({ column }: Labelled): boolean => dates.every((date) => date < column === date < price.column);
    const own = byTicker.get(undefined) ?? byTicker.get(price.ticker) ?? [];
    const fields = own.filter((label) => label.column !== price.column && sameTable(label));
    const close = unadjustedClose(table, price, fields);
    if (options.volume === undefined) return { ...price, traded: tradedColumns(table, price, close, fields) };
    return close && close !== price ? { ...price, traded: { close: close.column } } : price;
  });
}

/** The price at which shares changed hands, if the file has it. */
function unadjustedClose(table: Table, price: Labelled, fields: Labelled[]): Labelled | undefined {
  const roles = PRICE_ROLES.filter((role) => role !== "adjusted" && role !== "value");
  if (roles.includes(roleOf(price.field) as (typeof roles)[number])) return price;
  const filled = fields.filter((field) => !isEmpty(table, field) || isEmpty(table, price));
  return roles.flatMap((role: Role) => filled.filter(({ field }) => roleOf(field) === role))[0];
}

function tradedColumns(
  table: Table,
  price: Labelled,
  close: Labelled | undefined,
  fields: Labelled[],
): TradedColumns | undefined {
  const named = fields
    .flatMap((label) => {
      const name = volumeNameOf(label.field);
      return name && !isVolatility(table, label) ? [{ ...label, ...name }] : [];
    })
    .sort((a, b) => Number(isEmpty(table, a)) - Number(isEmpty(table, b)) || a.rank - b.rank);
  const ofKind = (...kinds: VolumeName["kind"][]): Labelled[] => named.filter(({ kind }) => kinds.includes(kind));
  const amount = ({ column, field }: Labelled): TradedColumns => ({ volume: column, label: field });
  const product = (shares: Labelled, each: Labelled): TradedColumns => ({ ...amount(shares), close: each.column });

  const [[money], [shares], [adjusted]] = [ofKind("amount"), ofKind("shares"), ofKind("adjustedShares")];
  if (money && !(isEmpty(table, money) && shares && !isEmpty(table, shares))) return amount(money);
  const either = ofKind("shares", "unsure");
  const proven = either.find((a) => either.some((b) => a !== b && isAmount(table, a, b, close ?? price)));
  if (proven) return amount(proven);
  if (shares && close) return product(shares, close);
  // A total-return index is the price of no share.
  if (keyOf(price.field).includes("index")) return undefined;
  if (adjusted && roleOf(price.field) === "adjusted") return product(adjusted, price);
  return shares && product(shares, price);
}

function isEmpty(table: Table, { column }: Labelled): boolean {
  return table.columns[column].kind === "empty";
}

function volumesIn(table: Table, { column }: Labelled): number[] {
  return valuesOf(table, column).map((cell) => parseVolume(cell, likelyMark(cell)));
}

function isVolatility(table: Table, label: Labelled): boolean {
  if (keyOf(label.field) !== "vol") return false;
  const values = volumesIn(table, label).filter((value) => value > 0);
  return 2 * values.filter((value) => value < MOST_VOLATILITY && !Number.isInteger(value)).length > values.length;
}

/** Whether the sample shows `money` to be `shares` times the close, and not the same shares again. */
function isAmount(table: Table, money: Labelled, shares: Labelled, close: Labelled): boolean {
  const [amounts, counts] = [money, shares].map((label) => volumesIn(table, label));
  const [closes] = numbersIn(table, [close.column]);
  const rows = [...amounts.keys()].filter((t) => amounts[t] > 0 && counts[t] > 0 && closes[t] > 0);
  const fitting = rows.filter((t) => {
    const [asMoney, asShares] = [closes[t], 1].map((each) => Math.abs(Math.log(amounts[t] / counts[t] / each)));
    return asMoney < Math.log(AMOUNT_TOLERANCE) && asMoney < asShares;
  });
  return 2 * fitting.length > rows.length;
}
