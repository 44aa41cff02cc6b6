import type { FeasibleSet } from "../state/problem.js";

/** Enough for variety, and few enough that each run of kicks can be compared with them all. */
const POOL_SIZE = 8;
/** Two solutions are close relatives if they differ in no more than this share of their vertices. */
const CLOSE_SHARE = 0.1;

/** The pool with `newcomer` in it, best first, unless a close relative is better. Its close relatives make way. */
export function admit(elite: readonly FeasibleSet[], newcomer: FeasibleSet): readonly FeasibleSet[] {
  if (newcomer.objective === -Infinity) return elite;
  if (elite.length === POOL_SIZE && newcomer.objective < elite[POOL_SIZE - 1].objective) return elite;
  const held = new Set(newcomer.vertices);
  const isClose = ({ vertices }: FeasibleSet): boolean =>
    vertices.filter((vertex) => !held.has(vertex)).length <= CLOSE_SHARE * held.size;
  const close = elite.filter(isClose);
  if (close.some(({ objective }) => objective > newcomer.objective)) return elite;
  return [newcomer, ...elite.filter((member) => !close.includes(member))]
    .sort((a, b) => b.objective - a.objective)
    .slice(0, POOL_SIZE);
}
