import { choiceOption, numberOption, SECONDS, switchOption, wholeNumbers } from "../core/option-types.js";
import { inGroup, type OptionsOf } from "../core/options.js";
import { DEFAULT_SEED } from "../core/random.js";

export const ALGORITHMS = {
  hybrid: { help: "several kinds of local search, with branch and bound" },
  grasp: { help: "the thesis's method, kept as a baseline" },
};
export type Algorithm = keyof typeof ALGORITHMS;

export const SEARCH_OPTIONS = inGroup("Search", {
  algorithm: choiceOption(ALGORITHMS, { help: "how to search", placeholder: "name", default: "hybrid" }),
  iterations: numberOption(wholeNumbers(1), {
    help: "how many iterations to search; the result is the same on every machine",
    otherwise: "more for larger problems",
  }),
  timeLimit: numberOption(SECONDS, {
    help: "how long to search; the result may differ from run to run",
    placeholder: "seconds",
  }),
  seed: numberOption(wholeNumbers(0), {
    help: "the seed of the random choices; the same seed gives the same result",
    default: DEFAULT_SEED,
    spelledOut: true,
  }),
  exact: switchOption({ help: "go on until the answer is proven to be the best, or [[timeLimit]] ends" }),
});

/** How hard to search, and how. */
export type SearchOptions = OptionsOf<typeof SEARCH_OPTIONS>;

export const PROBLEM_OPTIONS = {
  k: numberOption(wholeNumbers(1), {
    help: "no chosen vertex has more than k − 1 chosen neighbours",
    placeholder: "k",
    default: 2,
    spelledOut: true,
  }),
  target: numberOption(
    { expected: "a number", accepts: Number.isFinite },
    { help: "stop on reaching this objective", placeholder: "value" },
  ),
};

/** The options of `findCoKPlex` that are given in vertices, and are checked against the graph. */
export const VERTEX_OPTIONS = ["maxSize", "size", "fixed", "groups", "conflicts", "newcomers", "starts"];
