import { expect, it } from "vitest";
import { findViolation } from "../../src/solver/feasibility.js";
import { findConflict } from "../../src/solver/limits.js";
import { graphOf } from "./support.js";

const star = graphOf(
  [1, 1, 1, 1, 1],
  [
    [0, 1],
    [0, 2],
    [0, 3],
  ],
);
const groups = { of: Int32Array.of(0, 7, 7, -1, -1), limit: 1 };

it("accepts what keeps every rule, up to the limit", () => {
  expect(findViolation(star, [], 1)).toBeUndefined();
  expect(findViolation(star, [0, 1, 2], 3)).toBeUndefined();
  expect(findViolation(star, [1, 3, 4], 1, { maxSize: 3, fixed: [4], groups })).toBeUndefined();
});

it.each([
  [[0, 1, 2], {}, /vertex 0 has 2 chosen neighbours/],
  [[1, 1], {}, /repeated/],
  [[5], {}, /no vertex/],
  [[0.5], {}, /no vertex/],
  [[1, 2], { maxSize: 1 }, /size limit/],
  [[1], { fixed: [4] }, /fixed vertex 4/],
  [[1, 2], { groups }, /group/],
  [[1, 2], { size: 3 }, /2 vertices, and not 3/],
  [[1, 2], { size: 1 }, /2 vertices, and not 1/],
  [[1, 4], { conflicts: [[4, 1]] }, /4 and 1 conflict/],
  [[0, 1], { conflicts: star }, /0 and 1 conflict/],
])("rejects %j under %j", (vertices, limits, message) => {
  expect(findViolation(star, vertices, 2, limits)).toMatch(message);
});

it("names the fixed vertices that clash", () => {
  expect(findConflict(star, 2, { fixed: [1, 2, 4], maxSize: 2 })).toEqual({ kind: "size", vertices: [1, 2, 4] });
  expect(findConflict(star, 2, { fixed: [1, 4, 0, 2] })).toEqual({ kind: "degree", vertices: [0, 1, 2] });
  expect(findConflict(star, 2, { fixed: [1, 3, 2], groups })).toEqual({ kind: "group", vertices: [1, 2] });
  for (const conflicts of [
    star,
    [
      [4, 2],
      [3, 0],
    ],
  ]) {
    expect(findConflict(star, 2, { fixed: [4, 0, 3], conflicts })).toEqual({ kind: "conflict", vertices: [0, 3] });
  }
  expect(findConflict(star, 2, { fixed: [0, 3, 3, 4], maxSize: 3, groups })).toBeUndefined();
});
