import type { Random } from "../../core/random.js";
import { type Graph, hasEdge } from "../../graph/graph.js";
import { isNewcomer } from "../state/problem.js";
import type { Selection } from "../state/selection.js";

/** Evictions are chosen by score, blurred by up to this share so that ties and near ties go either way. */
const BLUR = 0.1;
/** Evicting a saturated neighbour mends two faults at once, so it counts as this share of its score. */
const SATURATED_DISCOUNT = 0.2;
/** Of a newcomer's neighbours, only the heaviest few compete to stay: this many for each one that can. */
const RIVALS_PER_PLACE = 3;
/** The work of each step, in the units of `Selection.work`. A change here changes what a seed finds. */
const WORK = { perMemberPassed: 10, price: 8 };

/** The move of which add and swap are special cases: force a vertex in, and evict cheaply whatever clashes with it. */
export class Push {
  /** A member that, like the fixed ones, is not to be evicted; or −1. */
  pinned = -1;
  /** The first `evictions` entries are the members that the planned push removes. */
  readonly evicted: Int32Array;
  evictions = 0;
  /** The sum of their scores: infinite if one of them must stay. */
  private loss = 0;
  private atRandom = false;

  constructor(
    private readonly selection: Selection,
    private readonly random: Random,
  ) {
    this.evicted = new Int32Array(selection.problem.maxSize + 2);
  }

  /**
   * Plans to push in a vertex from outside, and returns the score that would be evicted: infinite if it cannot be done.
   * Where there is a choice of evictions, it takes the light ones, or any if `atRandom`.
   */
  plan(vertex: number, atRandom: boolean = false): number {
    const { selection } = this;
    this.atRandom = atRandom;
    this.evictions = 0;
    this.loss = 0;
    const kept = this.trimNeighbours(vertex);
    for (let index = 0; index < kept; index++) {
      if (selection.isSaturated(selection.adjacent[index])) this.relieve(selection.adjacent[index], kept);
    }
    const { problem } = selection;
    if (selection.isGroupFull(vertex))
      this.makeRoomAmong((other) => problem.groupOf[other] === problem.groupOf[vertex]);
    if (selection.isNewcomerTooMany(vertex)) this.makeRoomAmong((other) => isNewcomer(problem, other));
    if (this.evictions === 0 && selection.isFull()) this.evict(this.lightest());
    return this.loss;
  }

  /** Makes the push just planned, which must have been possible. */
  apply(vertex: number): void {
    for (let index = 0; index < this.evictions; index++) this.selection.remove(this.evicted[index]);
    this.selection.add(vertex);
  }

  /** Plans and applies, if `vertex` is outside and can be pushed in. */
  force(vertex: number, atRandom: boolean = false): boolean {
    if (this.selection.has(vertex) || this.plan(vertex, atRandom) === Infinity) return false;
    this.apply(vertex);
    return true;
  }

  /** The lightest member that may be evicted, of those that are `among` if that is given; or −1. */
  lightest(among?: (member: number) => boolean): number {
    const { selection } = this;
    const { graph, fixedCount } = selection.problem;
    let member = graph.order;
    do {
      member = selection.memberBefore(member);
      selection.work += WORK.perMemberPassed;
    } while (member >= fixedCount && (member === this.pinned || (among !== undefined && !among(member))));
    return member >= fixedCount ? member : -1;
  }

  /** Evicts all but k − 1 neighbours of `vertex`. Those that stay are left in `adjacent`, and their number returned. */
  private trimNeighbours(vertex: number): number {
    const { selection } = this;
    const { adjacent, k } = selection;
    let count = selection.listAdjacent(vertex, 0);
    if (selection.problem.conflicts) count = this.evictRivals(selection.problem.conflicts, vertex, count);
    // The list is heaviest first.
    while (count > RIVALS_PER_PLACE * (k - 1)) this.evict(adjacent[--count]);
    while (count >= k) {
      let cheapest = 0;
      let least = Infinity;
      for (let index = 0; index < count; index++) {
        const price = this.price(adjacent[index]) * (selection.isSaturated(adjacent[index]) ? SATURATED_DISCOUNT : 1);
        if (price >= least) continue;
        least = price;
        cheapest = index;
      }
      this.evict(adjacent[cheapest]);
      adjacent[cheapest] = adjacent[--count];
    }
    return count;
  }

  /** Evicts those of the first `count` in `adjacent` that conflict with `vertex`, and returns how many are left. */
  private evictRivals(conflicts: Graph, vertex: number, count: number): number {
    const { adjacent } = this.selection;
    let left = 0;
    for (let index = 0; index < count; index++) {
      if (hasEdge(conflicts, vertex, adjacent[index])) this.evict(adjacent[index]);
      else adjacent[left++] = adjacent[index];
    }
    return left;
  }

  /** Lets a saturated member take one more neighbour, by evicting it or one of those that it has. */
  private relieve(member: number, listStart: number): void {
    const { selection, evicted } = this;
    for (let index = 0; index < this.evictions; index++) {
      if (evicted[index] === member || hasEdge(selection.problem.graph, member, evicted[index])) return;
    }
    let cheapest = member;
    let least = this.price(member);
    for (let index = selection.listAdjacent(member, listStart) - 1; index >= listStart; index--) {
      const price = this.price(selection.adjacent[index]);
      if (price >= least) continue;
      least = price;
      cheapest = selection.adjacent[index];
    }
    this.evict(cheapest);
  }

  /** Sees to it that one of the members that share a limit is evicted. */
  private makeRoomAmong(shares: (member: number) => boolean): void {
    for (let index = 0; index < this.evictions; index++) if (shares(this.evicted[index])) return;
    this.evict(this.lightest(shares));
  }

  private price(member: number): number {
    this.selection.work += WORK.price;
    if (this.mustStay(member)) return Infinity;
    return this.atRandom ? this.random.next() : this.selection.scores[member] * (1 + BLUR * this.random.next());
  }

  private evict(member: number): void {
    this.loss += this.mustStay(member) ? Infinity : this.selection.scores[member];
    this.evicted[this.evictions++] = member;
  }

  /** True also of −1, the lack of a member to evict. */
  private mustStay(member: number): boolean {
    return member < this.selection.problem.fixedCount || member === this.pinned;
  }
}
