import { hasEdge } from "../../graph/graph.js";
import type { MarketGraph } from "../../market/graph.js";
import { returnsOf } from "../../market/returns.js";
import type { Universe } from "../../market/universe.js";
import { type PickSettings, sectorOf } from "../options.js";

/** Stands for the holding sold, in a purchase that sells none. */
export const NO_SALE = -1;

/** A stock of the universe to buy, and the index of the holding to sell for it. */
export interface Swap {
  buy: number;
  sell: number;
}

/**
 * For a newcomer, the sales after which it would keep to the rule: neither it nor a holding that it moves with has
 * more than k − 1 neighbours, and no other limit is broken. Faults among the other holdings are not its doing.
 */
export function salesThatFit(
  { universe: { tickers }, graph }: MarketGraph,
  ceiling: MarketGraph | undefined,
  held: readonly number[],
  settings: PickSettings,
): (buy: number) => number[] {
  const { k, maxPerSector = Infinity, include = [] } = settings;
  const indices = [...held.keys()];
  const degrees = held.map((stock) => held.filter((other) => hasEdge(graph, stock, other)).length);
  const sectors = held.map((stock) => sectorOf(settings, tickers[stock]));
  const hasRoom = held.length < (settings.holdings ?? settings.maxHoldings ?? Infinity);
  const sales = [...(hasRoom ? [NO_SALE] : []), ...indices.filter((index) => !include.includes(tickers[held[index]]))];
  return (buy) => {
    const neighbours = indices.filter((index) => hasEdge(graph, buy, held[index]));
    if (neighbours.length > k) return [];
    const twins = ceiling ? indices.filter((index) => hasEdge(ceiling.graph, buy, held[index])) : [];
    const sector = sectorOf(settings, tickers[buy]);
    const peers = sector ? indices.filter((index) => sectors[index] === sector) : [];
    return sales.filter((sell) => {
      const staying = (some: readonly number[]): number => some.length - Number(some.includes(sell));
      const freed = (index: number): number => Number(sell !== NO_SALE && hasEdge(graph, held[index], held[sell]));
      return (
        staying(neighbours) < k &&
        staying(twins) === 0 &&
        staying(peers) < maxPerSector &&
        neighbours.every((index) => index === sell || degrees[index] - freed(index) + 1 < k)
      );
    });
  };
}

/** The weights after a swap, with the newcomer's last. A purchase takes an equal share, from all the others alike. */
export function weightsAfter(weights: readonly number[], sell: number): number[] {
  if (sell !== NO_SALE) return [...weights.toSpliced(sell, 1), weights[sell]];
  const share = 1 / (weights.length + 1);
  return [...weights.map((weight) => weight * (1 - share)), share];
}

/** For each return, the weighted gain of the holdings that stay, and the weight of those that have a return. */
interface Rest {
  gains: Float64Array;
  present: Float64Array;
  /** The newcomer's. */
  weight: number;
}

/**
 * For a newcomer, the variance of the portfolio after each sale, in one pass over the window. It is defined as in
 * `breakDownRisk`, which would take a pass for each holding.
 */
export function varianceAfter(
  { returns }: Universe,
  held: readonly number[],
  weights: readonly number[],
): (buy: number, sales: readonly number[]) => number[] {
  const simple = (stock: number): Float64Array => returnsOf(returns, stock).map(Math.expm1);
  const series = held.map(simple);
  const rests = new Map<number, Rest>();
  const restAfter = (sell: number): Rest => {
    const after = weightsAfter(weights, sell);
    const rest = {
      gains: new Float64Array(returns.days),
      present: new Float64Array(returns.days),
      weight: after[after.length - 1],
    };
    for (const [index, own] of series.filter((_, other) => other !== sell).entries()) {
      for (let t = 0; t < own.length; t++) {
        if (Number.isNaN(own[t])) continue;
        rest.gains[t] += after[index] * own[t];
        rest.present[t] += after[index];
      }
    }
    rests.set(sell, rest);
    return rest;
  };
  return (buy, sales) => {
    const own = sales.length > 0 ? simple(buy) : new Float64Array();
    return sales.map((sell) => varianceWith(own, rests.get(sell) ?? restAfter(sell)));
  };
}

function varianceWith(own: Float64Array, { gains, present, weight }: Rest): number {
  let count = 0;
  let total = 0;
  let squares = 0;
  for (let t = 0; t < own.length; t++) {
    const gain = Number.isNaN(own[t]) ? gains[t] / present[t] : (gains[t] + weight * own[t]) / (present[t] + weight);
    if (Number.isNaN(gain)) continue;
    count++;
    total += gain;
    squares += gain * gain;
  }
  return (squares - (total * total) / count) / (count - 1);
}
