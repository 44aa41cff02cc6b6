import type { Iteration } from "./iteration.js";

/** A run of kicks ends after this much work, however large the selection. */
const MOST_WORK = 1e8;
/** A run is long enough to kick each part of the selection a few times, and short enough to leave work for others. */
const KICKS_PER_MEMBER = 4;
/** Starting temperatures, in members' mean scores. None suits all graphs, so each run draws its own. */
const TEMPERATURES = [0.03, 0.06, 0.12, 0.25, 0.5];
/** The share of kicks that evict at random: for k above 1 the lightest evictions often lead nowhere. */
const RANDOM_EVICTIONS = 0.7;
/** A kick takes the most promising of up to this many vertices. The number varies, so that some kicks are blind. */
const MOST_DRAWS = 16;
/** A full selection draws from this many times the vertices down to its lightest member. Others cannot pay their way. */
const REACH_WHEN_FULL = 3;
/** Added to a vertex's excess of neighbours, so that one with no excess has a high but finite promise. */
const EXCESS_OFFSET = 0.5;
/** A detour cuts the scores of up to this share of the members, to `DISCOUNT` of what they are: enough to lose them. */
const MOST_DISCOUNTED = 0.35;
const DISCOUNT = 0.3;

/**
 * Iterated local search. A kick forces a promising vertex in, pins it, and repairs the selection around it; so a heavy
 * vertex with many neighbours is judged by what can be built beside it, not by what it evicts. The result is kept or
 * undone as in annealing, at a temperature that falls to zero. Ends on the best selection met.
 */
export function anneal(iteration: Iteration): void {
  const { selection, push, random } = iteration;
  iteration.descend();
  const mean = iteration.meanScore();
  const temperature = TEMPERATURES[random.below(TEMPERATURES.length)] * mean;
  const kicks = KICKS_PER_MEMBER * selection.size;
  const firstWork = selection.work;
  const current = selection.snapshot();
  const best = selection.snapshot();
  // A push that did not pay before a kick seldom does after it, unless a limit ties distant vertices together.
  const skipOld = selection.problem.groupCount === 0 && !selection.problem.newcomers && !selection.isFull();
  selection.markNear(1);
  for (let kick = 1, progress = 0; progress < 1 && !iteration.isStopped(); kick++) {
    progress = Math.max(kick / kicks, (selection.work - firstWork) / MOST_WORK);
    const vertex = drawPromising(iteration);
    if (vertex < 0 || !push.force(vertex, random.next() < RANDOM_EVICTIONS)) continue;
    push.pinned = vertex;
    iteration.descend(skipOld);
    push.pinned = -1;
    // Unless the kick has lost a whole member's score, repair again with the vertex free to leave.
    if (selection.objective > current.objective - mean) iteration.descend(skipOld);
    const allowedLoss = -temperature * (1 - progress) * Math.log(1 - random.next());
    if (selection.objective < current.objective - allowedLoss) {
      selection.restore(current);
      continue;
    }
    selection.save(current);
    selection.markNear(1);
    if (selection.objective > best.objective + iteration.tolerance) selection.save(best);
  }
  selection.restore(best);
  iteration.descend();
}

/**
 * Draws a few vertices, heavy ones more often. Returns the one outside the selection that has most score for each
 * neighbour too many, or −1 if all were members.
 */
function drawPromising({ selection, random, unweighted }: Iteration): number {
  const { graph, fixedCount } = selection.problem;
  const end = selection.isFull()
    ? Math.min(graph.order, REACH_WHEN_FULL * (selection.memberBefore(graph.order) + 1))
    : graph.order;
  let chosen = -1;
  let greatest = 0;
  for (let draws = 1 + random.below(MOST_DRAWS); draws > 0; draws--) {
    const share = random.next();
    const vertex = fixedCount + (((unweighted ? share : share * share) * (end - fixedCount)) | 0);
    if (selection.has(vertex)) continue;
    const excess = Math.max(0, selection.countNeighbours(vertex) - selection.k + 1);
    const promise = selection.scores[vertex] / (excess + EXCESS_OFFSET);
    if (promise <= greatest) continue;
    greatest = promise;
    chosen = vertex;
  }
  return chosen;
}

/**
 * Anneals for a while with some members' scores cut. On market graphs most restarts end in one basin, which
 * need not be the best; this lifts the search out of it while keeping what is good on any reckoning.
 */
export function detour(iteration: Iteration): void {
  const { selection, random } = iteration;
  const { scores } = selection.problem.graph;
  const share = MOST_DISCOUNTED * random.next();
  const discounted = scores.slice();
  for (const member of selection.members()) if (random.next() < share) discounted[member] *= DISCOUNT;
  selection.rescore(discounted);
  anneal(iteration);
  selection.rescore(scores);
}
