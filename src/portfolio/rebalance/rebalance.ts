import { sum } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { type Notice, notice, noticed } from "../../core/notices.js";
import { checkOptions } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import type { RunContext } from "../../core/tasks.js";
import { counted, fixed } from "../../core/text.js";
import { DEFAULT_DENSITY } from "../../market/options.js";
import { selectUniverse } from "../../market/universe.js";
import type { PriceTable } from "../../prices/table.js";
import { describeHoldings } from "../holdings.js";
import { type PickSettings, pickSettings } from "../options.js";
import { describePortfolio, pickableUniverse } from "../pick.js";
import type { AnyPortfolio, Decision, Portfolio, Rebalanced, Risk } from "../types.js";
import { requireRoomForWeights } from "../weights.js";
import { weightsOn } from "./drift.js";
import { findNextHoldings, type Solved } from "./next-holdings.js";
import { type ChangeOptions, changeSettings, REBALANCE_OPTIONS, type RebalanceOptions, ruleUnder } from "./options.js";
import { reasoner } from "./reasons.js";
import { inertiaOf, nextWeights } from "./weights.js";

/**
 * Picks again, starting from `previous`, by the rule of `ruled` under the options given.
 * @example (await rebalancePortfolio(prices, portfolio, { maxChanges: 4 })).sold
 */
export async function rebalancePortfolio(
  prices: PriceTable,
  previous: AnyPortfolio,
  options: RebalanceOptions = {},
  context: RunContext = {},
  ruled: AnyPortfolio = previous,
): Promise<Rebalanced> {
  const held = withoutRemnants(previous);
  const given = checkOptions(REBALANCE_OPTIONS, options);
  const settings = rebalanceSettings(held, ruled, given);
  const universe = pickableUniverse(prices, settings);
  const before = weightsOn(prices, held, universe.window.to);
  const { limited, free } = await findNextHoldings(universe, [...before.keys()], settings, context, "refuse");
  const { problem, solution, stocks } = limited;
  requireRoomForWeights(stocks.length, settings);
  const weights = await nextWeights(universe, stocks, before, settings);
  const portfolio = await describePortfolio(prices, problem.market, stocks, solution, settings, weights);

  const after = new Map(portfolio.holdings.map(({ ticker, weight }) => [ticker, weight]));
  const why = reasoner(
    universe,
    portfolio,
    free.stocks.map((stock) => universe.tickers[stock]),
  );
  const decide = (kind: keyof typeof why, tickers: readonly string[]): Decision[] =>
    tickers.map((ticker) => ({
      ticker,
      reason: why[kind](ticker),
      weightBefore: before.get(ticker) ?? 0,
      weightAfter: after.get(ticker) ?? 0,
    }));
  return {
    ...portfolio,
    kept: decide(
      "kept",
      [...after.keys()].filter((ticker) => before.has(ticker)),
    ),
    sold: decide(
      "sold",
      [...before.keys()].filter((ticker) => !after.has(ticker)),
    ),
    bought: decide(
      "bought",
      [...after.keys()].filter((ticker) => !before.has(ticker)),
    ),
    before: await riskBefore(prices, before, portfolio),
    turnover: sum([...after].map(([ticker, weight]) => Math.max(0, weight - (before.get(ticker) ?? 0)))),
    inertia: inertiaOf(settings, stocks.length),
    limit: limitOf(settings, limited, free),
    overridden: Object.keys(given),
    ...noticed(
      portfolio.notices,
      ruleNotices(previous, ruled, given, portfolio),
      limitNotices(settings, limited, free, held),
    ),
  };
}

/** A fraction of a share that weighs less than this is what a sale in whole shares left behind. */
const REMNANT_WEIGHT = 0.002;

/** A remnant is no holding: it would count towards their number, and could be bought back as no change. */
function withoutRemnants(portfolio: AnyPortfolio): AnyPortfolio {
  if (portfolio.source === "pick") return portfolio;
  const holdings = portfolio.holdings.filter(({ shares = 1, weight }) => shares >= 1 || weight >= REMNANT_WEIGHT);
  return holdings.length > 0 ? { ...portfolio, holdings } : portfolio;
}

/** The rule and the limit on changes, checked as far as is possible without prices. */
export function rebalanceSettings(
  held: AnyPortfolio,
  ruled: AnyPortfolio,
  given: RebalanceOptions,
): PickSettings & ChangeOptions {
  if (given.to !== undefined && given.to < held.asOf) {
    throw new InputError(
      `[[to=${given.to}]] is before ${held.asOf}, when these holdings were known.`,
      "Give a later day, or leave it out for the latest prices.",
      "conflicting-options",
    );
  }
  const rule = ruleUnder(ruled.options, given);
  const changes = changeSettings(given);
  if (changes.maxChanges === undefined) return { ...pickSettings(rule), ...changes };
  // An analyst's own holdings have no rule but that of their audit. A few changes then means swaps, and no other trade.
  const chosen = rule.goal ?? rule.theta ?? rule.density ?? rule.holdings ?? rule.maxHoldings ?? rule.maxDensity;
  const isOwnRule = ruled.source === "own" && chosen === undefined;
  const size = isOwnRule && {
    density: DEFAULT_DENSITY,
    holdings: held.holdings.length,
    skipPinned: given.skipPinned ?? true,
  };
  const keepsWeights = ruled.source === "own" && (rule.allocation ?? "equal") === "equal";
  const inherited = keepsWeights ? { inertia: 1 } : only(changeSettings(ruled.options), ["inertia"]);
  return { ...pickSettings({ ...rule, ...size }), ...(!(given.goal ?? given.allocation) && inherited), ...changes };
}

/** Those of the old holdings that the dataset has, in the new portfolio's window. */
async function riskBefore(
  prices: PriceTable,
  before: ReadonlyMap<string, number>,
  { options, theta }: Portfolio,
): Promise<Risk> {
  const tickers = [...before.keys()].filter((ticker) => prices.tickers.includes(ticker));
  const weights = tickers.map((ticker) => before.get(ticker) ?? 0);
  const total = sum(weights);
  if (!(total > 0)) return { meanCorrelation: null, maxCorrelation: null, volatility: null };
  const universe = selectUniverse(prices, options, tickers);
  const stocks = tickers.map((ticker) => universe.tickers.indexOf(ticker));
  const shares = weights.map((weight) => weight / total);
  return omit(await describeHoldings({ universe, theta }, stocks, shares, options), ["holdings"]);
}

function limitOf({ maxChanges }: ChangeOptions, limited: Solved, free: Solved): Rebalanced["limit"] {
  if (maxChanges === undefined) return null;
  const { objective } = free.solution;
  return {
    maxChanges,
    cost: objective - limited.solution.objective,
    without: { objective, theta: free.problem.market.theta, changes: free.changes },
  };
}

/** What may surprise in a rule that was taken over. */
function ruleNotices(held: AnyPortfolio, ruled: AnyPortfolio, given: RebalanceOptions, next: Portfolio): Notice[] {
  const notices: Notice[] = [];
  if (next.asOf <= ruled.asOf && ruled.source === "pick" && held === ruled && given.to === undefined) {
    const text = `There are no prices after ${next.asOf}, when these holdings were picked. Import newer ones to move on.`;
    notices.push(notice("no-newer-prices", text, { dates: [next.asOf] }));
  }
  if (next.asOf <= ruled.asOf) return notices;
  const stored = `is the copy that was stored on ${ruled.asOf}. If it has changed, give it again.`;
  if (next.options.scores && !given.scores) notices.push(notice("stored-scores", `The list in [[scores]] ${stored}`));
  if (next.options.members && !given.members) {
    notices.push(notice("stored-members", `The list in [[members]] ${stored}`, { severity: "info" }));
  }
  return notices;
}

/** What a limit on changes gives up besides the objective. */
function limitNotices(
  { holdings, maxChanges }: PickSettings & ChangeOptions,
  limited: Solved,
  free: Solved,
  held: AnyPortfolio,
): Notice[] {
  const notices: Notice[] = [];
  const [theta, lowest] = [limited, free].map(({ problem }) => problem.market.theta);
  if (theta > lowest) {
    const text = `With ${counted(maxChanges ?? 0, "change")} the rule holds only at θ = ${fixed(theta, 3)}. With ${free.changes} it would hold at ${fixed(lowest, 3)}.`;
    notices.push(notice("theta-held-back", text, { severity: "info" }));
  }
  const [was, is] = [held.holdings.length, limited.stocks.length];
  if (holdings === undefined && is < Math.min(was, free.stocks.length)) {
    const text = `More is sold than [[maxChanges]] can replace, which leaves ${is} of ${was} holdings. To stay at ${was}, add [[holdings=${was}]].`;
    notices.push(notice("fewer-holdings", text));
  }
  return notices;
}
