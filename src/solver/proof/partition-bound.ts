import { hasEdge } from "../../graph/graph.js";
import { listBits, lowestBit, nextBit } from "../state/bit-set.js";
import type { Selection } from "../state/selection.js";

/** The work of each step, in the units of `Selection.work`. A change here changes what a seed finds. */
const WORK = {
  bound: 200,
  perMember: 5,
  perGroupedVertex: 15,
  openBin: 30,
  perHost: 4,
  perNeighbourWord: 2,
  perCliqueVertex: 10,
  perSplitWord: 4,
};

/**
 * Bounds the score that can still be added to a selection. The vertices that fit are split into bins: the neighbours
 * of a member, which can take only so many more, and cliques, which give at most k. Only the heaviest of each bin
 * count, and of those only as many as the size limit has room for.
 */
export class PartitionBound {
  /** The heaviest of the vertices that `from` last took into account, or −1 if none fits. */
  first = -1;
  /** The vertices that fit and are in no bin yet. */
  private readonly left: Int32Array;
  /** Those of `left` that are joined to all of the clique being grown. */
  private readonly common: Int32Array;
  /** The vertices that count towards the bound, being among their bin's heaviest, and are not yet added up. */
  private readonly counted: Int32Array;
  /** The members that can take more neighbours and have no bin yet, and how many each can take. */
  private readonly hosts: number[] = [];
  private readonly spare: Int32Array;
  /** A copy of `left`, for a bound that bins the vertices more than once. */
  private readonly fitting: Int32Array;

  constructor(private readonly selection: Selection) {
    const { order, stride } = selection.problem.graph;
    this.left = new Int32Array(stride);
    this.common = new Int32Array(stride);
    this.counted = new Int32Array(stride);
    this.spare = new Int32Array(order);
    this.fitting = new Int32Array(stride);
  }

  /**
   * No set of the vertices from `start` on adds more than this to the selection, whose members are `members`. It is −∞
   * if they are too few to fill an exact size.
   */
  from(start: number, members: readonly number[]): number {
    const { selection, left } = this;
    const room = selection.problem.maxSize - selection.size;
    this.first = -1;
    if (room === 0 || start === selection.problem.graph.order) return this.ifEnough(0, 0);
    left.set(selection.markNear(0));
    left.fill(0, 0, start >>> 5);
    left[start >>> 5] &= -1 << start;
    const byGroups = selection.problem.groupCount > 0 ? this.boundByGroups(room) : Infinity;
    const byNewcomers = selection.problem.newcomers ? this.boundByNewcomers(room, members) : Infinity;
    this.first = nextBit(left, start);
    return Math.min(byGroups, byNewcomers, this.heaviestInBins(room, members));
  }

  /**
   * Bins the newcomers apart from the others, so that only as many of them count as there is room for. If there is
   * none, it takes them out of `left`.
   */
  private boundByNewcomers(room: number, members: readonly number[]): number {
    const { selection, left, fitting } = this;
    const newcomers = selection.problem.newcomers as Int32Array;
    const places = selection.problem.newcomerLimit - selection.newcomers;
    if (places >= room) return Infinity;
    selection.work += WORK.perSplitWord * left.length;
    fitting.set(left);
    for (let word = 0; word < left.length; word++) left[word] &= ~newcomers[word];
    if (places === 0) return Infinity;
    const scores: number[] = [];
    this.heaviestInBins(room, members, scores);
    for (let word = 0; word < left.length; word++) left[word] = fitting[word] & newcomers[word];
    this.heaviestInBins(places, members, scores);
    left.set(fitting);
    const heaviest = scores.sort((a, b) => b - a).slice(0, room);
    return this.ifEnough(
      heaviest.length,
      heaviest.reduce((sum, score) => sum + score, 0),
    );
  }

  private listHosts(members: readonly number[]): void {
    const { selection } = this;
    this.hosts.length = 0;
    for (const member of members) {
      if (selection.isSaturated(member)) continue;
      this.spare[member] = selection.k - 1 - selection.countNeighbours(member);
      this.hosts.push(member);
    }
    selection.work += WORK.bound + WORK.perMember * members.length;
  }

  /** The heaviest vertices that the groups have room for. Also takes the vertices of full groups out of `left`. */
  private boundByGroups(room: number): number {
    const { selection, left } = this;
    const { graph, groupOf } = selection.problem;
    const rooms = selection.groupRooms();
    let sum = 0;
    let taken = 0;
    for (const vertex of listBits(left)) {
      selection.work += WORK.perGroupedVertex;
      if (selection.isGroupFull(vertex)) left[vertex >>> 5] ^= 1 << vertex;
      else if ((groupOf[vertex] < 0 || rooms[groupOf[vertex]]-- > 0) && taken++ < room) sum += graph.scores[vertex];
    }
    return this.ifEnough(taken, sum);
  }

  /**
   * Adds up, heaviest first, at most `room` vertices of `left` that count, and puts their scores on `list`. One that is
   * in no bin yet opens a bin.
   */
  private heaviestInBins(room: number, members: readonly number[], list?: number[]): number {
    const { left, counted } = this;
    const { scores, stride } = this.selection.problem.graph;
    this.listHosts(members);
    counted.fill(0);
    let sum = 0;
    let taken = 0;
    for (let word = 0; word < stride; word++) {
      for (let bits = left[word] | counted[word]; bits !== 0; bits = left[word] | counted[word]) {
        const bit = bits & -bits;
        const vertex = (word << 5) | lowestBit(bit);
        // The heaviest vertex of a bin always counts.
        if ((left[word] & bit) !== 0) this.openBin(vertex);
        counted[word] ^= bit;
        sum += scores[vertex];
        list?.push(scores[vertex]);
        if (++taken === room) return sum;
      }
    }
    return this.ifEnough(taken, sum);
  }

  private ifEnough(taken: number, sum: number): number {
    return this.selection.size + taken < this.selection.problem.minSize ? -Infinity : sum;
  }

  /** Bins `vertex` with the neighbours of the host that can take fewest more, or in a clique if it has no host. */
  private openBin(vertex: number): void {
    const { selection, hosts, spare } = this;
    let tightest = -1;
    for (let index = 0; index < hosts.length; index++) {
      if (tightest >= 0 && spare[hosts[index]] >= spare[hosts[tightest]]) continue;
      if (hasEdge(selection.problem.graph, hosts[index], vertex)) tightest = index;
    }
    selection.work += WORK.openBin + WORK.perHost * hosts.length;
    if (tightest < 0) {
      this.binClique(vertex >>> 5);
      return;
    }
    this.binNeighbours(hosts[tightest], vertex >>> 5);
    hosts[tightest] = hosts[hosts.length - 1];
    hosts.pop();
  }

  private binNeighbours(host: number, firstWord: number): void {
    const { left, counted } = this;
    const { adjacency, stride } = this.selection.problem.graph;
    for (let word = firstWord, capacity = this.spare[host]; word < stride; word++) {
      let bits = left[word] & adjacency[host * stride + word];
      left[word] ^= bits;
      for (; bits !== 0 && capacity > 0; bits &= bits - 1, capacity--) counted[word] |= bits & -bits;
    }
    this.selection.work += WORK.perNeighbourWord * (stride - firstWord);
  }

  private binClique(firstWord: number): void {
    const { selection, left, common, counted } = this;
    const { adjacency, stride } = selection.problem.graph;
    for (let word = firstWord; word < stride; word++) common[word] = left[word];
    for (let word = firstWord, capacity = selection.k; word < stride; word++) {
      while (common[word] !== 0) {
        const bit = common[word] & -common[word];
        const row = ((word << 5) | lowestBit(bit)) * stride;
        left[word] ^= bit;
        if (capacity-- > 0) counted[word] |= bit;
        for (let later = word; later < stride; later++) common[later] &= adjacency[row + later];
        selection.work += WORK.perCliqueVertex + stride - word;
      }
    }
  }
}
