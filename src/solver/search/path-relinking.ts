import type { Iteration } from "./iteration.js";

/** A step compares only this many of the vertices still missing, the heaviest. */
const MOST_COMPARED = 50;
/** Gains are blurred by up to this share of a member's mean score, so that two solutions have many paths between them. */
const BLUR = 0.3;
/** The result comes from this part of the path. From nearer an end, local search would only lead back to that end. */
const MIDDLE_START = 0.25;
const MIDDLE_END = 0.75;

/**
 * Path relinking: walks from the selection towards `guide`, each time pushing in the vertex of `guide` that gains most,
 * and ends on the best selection in the middle half of the path.
 */
export function relinkTowards(iteration: Iteration, guide: readonly number[]): void {
  const { selection, push, random } = iteration;
  const missing = guide.filter((vertex) => !selection.has(vertex));
  const distance = missing.length;
  const blur = BLUR * iteration.meanScore();
  const best = selection.snapshot();
  for (let step = 1; step <= MIDDLE_END * distance && !iteration.isStopped(); step++) {
    const gains = missing
      .slice(0, MOST_COMPARED)
      .map((vertex) => selection.scores[vertex] - push.plan(vertex) + blur * random.next());
    push.force(missing.splice(gains.indexOf(Math.max(...gains)), 1)[0]);
    if (step <= Math.ceil(MIDDLE_START * distance) || selection.objective > best.objective) selection.save(best);
  }
  selection.restore(best);
}

/**
 * Takes over from `guide` each part in which it is better. A part is a connected piece of the graph on the vertices
 * that only one of the two holds; large solutions differ in many parts, which hardly affect each other.
 */
export function adoptBetterParts(iteration: Iteration, guide: readonly number[]): void {
  const { selection, push } = iteration;
  const current = selection.snapshot();
  for (const part of differingParts(iteration, guide)) {
    for (const vertex of part.leaving) if (selection.has(vertex)) selection.remove(vertex);
    for (const vertex of part.entering) push.force(vertex);
    iteration.fill();
    if (selection.objective > current.objective + iteration.tolerance) selection.save(current);
    else selection.restore(current);
  }
}

interface Part {
  leaving: number[];
  entering: number[];
}

/** Each vertex that only `guide` holds starts a part. Parts that would evict the same member are merged. */
function differingParts({ selection }: Iteration, guide: readonly number[]): Set<Part> {
  const kept = new Set(guide);
  const partOf = new Map<number, Part>();
  const parts = new Set<Part>();
  for (const vertex of guide) {
    if (selection.has(vertex)) continue;
    let part: Part = { leaving: [], entering: [vertex] };
    parts.add(part);
    for (const member of selection.adjacent.subarray(0, selection.listAdjacent(vertex, 0))) {
      if (kept.has(member)) continue;
      const other = partOf.get(member);
      if (!other) {
        part.leaving.push(member);
        partOf.set(member, part);
      } else if (other !== part) {
        const [small, large] = other.leaving.length < part.leaving.length ? [other, part] : [part, other];
        for (const moved of small.leaving) partOf.set(moved, large);
        large.leaving.push(...small.leaving);
        large.entering.push(...small.entering);
        parts.delete(small);
        part = large;
      }
    }
  }
  return parts;
}
