import { choiceOption, PART_OF_ONE, shareOption } from "../../core/option-types.js";
import { inGroup, type OptionsOf } from "../../core/options.js";
import { momentsOf } from "../../market/returns.js";
import { hierarchicalRiskParity } from "./hrp.js";
import { minimumVariance } from "./min-variance.js";

/** The least and the most that one holding may weigh. */
export interface WeightBounds {
  minWeight: number;
  maxWeight: number;
}

interface Method {
  help: string;
  /** The most holdings that it takes. */
  most: number;
  /** Each stock's share of the money, to any scale, from its simple returns. */
  shares(series: readonly Float64Array[], bounds: WeightBounds): number[] | Promise<number[]>;
}

/** A covariance matrix costs the square of this in memory, and its optimum the cube in time. */
const MOST_FOR_COVARIANCE = 2000;

function deviationsOf(series: readonly Float64Array[]): number[] {
  return series.map(momentsOf).map(({ count, spread }) => Math.sqrt(spread / (count - 1)));
}

export const ALLOCATIONS = {
  equal: {
    help: "the same for every holding",
    most: Infinity,
    shares: (series: readonly Float64Array[]): number[] => series.map(() => 1),
  },
  "inverse-volatility": {
    help: "more for the calmer holdings",
    most: Infinity,
    shares: (series: readonly Float64Array[]): number[] => deviationsOf(series).map((deviation) => 1 / deviation),
  },
  hrp: {
    help: "hierarchical risk parity, which shares the risk among clusters of holdings",
    most: MOST_FOR_COVARIANCE,
    shares: (series: readonly Float64Array[]): Promise<number[]> =>
      hierarchicalRiskParity(series, deviationsOf(series)),
  },
  "min-variance": {
    help: "the weights with the lowest volatility",
    most: MOST_FOR_COVARIANCE,
    shares: minimumVariance,
  },
} satisfies Record<string, Method>;

export const ALLOCATION_OPTIONS = inGroup("Weights", {
  allocation: choiceOption(ALLOCATIONS, {
    help: "how the money is shared among the holdings",
    placeholder: "method",
    default: "equal",
  }),
  maxWeight: shareOption(PART_OF_ONE, { help: "the largest share of the money in one stock, such as 10%" }),
  minWeight: shareOption(
    { expected: "a share from 0 to 1, such as 0.02 for 2%", accepts: (x: number): boolean => x >= 0 && x <= 1 },
    { help: "the smallest share of the money in a stock that is held" },
  ),
});

export type AllocationOptions = OptionsOf<typeof ALLOCATION_OPTIONS>;
