import type { GraspStatistics } from "../types.js";
import type { IterationResult } from "./strategies.js";

/** Adds up the thesis's statistics over GRASP iterations. */
export class GraspTotals {
  private iterations = 0;
  private constructionSeconds = 0;
  private localSearchSeconds = 0;
  private hits = 0;
  private improvement = 0;

  record({ objective, phases }: IterationResult): void {
    if (!phases) return;
    this.iterations++;
    this.constructionSeconds += phases.constructionSeconds;
    this.localSearchSeconds += phases.localSearchSeconds;
    // A construction that fell short of an exact size has no objective to improve on.
    if (objective <= phases.constructed || phases.constructed === -Infinity) return;
    this.hits++;
    // Fixed vertices can bring the constructed objective to zero or below.
    this.improvement += (objective - phases.constructed) / Math.abs(phases.constructed || objective);
  }

  statistics(): GraspStatistics {
    const { constructionSeconds, localSearchSeconds } = this;
    return {
      constructionSeconds,
      localSearchSeconds,
      hitRate: this.hits / Math.max(1, this.iterations),
      meanImprovement: this.improvement / Math.max(1, this.hits),
    };
  }
}
