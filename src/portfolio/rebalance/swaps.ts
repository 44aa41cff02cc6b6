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
  const staying = (some: readonly number[], sell: number): number => some.length - Number(some.includes(sell));
  const freed = (index: number, sell: number): number =>
    Number(sell !== NO_SALE && hasEdge(graph, held[index], held[sell]));
  return (buy) => {
    const neighbours = indices.filter((index) => hasEdge(graph, buy, held[index]));
    if (neighbours.length > k) return [];
    const twins = ceiling ? indices.filter((index) => hasEdge(ceiling.graph, buy, held[index])) : [];
    const sector = sectorOf(settings, tickers[buy]);
    const peers = sector ? indices.filter((index) => sectors[index] === sector) : [];
    const fitsAfter = (sell: number): boolean =>
      staying(neighbours, sell) < k &&
      staying(twins, sell) === 0 &&
      staying(peers, sell) < maxPerSector &&
      neighbours.every((index) => index === sell || degrees[index] - freed(index, sell) + 1 < k);
    // What fits with no sale fits with any.
    return fitsAfter(NO_SALE) ? sales : sales.filter(fitsAfter);
  };
}

/** The weights after a swap, with the newcomer's last. A purchase takes an equal share, from all the others alike. */
export function weightsAfter(weights: readonly number[], sell: number): number[] {
  if (sell !== NO_SALE) return [...weights.toSpliced(sell, 1), weights[sell]];
  const share = 1 / (weights.length + 1);
  return [...weights.map((weight) => weight * (1 - share)), share];
}

/** Each return of the portfolio is `base` + `slope` × the newcomer's, or `alone` where the newcomer has none. */
interface Rest {
  base: Float64Array;
  slope: Float64Array;
  alone: Float64Array;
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
  const series = held.map((stock) => returnsOf(returns, stock).map(Math.expm1));
  const rests = new Map<number, Rest>();
  const restAfter = (sell: number): Rest => {
    const rest = restOf(
      series.filter((_, other) => other !== sell),
      weightsAfter(weights, sell),
      returns.days,
    );
    rests.set(sell, rest);
    return rest;
  };
  const own = new Float64Array(returns.days);
  return (buy, sales) => {
    if (sales.length === 0) return [];
    const logs = returnsOf(returns, buy);
    for (let t = 0; t < own.length; t++) own[t] = Math.expm1(logs[t]);
    return sales.map((sell) => varianceWith(own, rests.get(sell) ?? restAfter(sell)));
  };
}

/** `weights` are those of `series`, and then the newcomer's. */
function restOf(series: readonly Float64Array[], weights: readonly number[], days: number): Rest {
  const [gains, present] = [new Float64Array(days), new Float64Array(days)];
  for (const [index, own] of series.entries()) {
    const weight = weights[index];
    for (let t = 0; t < days; t++) {
      if (Number.isNaN(own[t])) continue;
      gains[t] += weight * own[t];
      present[t] += weight;
    }
  }
  const entering = weights[series.length];
  return {
    base: gains.map((gain, t) => gain / (present[t] + entering)),
    slope: present.map((weight) => entering / (weight + entering)),
    alone: gains.map((gain, t) => gain / present[t]),
  };
}

function varianceWith(own: Float64Array, { base, slope, alone }: Rest): number {
  let count = own.length;
  let total = 0;
  let squares = 0;
  for (let t = 0; t < own.length; t++) {
    let gain = base[t] + slope[t] * own[t];
    if (Number.isNaN(gain)) {
      gain = alone[t] || 0;
      if (Number.isNaN(alone[t])) count--;
    }
    total += gain;
    squares += gain * gain;
  }
  return (squares - (total * total) / count) / (count - 1);
}

/** The `top` swaps of least variance, of those `below` a variance, and how many were tried. */
export function bestSwaps(
  newcomers: readonly number[],
  salesFor: ReturnType<typeof salesThatFit>,
  variancesOf: ReturnType<typeof varianceAfter>,
  { top, below }: { top: number; below: number },
): { best: Swap[]; tried: number } {
  let best: (Swap & { variance: number })[] = [];
  let toBeat = below;
  let tried = 0;
  const trim = (): void => {
    best = best.sort((a, b) => a.variance - b.variance).slice(0, top);
    toBeat = best[top - 1]?.variance ?? below;
  };
  for (const buy of newcomers) {
    const sales = salesFor(buy);
    tried += sales.length;
    for (const [index, variance] of variancesOf(buy, sales).entries()) {
      if (variance < toBeat) best.push({ buy, sell: sales[index], variance });
    }
    if (best.length > 2 * top) trim();
  }
  trim();
  return { best, tried };
}
