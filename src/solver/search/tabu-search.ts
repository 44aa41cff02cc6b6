import type { Iteration } from "./iteration.js";

/** A run has enough moves to try each vertex several times. */
const MOVES_PER_VERTEX = 10;
/** A run ends after this much work, however large the graph, so that other strategies get their turn. */
const MOST_WORK = 5e7;
/** A diversifying run starts afresh after this many moves for each member of its best selection, to see many regions. */
const MOVES_PER_MEMBER = 8;
/** It starts from the least used of this many random vertices, which is cheaper than finding the least used of all. */
const RESTART_DRAWS = 8;
/** How widely the length of a ban varies. None suits all graphs, so each run draws its own. */
const TENURES = [2, 4, 8];
/** The shortest ban, in moves. Choosing by gain would soon undo a move, so it needs longer bans than choosing by use. */
const LEAST_BAN_BY_USE = 1;
const LEAST_BAN_BY_GAIN = 3;
/** More than any vertex is used, and still a small integer to the engine. */
const ABOVE_ANY_USE = 2 ** 30;

/**
 * Tabu search over add, swap, push and drop. A vertex that leaves may not return for a few moves. Moves compete on
 * gain; or, to `diversify` the search, on how seldom their vertex has been used, which finds optima that hide among
 * vertices with many neighbours.
 */
export class TabuSearch {
  /** For each vertex, the first move at which it may enter again. */
  private readonly bannedUntil: Int32Array;
  /** How often each vertex has entered. Only a diversifying run counts; in others all stay at zero, and so tie. */
  private readonly uses: Int32Array;
  private readonly tenure: number;
  private move = 0;

  constructor(
    private readonly iteration: Iteration,
    private readonly diversify: boolean,
  ) {
    const { order } = iteration.selection.problem.graph;
    this.bannedUntil = new Int32Array(order);
    this.uses = new Int32Array(order);
    this.tenure = TENURES[iteration.random.below(TENURES.length)];
  }

  /** Ends on the best selection met. */
  run(mostWork: number = Infinity): void {
    const { iteration } = this;
    const { selection } = iteration;
    const moves = MOVES_PER_VERTEX * this.uses.length;
    const lastWork = selection.work + Math.min(mostWork, MOST_WORK);
    const best = selection.snapshot();
    let startedAt = 0;
    while (++this.move <= moves && selection.work < lastWork && !iteration.isStopped()) {
      if (this.diversify && this.move > startedAt + MOVES_PER_MEMBER * (best.size + 1)) {
        startedAt = this.move;
        this.restart();
      } else if (this.diversify || iteration.unweighted) this.stepByUse(selection.objective >= best.objective);
      else this.stepByGain();
      if (selection.objective > best.objective + iteration.tolerance) selection.save(best);
      // With equal scores, nothing beats a selection that has reached an exact size.
      if (iteration.unweighted && best.size === selection.problem.minSize && best.size > 0) break;
    }
    selection.restore(best);
    iteration.descend();
  }

  /** From the least used of a few vertices. */
  private restart(): void {
    const { selection, random } = this.iteration;
    const drawn = Array.from({ length: RESTART_DRAWS }, () => random.below(this.uses.length));
    selection.reset([], selection.k);
    this.enter(drawn.reduce((least, vertex) => (this.uses[vertex] < this.uses[least] ? vertex : least)));
  }

  /** Adds if it can, else swaps, else pushes. An add ignores bans when it would give a new best, or when diversifying. */
  private stepByUse(atBest: boolean): void {
    const { selection } = this.iteration;
    const open = this.leastUsed(selection.listOpen(), atBest || this.diversify ? Infinity : this.move);
    if (open >= 0 && selection.fits(open)) {
      selection.add(open);
      if (this.diversify) this.uses[open]++;
      return;
    }
    const vertex = this.leastUsed(selection.listNear(1), this.move);
    this.enter(vertex >= 0 ? vertex : this.farther());
  }

  /** Makes the allowed push that gains most, or drops the lightest member if that loses less. */
  private stepByGain(): void {
    const { selection, push } = this.iteration;
    const { near, scores } = selection;
    const lightest = push.lightest();
    const leastLoss = lightest < 0 ? 0 : scores[lightest];
    let chosen = -1;
    let greatest = -leastLoss;
    for (let index = 0, count = selection.listNear(1); index < count && scores[near[index]] > greatest; index++) {
      const vertex = near[index];
      if (this.bannedUntil[vertex] > this.move) continue;
      if (scores[vertex] - leastLoss <= greatest && !selection.fits(vertex)) continue;
      const gain = scores[vertex] - push.plan(vertex);
      if (gain <= greatest) continue;
      greatest = gain;
      chosen = vertex;
    }
    if (chosen >= 0 || lightest < 0) {
      this.enter(chosen);
      return;
    }
    selection.remove(lightest);
    this.ban(lightest);
  }

  /** Of the first `count` vertices in `near` that are allowed at `move`, a random one of the least used; or −1. */
  private leastUsed(count: number, move: number): number {
    const { near } = this.iteration.selection;
    let least = ABOVE_ANY_USE;
    let ties = 0;
    for (let index = 0; index < count; index++) {
      const vertex = near[index];
      if (this.bannedUntil[vertex] > move || this.uses[vertex] > least) continue;
      if (this.uses[vertex] < least) ties = 0;
      least = this.uses[vertex];
      near[ties++] = vertex;
    }
    return ties === 0 ? -1 : near[this.iteration.random.below(ties)];
  }

  /** For when no swap is allowed: a vertex with up to two neighbours too many, or else any vertex. */
  private farther(): number {
    const { selection, random } = this.iteration;
    const vertex = this.leastUsed(selection.listNear(2), this.move);
    return vertex >= 0 ? vertex : random.below(this.uses.length);
  }

  private enter(vertex: number): void {
    const { push } = this.iteration;
    if (vertex < 0 || !push.force(vertex)) return;
    for (let index = 0; index < push.evictions; index++) this.ban(push.evicted[index]);
    if (this.diversify) this.uses[vertex]++;
  }

  private ban(vertex: number): void {
    const { random, unweighted } = this.iteration;
    const least = unweighted || this.diversify ? LEAST_BAN_BY_USE : LEAST_BAN_BY_GAIN;
    this.bannedUntil[vertex] = this.move + least + random.below(least * this.tenure);
  }
}
