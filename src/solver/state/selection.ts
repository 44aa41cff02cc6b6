import { hasBit, listBits } from "./bit-set.js";
import { type Counters, type Kernel, withCounters } from "./counters.js";
import { type FeasibleSet, feasibleSetOf, isNewcomer, type Problem } from "./problem.js";

/** The work of each step, in the units of `Selection.work`. A change here changes what a seed finds. */
const WORK = {
  fits: 15,
  countNeighbours: 30,
  /** A pass over all vertices costs this, and one more for each block of each bit of the counts. */
  pass: 25,
  listAdjacent: 40,
  perAdjacent: 15,
  perNear: 4,
  perMember: 10,
  perFitting: 6,
};

export interface Snapshot {
  readonly state: Int32Array;
  size: number;
  newcomers: number;
  objective: number;
}

/**
 * A feasible set of vertices that always holds the fixed ones. For every vertex it counts the neighbours among the
 * members, and those that bar it: they conflict with it, or are saturated (have k − 1 neighbours and can take no more).
 */
class Selection {
  k = 1;
  size = 0;
  /** How many members are among the problem's newcomers. */
  newcomers = 0;
  /** The sum of `scores` over the members, up to rounding. */
  objective = 0;
  /** The problem's scores, unless `rescore` has put others in their place. */
  scores: Float64Array;
  /** The effort spent so far, counted alike on every machine. A unit takes about a nanosecond. */
  work = 0;
  /** Called whenever an addition fills the selection. */
  onFull: (() => void) | undefined = undefined;
  /** Filled by `listNear`. */
  readonly near: Int32Array;
  /** Filled by `listAdjacent`. It has room for two lists. */
  readonly adjacent: Int32Array;
  private kernel: Kernel;
  private readonly nearAt: number;
  private readonly adjacentAt: number;
  /** A bit set has this many blocks of 128 vertices. */
  private readonly blocks: number;

  constructor(
    readonly problem: Problem,
    private counters: Counters,
  ) {
    this.kernel = this.counters.kernel;
    this.near = this.counters.near;
    this.adjacent = this.counters.adjacent;
    this.nearAt = this.near.byteOffset;
    this.adjacentAt = this.adjacent.byteOffset;
    this.blocks = this.counters.members.length >>> 2;
    this.scores = problem.graph.scores;
  }

  /** Gives up the counters, so that any later use fails instead of reading another borrower's. */
  release(): void {
    this.counters = RELEASED;
    this.kernel = RELEASED;
  }

  /** Starts again from the fixed vertices and those of `vertices` that fit. */
  reset(vertices: Iterable<number> = [], k: number = this.problem.k): void {
    this.counters.clear(k);
    this.k = k;
    this.size = 0;
    this.newcomers = 0;
    this.objective = 0;
    this.scores = this.problem.graph.scores;
    for (let vertex = 0; vertex < this.problem.fixedCount; vertex++) this.add(vertex);
    this.addFitting(vertices);
  }

  rescore(scores: Float64Array): void {
    this.scores = scores;
    this.objective = this.members().reduce((sum, member) => sum + scores[member], 0);
  }

  has(vertex: number): boolean {
    return hasBit(this.counters.members, vertex);
  }

  isSaturated(member: number): boolean {
    return this.k === 1 || hasBit(this.counters.saturated, member);
  }

  isFull(): boolean {
    return this.size === this.problem.maxSize;
  }

  isGroupFull(vertex: number): boolean {
    const { groupCount, groupOf, groupLimit } = this.problem;
    return groupCount > 0 && groupOf[vertex] >= 0 && this.counters.groupSizes[groupOf[vertex]] === groupLimit;
  }

  /** Whether `vertex` is a newcomer, and there is no room for another. */
  isNewcomerTooMany(vertex: number): boolean {
    return this.newcomers === this.problem.newcomerLimit && isNewcomer(this.problem, vertex);
  }

  /** How many more vertices each group can take. */
  groupRooms(): Int32Array {
    return this.counters.groupSizes.map((size) => this.problem.groupLimit - size);
  }

  fits(vertex: number): boolean {
    this.work += WORK.fits;
    if (this.isFull() || this.isGroupFull(vertex) || this.isNewcomerTooMany(vertex)) return false;
    return this.kernel.isOpen(vertex, this.size) !== 0;
  }

  countNeighbours(vertex: number): number {
    this.work += WORK.countNeighbours;
    return this.kernel.countNeighbours(vertex, this.size);
  }

  /** The vertex must fit. */
  add(vertex: number): void {
    this.kernel.toggle(vertex, ++this.size);
    this.account(vertex, 1);
    if (this.onFull && this.isFull()) this.onFull();
  }

  remove(member: number): void {
    this.kernel.toggle(member, this.size--);
    this.account(member, -1);
  }

  /** Adds, in order, each of `vertices` that fits by then, and returns those. */
  addFitting(vertices: Iterable<number>): number[] {
    const added: number[] = [];
    for (const vertex of vertices) {
      if (!this.fits(vertex)) continue;
      this.add(vertex);
      added.push(vertex);
    }
    return added;
  }

  /**
   * Puts into `near`, heaviest first, the vertices outside with at most `slack` neighbours too many and at most `slack`
   * that bar them, and returns their number. The limits on size and groups play no part.
   */
  listNear(slack: number, skipMarked: boolean = false): number {
    const count = this.kernel.listNear(slack, skipMarked, this.size, this.nearAt);
    this.work += this.passWork() + WORK.perNear * count;
    return count;
  }

  /** As `listNear(0)`, but without newcomers if there is no room for one: they would hide the few that do fit. */
  listOpen(): number {
    const count = this.listNear(0);
    if (!this.problem.newcomers || this.newcomers < this.problem.newcomerLimit) return count;
    const { near } = this;
    let open = 0;
    for (let index = 0; index < count; index++) if (!isNewcomer(this.problem, near[index])) near[open++] = near[index];
    return open;
  }

  /** Marks what `listNear` would list now, in place of any earlier marks, and returns the marks as a bit set. */
  markNear(slack: number): Int32Array {
    this.kernel.markNear(slack, this.size);
    this.work += this.passWork();
    return this.counters.marked;
  }

  /** Puts the members joined to `vertex` into `adjacent` from `start` on, and returns where they end. */
  listAdjacent(vertex: number, start: number): number {
    const count = this.kernel.listNeighbours(vertex, this.adjacentAt + Int32Array.BYTES_PER_ELEMENT * start);
    this.work += WORK.listAdjacent + this.blocks + WORK.perAdjacent * count;
    return start + count;
  }

  /** The last member before `end`, and so the lightest of those, or −1. */
  memberBefore(end: number): number {
    const { members } = this.counters;
    for (let word = (end - 1) >> 5, mask = -1 >>> -end; word >= 0; word--, mask = -1) {
      if ((members[word] & mask) !== 0) return (word << 5) | (31 - Math.clz32(members[word] & mask));
    }
    return -1;
  }

  members(): number[] {
    this.work += WORK.perMember * this.size;
    return listBits(this.counters.members);
  }

  /** The vertices that fit, heaviest first. */
  fitting(): number[] {
    const count = this.isFull() ? 0 : this.listOpen();
    const fitting: number[] = [];
    for (let index = 0; index < count; index++) if (!this.isGroupFull(this.near[index])) fitting.push(this.near[index]);
    this.work += WORK.perFitting * count;
    return fitting;
  }

  toFeasibleSet(): FeasibleSet {
    return feasibleSetOf(this.problem, this.members());
  }

  snapshot(): Snapshot {
    return {
      state: this.counters.state.slice(),
      size: this.size,
      newcomers: this.newcomers,
      objective: this.objective,
    };
  }

  save(snapshot: Snapshot): void {
    snapshot.state.set(this.counters.state);
    snapshot.size = this.size;
    snapshot.newcomers = this.newcomers;
    snapshot.objective = this.objective;
    this.work += this.passWork();
  }

  /** The snapshot must have been taken under the present k and scores. */
  restore(snapshot: Snapshot): void {
    this.counters.state.set(snapshot.state);
    this.size = snapshot.size;
    this.newcomers = snapshot.newcomers;
    this.objective = snapshot.objective;
    this.work += this.passWork();
  }

  private account(vertex: number, change: 1 | -1): void {
    const { groupCount, groupOf } = this.problem;
    if (groupCount > 0 && groupOf[vertex] >= 0) this.counters.groupSizes[groupOf[vertex]] += change;
    if (isNewcomer(this.problem, vertex)) this.newcomers += change;
    this.objective += change * this.scores[vertex];
    // Above k = 1, the counts of saturated neighbours take a second pass.
    this.work += this.passWork() * (this.k === 1 ? 1 : 2);
  }

  private passWork(): number {
    return WORK.pass + this.blocks * (32 - Math.clz32(this.size));
  }
}

export type { Selection };

const RELEASED = new Proxy({} as Counters & Kernel, {
  get(): never {
    throw new Error("A selection was used after its loan had ended.");
  },
});

/**
 * Lends `use` a selection of the fixed vertices and those of `vertices` that fit. A thread has memory for only one,
 * so it is an error to borrow a second meanwhile, or to use this one after `use` has returned or awaited.
 * @example withSelection(problem, [3, 5], (selection) => selection.members())
 */
export function withSelection<Result>(
  problem: Problem,
  vertices: Iterable<number>,
  use: (selection: Selection) => Result,
): Result {
  return withCounters(problem, (counters) => {
    const selection = new Selection(problem, counters);
    try {
      selection.reset(vertices);
      selection.work = 0;
      return use(selection);
    } finally {
      selection.release();
    }
  });
}
