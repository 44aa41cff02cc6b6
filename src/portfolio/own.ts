import { sum } from "simple-statistics";
import { addMonths, countUpTo, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice, noticed } from "../core/notices.js";
import { dateOption } from "../core/option-types.js";
import { settle } from "../core/options.js";
import { finiteOrNull, omit, only } from "../core/plain.js";
import type { RunContext } from "../core/tasks.js";
import { counted, fixed, listed } from "../core/text.js";
import { checkNumber } from "../core/validate.js";
import { provenance } from "../market/fingerprint.js";
import { buildMarketGraph } from "../market/graph.js";
import { parseLookback } from "../market/lookback.js";
import { MARKET_OPTIONS } from "../market/options.js";
import { momentsOf, returnsOf, varies } from "../market/returns.js";
import { syntheticNotices } from "../market/sample.js";
import { selectUniverse, type Universe } from "../market/universe.js";
import { calendarUpTo, LEAST_DAYS } from "../market/window.js";
import type { ListedHolding } from "../prices/lists/types.js";
import type { PriceTable } from "../prices/table.js";
import { allocate, boundWeights } from "./allocation/allocate.js";
import { ALLOCATION_OPTIONS } from "./allocation/methods.js";
import { dataNotices } from "./data-notices.js";
import { describeHoldings, summariseUniverse } from "./holdings.js";
import { holdingNotices } from "./notices.js";
import {
  K_OPTIONS,
  type PickOptions,
  type PickSettings,
  pickSettings,
  recordedOn,
  SECTOR_OPTIONS,
  sectorOf,
} from "./options.js";
import { valueHoldings } from "./positions.js";
import type { OwnPortfolio } from "./types.js";
import { requireRoomForWeights } from "./weights.js";

export const AUDIT_OPTIONS = {
  asOf: dateOption({ help: "the day on which the holdings were known", required: true }),
  from: { ...MARKET_OPTIONS.from, help: "audit their correlations from this day", otherwise: undefined },
  lookback: { ...MARKET_OPTIONS.lookback, help: "audit them over this long before [[asOf]]", default: "1y" },
  ...omit(MARKET_OPTIONS, ["from", "to", "lookback"]),
  ...K_OPTIONS,
  ...SECTOR_OPTIONS,
  ...ALLOCATION_OPTIONS,
};

export interface AuditOptions extends Omit<PickOptions, "to" | "include" | "exclude" | "maxHoldings" | "maxPerSector"> {
  /** The day on which the holdings were known. The audit's window ends there, and is one year long by default. */
  asOf: IsoDate;
}

/** An analyst's own holdings as a portfolio, with their correlations judged as a pick's would be. */
export async function auditHoldings(
  prices: PriceTable,
  given: readonly ListedHolding[],
  options: AuditOptions,
  context: RunContext = {},
): Promise<OwnPortfolio> {
  const { asOf, lookback } = settle(AUDIT_OPTIONS, options);
  const { to, notices: lateness } = auditEnd(prices, asOf, { lookback, ...options });
  const settings = pickSettings({ ...options, lookback, to });
  const { list, notices: valuation } = valueHoldings(prices, given, asOf);
  const tickers = list.map((holding) => holding.ticker);
  const amounts = new Map(
    list.map((holding) => [holding.ticker, only(holding, ["shares", "value", "price", "currency"])]),
  );
  checkList(list, options);
  requireRoomForWeights(list.length, settings);
  const { weights, notices } = givenWeights(list, settings);
  notices.push(...valuation, ...lateness);
  const base = {
    kind: "portfolio",
    source: "own",
    asOf,
    k: settings.k,
    options: recordedOn([asOf], settings),
  } as const;

  if (calendarUpTo(prices, asOf).length < LEAST_DAYS) {
    requireHistory(tickers, settings);
    const unknown = { score: null, totalReturn: null, volatility: null, riskShare: null, movesWith: [] };
    return {
      ...base,
      ...{ window: null, theta: null, objective: null, universe: null, excluded: [] },
      ...{ meanCorrelation: null, maxCorrelation: null, volatility: null, diversificationRatio: null },
      holdings: tickers.map((ticker, index) => ({
        ticker,
        weight: weights[index],
        sector: sectorOf(settings, ticker) ?? null,
        ...unknown,
        ...amounts.get(ticker),
      })),
      ...provenance(prices, { from: asOf, to: asOf }),
      ...noticed(syntheticNotices(prices), notices, [
        notice("not-audited", `There are too few prices up to ${asOf} to audit the holdings' correlations.`),
      ]),
    };
  }

  const market = await buildMarketGraph(selectUniverse(prices, settings), settings, context);
  const universe = selectUniverse(prices, settings, tickers);
  const stocks = tickers.map((ticker) => universe.tickers.indexOf(ticker));
  const chosen = settings.allocation === "equal" ? weights : await allocateOwn(universe, stocks, settings);
  const { holdings, ...risk } = await describeHoldings({ universe, theta: market.theta }, stocks, chosen, settings);
  const ineligible = market.universe.excluded.filter(({ ticker }) => tickers.includes(ticker));
  const crowded = holdings.filter(({ movesWith }) => movesWith.length >= settings.k).map(({ ticker }) => ticker);
  for (const { ticker, reason } of ineligible) {
    notices.push(
      notice("ineligible-holding", `Holding ${ticker} would not be eligible for a pick: ${reason}.`, {
        tickers: [ticker],
      }),
    );
  }
  if (crowded.length > 0) {
    const text = `At θ = ${fixed(market.theta, 3)}, these holdings move with more than ${counted(settings.k - 1, "other")}: ${listed(crowded, 12)}.`;
    notices.push(notice("crowded-holdings", text, { tickers: crowded }));
  }
  return {
    ...base,
    window: universe.window,
    theta: market.theta,
    objective: finiteOrNull(sum(holdings.map(({ score }) => score))),
    holdings: holdings.map((holding) => ({
      ...holding,
      score: finiteOrNull(holding.score),
      ...amounts.get(holding.ticker),
    })),
    ...risk,
    universe: summariseUniverse(market),
    excluded: universe.excluded,
    ...provenance(prices, universe.window),
    ...noticed(
      market.notices,
      notices,
      holdingNotices(market.universe, tickers, settings),
      dataNotices(prices, tickers, universe.window),
    ),
  };
}

/** The audit ends on `asOf`, unless the prices end so long before it that its window would hold none. */
function auditEnd(
  { dates }: PriceTable,
  asOf: IsoDate,
  { from, lookback }: AuditOptions,
): { to: IsoDate; notices: Notice[] } {
  const span = lookback && !from ? parseLookback(lookback) : undefined;
  const end = dates[dates.length - 1];
  const inWindow =
    span?.unit === "months" ? dates.length - countUpTo(dates, addMonths(asOf, -span.count)) : dates.length;
  if (asOf <= end || inWindow >= LEAST_DAYS - 1) return { to: asOf, notices: [] };
  const text = `The prices end on ${end}, long before the holdings' date, ${asOf}, so the audit ends there. Import newer prices before you trade.`;
  return { to: end, notices: [notice("old-prices", text, { dates: [end] })] };
}

function checkList(list: readonly ListedHolding[], { allocation }: AuditOptions): void {
  if (list.length === 0)
    throw new InputError(
      "The list of holdings is empty.",
      "Give a line for each: its ticker, and its weight, shares or value.",
    );
  const seen = new Set<string>();
  const weighted = list.some(({ weight }) => weight !== undefined);
  for (const { ticker, weight } of list) {
    if (seen.has(ticker)) throw new InputError(`The list of holdings names ${ticker} twice.`, "Join the two lines.");
    seen.add(ticker);
    if (weighted && weight === undefined) {
      throw new InputError(
        `${ticker} has no weight, though other holdings have.`,
        "Give every holding a weight, or none.",
      );
    }
    checkNumber(`The weight of ${ticker}`, weight, "0 or more: portfolios are long only", (x) => x >= 0);
  }
  if (weighted && allocation) {
    throw new InputError(
      "The holdings have weights, and [[allocation]] would replace them.",
      "Give one or the other.",
      "conflicting-options",
    );
  }
}

function givenWeights(
  list: readonly ListedHolding[],
  settings: PickSettings,
): { weights: number[]; notices: Notice[] } {
  const shares = list.map(({ weight = 1 / list.length }) => weight);
  const total = sum(shares);
  if (total === 0) throw new InputError("Every holding's weight is 0.", "Give at least one a weight above 0.");
  requireRoomForWeights(shares.filter((share) => share > 0).length, settings);
  const weights = boundWeights(shares, { minWeight: settings.minWeight ?? 0, maxWeight: settings.maxWeight ?? 1 });
  const whole = Math.abs(total - 1) < 1e-6 || Math.abs(total - 100) < 1e-4;
  return {
    weights,
    notices: whole
      ? []
      : [notice("weights-scaled", `The weights add up to ${+total.toPrecision(8)}, and were scaled to add up to 1.`)],
  };
}

/** Allocates in ticker order, so that the order of the list changes nothing. */
async function allocateOwn(universe: Universe, stocks: readonly number[], settings: PickSettings): Promise<number[]> {
  const flat = stocks.filter((stock) => !varies(momentsOf(returnsOf(universe.returns, stock))));
  requireHistory(
    flat.map((stock) => universe.tickers[stock]),
    settings,
  );
  const sorted = stocks.toSorted((a, b) => a - b);
  const weights = await allocate(universe.returns, sorted, settings);
  return stocks.map((stock) => weights[sorted.indexOf(stock)]);
}

function requireHistory(lacking: readonly string[], { allocation, to }: PickSettings): void {
  if (allocation === "equal" || lacking.length === 0) return;
  throw new InputError(
    `[[allocation=${allocation}]] needs returns that vary up to ${to}, and there are none for ${listed(lacking)}.`,
    "Give the weights in the file, or choose a later [[asOf]].",
    "too-few-prices",
  );
}
