import { countBits, degree } from "../../graph/graph.js";
import { bitRange, clearBit, setBit } from "../state/bit-set.js";
import { RELATIVE_ROUNDING } from "../state/problem.js";
import type { Selection } from "../state/selection.js";
import type { Iteration } from "./iteration.js";

/** The work of each step, in the units of `Selection.work`. A change here changes what a seed finds. */
const WORK = { perCandidate: 10, perMatrixWord: 2, perDegreeUpdate: 3, perNewcomer: 5 };

/**
 * The thesis's construction (Figures 6 and 8): until no vertex fits, add a random one from the restricted candidate
 * list. Unweighted, that list holds the candidates with few neighbours among the candidates, and α = 0 is greedy.
 * Weighted, it holds the heavy ones, and α = 1 is greedy. If cut short, it adds whatever fits.
 */
export function construct(iteration: Iteration, alpha: number, mostWork: number = Infinity): void {
  const { selection, random } = iteration;
  const { scores } = selection.problem.graph;
  const degrees = iteration.unweighted ? new CandidateDegrees(selection) : undefined;
  for (let candidates = selection.fitting(); candidates.length > 0; candidates = selection.fitting()) {
    if (iteration.isStopped() || selection.work > mostWork) break;
    const values = degrees?.among(candidates) ?? scores;
    let least = Infinity;
    let most = -Infinity;
    for (const vertex of candidates) {
      least = Math.min(least, values[vertex]);
      most = Math.max(most, values[vertex]);
    }
    const threshold = Math.min(most, least + alpha * (most - least));
    const restricted = candidates.filter((vertex) =>
      degrees ? values[vertex] <= threshold : values[vertex] >= threshold,
    );
    selection.add(restricted[random.below(restricted.length)]);
    selection.work += WORK.perCandidate * candidates.length;
  }
  iteration.fill();
}

/** The thesis's DegreeCand: each candidate's degree in the subgraph on the candidates, which only ever get fewer. */
class CandidateDegrees {
  private readonly degrees: Float64Array;
  private candidates: Int32Array;

  constructor(private readonly selection: Selection) {
    const { graph } = selection.problem;
    this.degrees = graph.scores.map((_, vertex) => degree(graph, vertex));
    this.candidates = bitRange(graph.stride, 0, graph.order);
    selection.work += WORK.perMatrixWord * graph.order * graph.stride;
  }

  among(candidates: readonly number[]): Float64Array {
    const { adjacency, stride } = this.selection.problem.graph;
    const gone = this.candidates;
    this.candidates = new Int32Array(stride);
    for (const vertex of candidates) {
      setBit(this.candidates, vertex);
      clearBit(gone, vertex);
    }
    for (let word = 0; word < stride; word++) {
      if (gone[word] === 0) continue;
      for (const vertex of candidates)
        this.degrees[vertex] -= countBits(adjacency[vertex * stride + word] & gone[word]);
      this.selection.work += WORK.perDegreeUpdate * candidates.length;
    }
    return this.degrees;
  }
}

/** The thesis's local search (Figures 7 and 9): make the first improving (q,1) exchange, until there is none. */
export function exchangeUntilStuck(iteration: Iteration): void {
  const { selection } = iteration;
  const { fixedCount } = selection.problem;
  for (let improved = true; improved; ) {
    improved = false;
    for (const member of selection.members()) {
      if (member >= fixedCount && !iteration.isStopped() && exchange(selection, member)) improved = true;
    }
  }
}

/** Tries each vertex that fits in place of `member` as the first newcomer, and all that then fit after it. */
function exchange(selection: Selection, member: number): boolean {
  const { graph, maxSize } = selection.problem;
  // The margin keeps rounding from passing for a gain, which could cycle.
  const toBeat = graph.scores[member] * (1 + RELATIVE_ROUNDING);
  selection.remove(member);
  const candidates = selection.fitting().filter((vertex) => vertex !== member);
  const room = maxSize - selection.size;
  for (let first = 0; first < candidates.length; first++) {
    const rest = candidates.slice(first);
    selection.work += WORK.perNewcomer * rest.length;
    if (rest.slice(0, room).reduce((sum, vertex) => sum + graph.scores[vertex], 0) <= toBeat) break;
    const added = selection.addFitting(rest);
    if (added.reduce((sum, vertex) => sum + graph.scores[vertex], 0) > toBeat) {
      selection.addFitting([...candidates, member]);
      return true;
    }
    for (const vertex of added) selection.remove(vertex);
  }
  selection.add(member);
  return false;
}
