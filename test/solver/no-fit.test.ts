import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { findCoKPlex } from "../../src/solver/solve.js";
import { graphOf, optimumOf, sizedInstances } from "./support.js";

// The quick search misses a fit only on graphs too large to enumerate, so here it is made to miss them all.
vi.mock("../../src/solver/search/fit.js", () => ({ searchForFit: () => [] }));

/** Vertex 0 is the heaviest, and is in no set of three. */
const trap = graphOf(
  [9, -1, 0, 2, 1],
  [
    [0, 1],
    [0, 2],
    [3, 4],
  ],
);
const options = { k: 1, size: 3 };

it("without a fit or a start of the right size, the search refuses, but does not say that there is no set", async () => {
  await expect(
    findCoKPlex(trap, {
      ...options,
      starts: [
        [1, 2],
        [0, 1, 2],
      ],
    }),
  ).rejects.toMatchObject({
    code: "conflicting-limits",
    message: expect.stringMatching(/No set of exactly 3 vertices .* was found/),
  });
});

it.each(["hybrid", "grasp"])("a feasible start stands in for the fit with %s", async (algorithm) => {
  const found = await findCoKPlex(trap, { ...options, algorithm, timeLimit: 1e-9, starts: [[0], [3, 2, 1]] });
  expect(found).toMatchObject({ vertices: [1, 2, 3], objective: 1 });
});

it("`exact` goes on to the optimum, or to a proof that there is none", async () => {
  await fc.assert(
    fc.asyncProperty(sizedInstances(13), fc.constantFrom("hybrid", "grasp"), async ({ graph, options }, algorithm) => {
      const { optimum, slack } = optimumOf(graph, options);
      const solving = findCoKPlex(graph, { ...options, algorithm, iterations: 5, exact: true });
      if (optimum === -Infinity) return void (await expect(solving).rejects.toThrow(/There is no set of exactly/));
      const { objective, optimal } = await solving;
      expect(Math.abs(objective - optimum)).toBeLessThanOrEqual(slack);
      expect(optimal).toBe(true);
    }),
    { numRuns: 300 },
  );
});

it("a proof that is stopped claims nothing", async () => {
  const stopped = findCoKPlex(trap, { ...options, exact: true }, { signal: AbortSignal.abort() });
  await expect(stopped).rejects.toThrow(/stopped early/);
});
