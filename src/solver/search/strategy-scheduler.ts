import type { Algorithm } from "../types.js";
import type { IterationResult, Strategy } from "./strategies.js";

/** Each strategy's share of the work, as long as it keeps up with the best. */
const SHARES: Record<Algorithm, [Strategy, number][]> = {
  grasp: [["grasp", 1]],
  hybrid: [
    ["restart", 1],
    ["relink", 1.5],
    ["detour", 3],
    ["tabu", 4],
    ["diversify", 6],
  ],
};
/**
 * The shares under an exact size. They never shrink: where full sets are rare, tabu search is the one to find them, yet
 * most of its runs end with none, and would count as far behind.
 */
const SIZED_SHARES: typeof SHARES = {
  ...SHARES,
  hybrid: [
    ["restart", 1],
    ["tabu", 8],
    ["relink", 1],
    ["detour", 1.5],
  ],
};
/** How fast a share shrinks: a strategy that is one member's score behind keeps 1 / (1 + this)² of it, a sixteenth. */
const SHORTFALL_PENALTY = 3;
/** What is left of a share, however far its strategy falls behind, so that it can still catch up. */
const LEAST_FAVOUR = 0.02;
/** Stands for the work of an iteration until one has been measured, so that all strategies are tried first. */
const UNKNOWN_WORK = 1e12;

/** What one strategy has been given, and what it has found. */
class Account {
  /** Iterations planned, whether or not they are done. */
  planned = 0;
  done = 0;
  /** The work of the iterations that are done. */
  work = 0;
  bestObjective = -Infinity;

  constructor(
    readonly strategy: Strategy,
    private readonly share: number,
    private readonly isSteady: boolean,
  ) {}

  meanWork(): number {
    return this.done === 0 ? UNKNOWN_WORK : this.work / this.done;
  }

  /** The work planned, over the share that its results have earned. */
  usage(best: number, meanScore: number): number {
    const shortfall = this.done === 0 || this.isSteady ? 0 : Math.max(0, best - this.bestObjective) / meanScore;
    const favour = Math.max(LEAST_FAVOUR, 1 / (1 + SHORTFALL_PENALTY * shortfall) ** 2);
    return (this.planned * this.meanWork()) / (this.share * favour);
  }
}

/**
 * Divides the work among an algorithm's strategies by their results on the graph at hand: the further a strategy's best
 * falls short of the best of all, the less it gets.
 */
export class StrategyScheduler {
  private readonly accounts: Account[];

  constructor(algorithm: Algorithm, hasExactSize: boolean = false) {
    const shares = (hasExactSize ? SIZED_SHARES : SHARES)[algorithm];
    this.accounts = shares.map(([strategy, share]) => new Account(strategy, share, hasExactSize));
  }

  /** The strategy that is furthest behind its share, and how many of its iterations make about `work`. */
  plan(work: number, best: number, meanScore: number): { strategy: Strategy; count: number } {
    const next = this.accounts.reduce((a, b) => (b.usage(best, meanScore) < a.usage(best, meanScore) ? b : a));
    const count = Math.max(1, Math.floor(work / next.meanWork()));
    next.planned += count;
    return { strategy: next.strategy, count };
  }

  /** The work of all iterations planned so far, as far as it can be foreseen. */
  plannedWork(): number {
    return this.accounts.reduce((sum, { planned, done, work }) => sum + (planned * work) / Math.max(1, done), 0);
  }

  record(strategy: Strategy, { work, objective }: IterationResult): void {
    for (const account of this.accounts) {
      if (account.strategy !== strategy) continue;
      account.done++;
      account.work += work;
      account.bestObjective = Math.max(account.bestObjective, objective);
    }
  }
}
