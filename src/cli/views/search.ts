import { fixed, percent } from "../../core/text.js";
import type { GraspStatistics } from "../../solver/types.js";

/** Such as "21.567492, proven optimal" or "21.567492; the optimum is at most 23.1 (gap 6.6%)". */
export function formatObjective({
  objective,
  upperBound,
  optimal,
  gap,
}: {
  objective: number;
  upperBound: number;
  optimal: boolean;
  gap: number;
}): string {
  const figure = (value: number): string => (Number.isInteger(value) ? String(value) : fixed(value, 6));
  return optimal
    ? `${figure(objective)}, proven optimal`
    : `${figure(objective)}; the optimum is at most ${figure(upperBound)} (gap ${percent(gap)})`;
}

export function formatStatistics({
  constructionSeconds,
  localSearchSeconds,
  hitRate,
  meanImprovement,
}: GraspStatistics): string {
  return `construction ${fixed(constructionSeconds, 3)} s, local search ${fixed(localSearchSeconds, 3)} s, hit rate ${percent(hitRate, 0)}, mean improvement ${percent(meanImprovement)}`;
}
