import { errorFunction, mean, probit, rootMeanSquare, sampleVariance, standardDeviation } from "simple-statistics";
import { InputError } from "../../core/errors.js";
import { counted, percent } from "../../core/text.js";
import { countBits } from "../../graph/graph.js";
import { realDeviation } from "../backtest/metrics.js";

export interface Overfitting {
  /** The index of the trial with the highest Sharpe ratio. */
  best: number;
  trials: number;
  /** The probability that the best trial's true Sharpe ratio is above what the best of so many gets by luck. */
  deflatedSharpe: number | null;
  /** Whether that probability reaches 95%. */
  significant: boolean;
  /** Given a baseline: the probability that it is above the baseline's by more than that luck. */
  deflatedAgainstBaseline?: number | null;
  /** The probability of backtest overfitting. */
  probability: number | null;
  /** A plain sentence on each. */
  verdicts: string[];
}

const EULER_GAMMA = 0.5772156649015329;
const normalCdf = (z: number): number => (1 + errorFunction(z / Math.SQRT2)) / 2;

/** The library's probit is good to three digits; Newton's method supplies the rest. */
function normalQuantile(p: number): number {
  let z = probit(p);
  for (let step = 0; step < 3; step++) z -= (normalCdf(z) - p) * Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2);
  return z;
}

/** For one period. A trial that never varies, such as one in cash, gets 0. */
function sharpeOf(returns: number[]): number {
  return mean(returns) / realDeviation(returns) || 0;
}

/** What each return adds to the error of the Sharpe ratio. Their variance allows for skew and fat tails. */
function influences(returns: number[]): number[] {
  const [centre, deviation, sharpe] = [mean(returns), standardDeviation(returns), sharpeOf(returns)];
  return returns.map((value) => (value - centre) / deviation).map((z) => z - (sharpe / 2) * (z * z - 1));
}

/**
 * The deflated Sharpe ratio (Bailey and López de Prado, 2014) of trial `best`, from every trial's excess returns. With a
 * `baseline`, it is that of the difference between the two Sharpe ratios, whose errors largely cancel.
 */
export function deflatedSharpe(trials: readonly number[][], best: number, baseline?: number[]): number | null {
  const returns = trials[best];
  if ([returns, baseline ?? returns].some((each) => Number.isNaN(realDeviation(each)))) return null;
  const sharpes = trials.map(sharpeOf);
  const count = trials.length;
  const luck =
    count < 2
      ? 0
      : Math.sqrt(sampleVariance(sharpes)) *
        ((1 - EULER_GAMMA) * normalQuantile(1 - 1 / count) + EULER_GAMMA * normalQuantile(1 - 1 / (count * Math.E)));
  const other = baseline && influences(baseline);
  const errors = influences(returns).map((error, t) => error - (other?.[t] ?? 0));
  const error = rootMeanSquare(errors) / Math.sqrt(returns.length - 1);
  const lead = sharpes[best] - (baseline ? sharpeOf(baseline) : 0);
  return error > 1e-9 ? normalCdf((lead - luck) / error) : null;
}

const MOST_BLOCKS = 16;
const LEAST_BLOCK_LENGTH = 3;

/**
 * The probability of backtest overfitting, by combinatorially symmetric cross-validation (Bailey, Borwein, López de
 * Prado and Zhu, 2017): cut the history into blocks, and for every way of taking half of them, see whether the trial
 * that is best on that half is below the median on the other. Exactly the median counts as a half.
 */
export function overfittingProbability(trials: readonly number[][]): number | null {
  const periods = trials[0].length;
  const blocks = Math.min(MOST_BLOCKS, 2 * Math.floor(periods / LEAST_BLOCK_LENGTH / 2));
  if (trials.length < 2 || blocks < 4) return null;
  const edge = (block: number): number => Math.floor((block * periods) / blocks);
  const totals = trials.map((returns) =>
    Array.from({ length: blocks }, (_, block) => {
      const part = returns.slice(edge(block), edge(block + 1));
      return { count: part.length, sum: part.reduce((a, b) => a + b), squares: part.reduce((a, b) => a + b * b, 0) };
    }),
  );
  const sharpesOn = (chosen: number): number[] =>
    totals.map((parts) => {
      let count = 0;
      let sum = 0;
      let squares = 0;
      for (let block = 0; block < blocks; block++) {
        if (!(chosen & (1 << block))) continue;
        count += parts[block].count;
        sum += parts[block].sum;
        squares += parts[block].squares;
      }
      const spread = squares - (sum * sum) / count;
      return spread > 1e-9 * squares ? sum / count / Math.sqrt(spread / (count - 1)) : 0;
    });

  const verdicts: number[] = [];
  for (let half = 0; half < 1 << blocks; half++) {
    if (countBits(half) !== blocks / 2) continue;
    const outside = sharpesOn(~half);
    const winner = outside[maxIndex(sharpesOn(half))];
    const lead = outside.reduce((total, other) => total + Math.sign(winner - other), 0);
    verdicts.push((1 - Math.sign(lead)) / 2);
  }
  return mean(verdicts);
}

function maxIndex(values: readonly number[]): number {
  return values.indexOf(Math.max(...values));
}

const SIGNIFICANT = 0.95;

function baselineVerdict(deflated: number | null, tries: string): string {
  if (deflated === null)
    return "Against equal weights, the deflated Sharpe ratio is undefined: one of the two does not vary, or they are the same.";
  const finding = deflated >= SIGNIFICANT ? "is significantly above theirs" : "cannot be said to beat theirs";
  return `Against equal weights, the deflated Sharpe ratio is ${percent(deflated)}: after allowing for ${tries}, the highest Sharpe ratio ${finding}.`;
}

/**
 * Whether the best of several strategies, given as excess returns over the same periods, is more than luck. `baseline`
 * is the excess returns of equal weights.
 * @example assessOverfitting([first, second, third], market).deflatedAgainstBaseline
 */
export function assessOverfitting(trials: readonly number[][], baseline?: number[]): Overfitting {
  if (
    trials.length === 0 ||
    ![...trials, baseline ?? trials[0]].every(
      (returns) => returns.length === trials[0].length && returns.every(Number.isFinite),
    )
  ) {
    throw new InputError("These returns cannot be compared.", "Give one or more series of numbers, all of one length.");
  }
  const best = maxIndex(
    trials.map((returns) => (Number.isNaN(realDeviation(returns)) ? -Infinity : sharpeOf(returns))),
  );
  const deflated = deflatedSharpe(trials, best);
  const probability = overfittingProbability(trials);
  const significant = deflated !== null && deflated >= SIGNIFICANT;
  const tries = counted(trials.length, "try", "tries");
  const verdicts = [
    deflated === null
      ? "The deflated Sharpe ratio is undefined: the best cell's returns do not vary."
      : `The deflated Sharpe ratio is ${percent(deflated)}: after allowing for ${tries}, the best cell's Sharpe ratio is ${significant ? "significantly above zero, which a rising market alone can achieve" : "not significant (under 95%), and may be luck"}.`,
    probability === null
      ? "The probability of overfitting is undefined: it needs two cells or more, and a dozen returns."
      : `The probability of overfitting is ${percent(probability)}: in that share of the ways to split the history in two, the cell that won one half was below average in the other. ${probability < 0.2 ? "The choice of cell holds up." : probability < 0.4 ? "The choice of cell is weak evidence." : "Choosing by past performance is no better than chance here."}`,
  ];
  const found = { best, trials: trials.length, deflatedSharpe: deflated, significant, probability, verdicts };
  if (!baseline) return found;
  const against = deflatedSharpe(trials, best, baseline);
  const plain =
    deflated === null ? "" : ` Against zero, which a rising market alone can beat, it is ${percent(deflated)}.`;
  return {
    ...found,
    deflatedAgainstBaseline: against,
    verdicts: verdicts.with(0, baselineVerdict(against, tries) + plain),
  };
}
