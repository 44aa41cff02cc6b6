import { bitRange, clearBit, listBits, lowestBit, setBit } from "./bits.js";
import { type Candidate, type Problem, totalScore } from "./problem.js";
import { Tally } from "./tally.js";

export class Selection {
  readonly members: Int32Array;
  size = 0;
  objective = 0;
  work = 0;
  private readonly neighbours: Tally;
  private readonly blockers: Tally;
  private readonly degree: Int32Array;
  private readonly groupSize: Int32Array;
  private readonly all: Int32Array;

  constructor(readonly problem: Problem) {
    const { graph } = problem;
    this.members = new Int32Array(graph.stride);
    this.neighbours = new Tally(graph, problem.maxSize);
    this.blockers = new Tally(graph, problem.maxSize);
    this.degree = new Int32Array(graph.order);
    this.groupSize = new Int32Array(problem.groupCount);
    this.all = bitRange(graph.stride, 0, graph.order);
    for (let vertex = 0; vertex < problem.fixedCount; vertex++) this.add(vertex);
  }

  add(vertex: number): void {
    const { graph, k, groupOf } = this.problem;
    this.degree[vertex] = 0;
    for (let word = 0; word < graph.stride; word++) {
      for (let bits = graph.adjacency[vertex * graph.stride + word] & this.members[word]; bits; bits &= bits - 1) {
        const other = (word << 5) | lowestBit(bits);
        this.degree[vertex]++;
        if (++this.degree[other] === k - 1) this.blockers.update(other, 0);
      }
    }
    if (this.degree[vertex] === k - 1) this.blockers.update(vertex, 0);
    this.neighbours.update(vertex, 0);
    setBit(this.members, vertex);
    if (groupOf[vertex] >= 0) this.groupSize[groupOf[vertex]]++;
    this.size++;
    this.objective += graph.scores[vertex];
    this.work += graph.stride;
  }

  remove(vertex: number): void {
    const { graph, k, groupOf } = this.problem;
    for (let word = 0; word < graph.stride; word++) {
      for (let bits = graph.adjacency[vertex * graph.stride + word] & this.members[word]; bits; bits &= bits - 1) {
        const other = (word << 5) | lowestBit(bits);
        if (this.degree[other]-- === k - 1) this.blockers.update(other, -1);
      }
    }
    if (this.degree[vertex] === k - 1) this.blockers.update(vertex, -1);
    this.neighbours.update(vertex, -1);
    clearBit(this.members, vertex);
    if (groupOf[vertex] >= 0) this.groupSize[groupOf[vertex]]--;
    this.size--;
    this.objective -= graph.scores[vertex];
    this.work += graph.stride;
  }

  fits(vertex: number): boolean {
    const { groupOf, groupLimit, maxSize } = this.problem;
    if (this.size === maxSize || (groupOf[vertex] >= 0 && this.groupSize[groupOf[vertex]] === groupLimit)) return false;
    return (this.open(vertex >>> 5) & (1 << vertex)) !== 0;
  }

  private open(word: number): number {
    return (
      this.all[word] & ~this.members[word] & this.neighbours.below(word, this.problem.k) & this.blockers.below(word, 1)
    );
  }

  fitting(): number[] {
    return listBits(this.all.map((_, word) => this.open(word))).filter((vertex) => this.fits(vertex));
  }

  candidate(): Candidate {
    const vertices = listBits(this.members);
    return { vertices, objective: totalScore(this.problem.graph, vertices) };
  }
}
