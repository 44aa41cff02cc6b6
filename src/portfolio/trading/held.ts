// The shares of stored positions, as they are on the day of the orders.
import { addMonths, countUpTo, dayNumber, type IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Notice, notice } from "../../core/notices.js";
import { shareCount } from "../../core/share-count.js";
import { listed } from "../../core/text.js";
import { checkNumber } from "../../core/validate.js";
import { spellerFor, spellingNotices } from "../../market/spelling.js";
import { usablePrices } from "../../market/window.js";
import { nearestSplit, splitName } from "../../prices/quality/splits.js";
import { firstFalseMove } from "../../prices/quality/ticks.js";
import type { PriceTable } from "../../prices/table.js";
import { lastPrice } from "../positions.js";
import type { OwnHolding } from "../types.js";

/** As much of an own portfolio as is needed to trade from it. */
export interface HeldPositions {
  name?: string;
  asOf: IsoDate;
  holdings: readonly Pick<OwnHolding, "ticker" | "shares" | "value" | "price" | "currency">[];
  cash?: number;
}

interface Position {
  ticker: string;
  /** Its row in the table, or −1. */
  stock: number;
  shares: number;
  /** The table's price on the positions' date over the price that they record, or NaN. */
  ratio: number;
}

/** A broker's price and a vendor's differ by up to this factor through the day's move and later dividends. */
const SAME_PRICE = 1.25;
/** Prices may be older than the positions by a long weekend without a word. */
const GRACE_DAYS = 4;
/** Positions older than a quarter and a bit have likely been traded or had dividends since. */
const OLD_MONTHS = 4;

const agrees = ({ ratio }: Position): boolean => ratio < SAME_PRICE && ratio > 1 / SAME_PRICE;

/** The shares of each stock, in the table's spelling, after any splits that the table shows since the positions' date. */
export function sharesHeld(
  table: PriceTable,
  positions: HeldPositions,
  date: IsoDate,
): { shares: Map<string, number>; notices: Notice[] } {
  const { name = "the positions", asOf, holdings } = positions;
  const spell = spellerFor(table.tickers);
  const stocks = new Map(table.tickers.map((ticker, stock) => [ticker, stock]));
  const held = holdings.map(({ ticker: listedAs, shares, value, price }): Position => {
    const ticker = spell(listedAs);
    checkNumber(`The shares of ${ticker}`, shares, "0 or more: portfolios are long only", (x) => x >= 0);
    const stock = stocks.get(ticker) ?? -1;
    const then = (stock < 0 ? undefined : lastPrice(table, stock, asOf)?.price) ?? Number.NaN;
    if (shares !== undefined) return { ticker, stock, shares, ratio: then / (price ?? Number.NaN) };
    if (value === undefined || Number.isNaN(then)) throw noShares(name, ticker, value !== undefined && asOf);
    return { ticker, stock, shares: +(value / then).toFixed(4), ratio: Number.NaN };
  });
  if (held.length > 0 && held.every(({ stock }) => stock < 0)) {
    const cause = `The dataset has no prices for any stock of ${name}: ${listed(held.map(({ ticker }) => ticker))}.`;
    throw new InputError(cause, "Choose a [[dataset]] that has the stocks of both portfolios.", "unknown-ticker");
  }

  const shares = new Map<string, number>();
  const notices = spellingNotices(
    holdings.map(({ ticker }) => ticker),
    spell,
  );
  const odd: string[] = [];
  for (const position of held) {
    const { ticker } = position;
    const split = splitSince(table, asOf, position, held);
    const now = split ? +(position.shares / split).toPrecision(14) : position.shares;
    shares.set(ticker, (shares.get(ticker) ?? 0) + now);
    if (split) {
      const text = `${ticker} seems to have had a ${splitName(split)} since ${asOf}, so its ${shareCount(position.shares)} shares are counted as ${shareCount(now)}. Check that with your broker.`;
      notices.push(notice("split-since", text, { tickers: [ticker] }));
    } else if (position.ratio > 0 && !agrees(position)) odd.push(ticker);
  }
  if (odd.length > 0) {
    const text = `The dataset's prices are far from those in ${name} for ${listed(odd, 12)}. After a split, or in another currency, these orders are wrong.`;
    notices.push(notice("price-mismatch", text, { tickers: odd }));
  }
  if (holdings.some((holding) => holding.shares === undefined)) {
    const text = `${name} gives market values, so its shares were estimated at the prices of ${asOf}. Check each sale against what you hold.`;
    notices.push(notice("shares-estimated", text));
  }
  return { shares, notices: [...notices, ...jumpNotices(table, held, asOf, date), ...ageNotices(name, asOf, date)] };
}

function noShares(name: string, ticker: string, unpricedOn: IsoDate | false): InputError {
  return new InputError(
    unpricedOn
      ? `${ticker} has no price up to ${unpricedOn}, so its value in ${name} gives no number of shares.`
      : `[[positions]] needs the shares that you hold, and ${name} has only weights.`,
    "Store your positions with coplex add, from a file with share counts, or from orders with [[saveAs]].",
    "wrong-kind",
  );
}

/**
 * The price ratio of a split after `asOf`, for which the vendor has since adjusted that day's price. It is believed only
 * where most of the other prices agree, so that pence for pounds, or another currency, is not taken for one.
 */
function splitSince(
  { dates }: PriceTable,
  asOf: IsoDate,
  position: Position,
  all: readonly Position[],
): number | undefined {
  const end = dates[dates.length - 1];
  const split = end > asOf && position.ratio > 0 ? nearestSplit(position.ratio) : undefined;
  if (!split) return undefined;
  const size = Math.max(split, 1 / split);
  // Years of dividends lower an adjusted price as much as a 3-for-2 split does.
  if (size >= 100 || (size < 2 && end > addMonths(asOf, 12))) return undefined;
  const others = all.filter((other) => other !== position && other.ratio > 0);
  return 2 * others.filter(agrees).length >= others.length ? split : undefined;
}

/** In prices that are not adjusted, a split shows as a jump. So does a crash, so the shares are left as they are. */
function jumpNotices(table: PriceTable, held: readonly Position[], asOf: IsoDate, date: IsoDate): Notice[] {
  const columns = [...table.dates.keys()].slice(
    Math.max(0, countUpTo(table.dates, asOf) - 1),
    countUpTo(table.dates, date),
  );
  const tickers = held
    .filter(({ stock }) => stock >= 0 && firstFalseMove(usablePrices(table, stock, columns)) !== undefined)
    .map(({ ticker }) => ticker);
  const text = `Since ${asOf}, the prices of ${listed(tickers, 12)} have jumped as in a split or a bad tick. If you now hold other shares, add your positions again.`;
  return tickers.length > 0 ? [notice("jump-since", text, { tickers })] : [];
}

function ageNotices(name: string, asOf: IsoDate, date: IsoDate): Notice[] {
  const dates = [asOf, date];
  if (dayNumber(asOf) - dayNumber(date) > GRACE_DAYS) {
    const text = `The prices are of ${date}, older than the positions in ${name}, which are of ${asOf}. Import newer prices before you trade.`;
    return [notice("old-prices", text, { dates })];
  }
  const text = `The positions in ${name} are of ${asOf}, and the prices of ${date}. Trades and dividends in between are not counted.`;
  return addMonths(asOf, OLD_MONTHS) < date ? [notice("old-positions", text, { dates })] : [];
}
