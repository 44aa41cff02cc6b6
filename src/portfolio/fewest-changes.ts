import { InputError, isInputError } from "../core/errors.js";
import type { RunContext } from "../core/tasks.js";
import { counted, fixed, listed } from "../core/text.js";
import { findCoKPlex } from "../solver/solve.js";
import type { PickSettings } from "./options.js";
import type { PickProblem } from "./problem.js";

/** At most `limit` stocks may be chosen that are not among the tickers `held`. */
export interface ChangeLimit {
  held: readonly string[];
  limit: number;
}

/**
 * The problem with its limit on newcomers raised as far as need be, and with a start that keeps to it. Undefined if it
 * has no such limit, or its holdings do not fit under any.
 */
export async function withFewestChanges(
  problem: PickProblem,
  { k, seed, exact, timeLimit }: PickSettings,
  context: RunContext,
): Promise<PickProblem | undefined> {
  const { graph, limits } = problem;
  if (!limits.newcomers) return undefined;
  const { held, limit } = limits.newcomers;
  const scores = graph.scores.map((_, vertex) => Number(held.includes(vertex)));
  const search = { k, seed, ...(exact && { exact, timeLimit }), ...limits, newcomers: undefined };
  try {
    const { vertices, objective: kept } = await findCoKPlex({ ...graph, scores }, search, context);
    const newcomers = { held, limit: Math.max(limit, vertices.length - kept) };
    const eased = newcomers.limit > limit ? "changes" : undefined;
    return { ...problem, limits: { ...limits, newcomers, starts: [vertices] }, ...(eased && { eased }) };
  } catch (error) {
    if (isInputError(error) && error.code === "conflicting-limits") return undefined;
    throw error;
  }
}

/** Says how many changes the rule needs, why, and what else would do. `eased` is the problem that a study would take. */
export function tooFewChanges(
  fewest: PickProblem,
  eased: PickProblem,
  { held, limit }: ChangeLimit,
  settings: PickSettings,
): InputError {
  const { market, stocks, limits } = fewest;
  const tickers = stocks.map((stock) => market.universe.tickers[stock]);
  const reached = limits.starts?.[0].map((vertex) => tickers[vertex]) ?? [];
  const needed = limits.newcomers?.limit;
  const barred = held.filter((ticker) => !tickers.includes(ticker));
  const clashing = held.filter((ticker) => tickers.includes(ticker) && !reached.includes(ticker));
  const included = settings.include?.filter((ticker) => !held.includes(ticker)) ?? [];
  const { holdings } = settings;
  const isFixed = (settings.theta ?? settings.density) !== undefined;
  const causes = [
    included.length > limit &&
      `[[include]] names ${counted(included.length, "stock that is", "stocks that are")} not held`,
    holdings !== undefined && holdings > held.length && `${held.length} are held and the rule asks for ${holdings}`,
    holdings !== undefined && barred.length > 0 && `${listed(barred, 8)} may no longer be held`,
    holdings !== undefined &&
      clashing.length > 0 &&
      `${clashing.length} of the holdings must go to keep to the rule${isFixed ? ` at θ = ${fixed(market.theta, 3)}` : ""}`,
  ].filter(Boolean);
  const fewer = reached.length - (needed ?? 0) + limit;
  const others = [
    eased.eased === "theta" && `loosen the rule with [[theta=${eased.market.theta}]] [[holdings=${holdings}]]`,
    holdings !== undefined && included.length <= limit && fewer > 0 && `hold fewer with [[holdings=${fewer}]]`,
  ].filter(Boolean);
  return new InputError(
    `[[maxChanges=${limit}]] is too few, and ${needed} will do: ${causes.join("; ")}.`,
    `${[`Give [[maxChanges=${needed}]]`, ...others].join(", or ")}.`,
    "conflicting-limits",
  );
}
