import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { writeGraph } from "../../src/graph/write.js";
import { randomGraph, verticesOf } from "../solver/support.js";
import { workspace } from "../support/cli.js";

const { write, run, json, start, path } = workspace();
// A heavy hub with three light leaves, and a vertex on its own.
write("star.clq", "p edge 5 3\nn 1 10.5\ne 1 2\ne 1 3\ne 1 4\n");
const hard = randomGraph(300, 0.2, 7);
write("hard.clq", [...writeGraph(hard, verticesOf(hard).map(String), "dimacs")].join(""));

it("numbers the vertices from 1, and makes no database", () => {
  expect(json("solve", "star.clq", "-k", "1")).toMatchObject({
    objective: 11.5,
    vertices: [1, 5],
    upperBound: 11.5,
    optimal: true,
    seconds: expect.any(Number),
  });
  expect(existsSync(path("coplex.db"))).toBe(false);
});

it.each([
  [["--weights", "unit"], 4],
  [["--weights", "mod200"], 3 + 4 + 5 + 6],
  [["--complement"], 11.5],
  [["--complement", "--weights", "unit"], 2],
])("with %j finds %d", (flags, objective) => {
  expect(json("solve", "star.clq", "-k", "1", ...flags).objective).toBe(objective);
});

it("prints a proof, or else the gap, and GRASP's statistics", () => {
  expect(run("solve", "star.clq").stdout).toMatch(/12\.500000, proven optimal\n.*co-2-plex of 3 vertices/);
  const { stdout } = run("solve", "hard.clq", "--algorithm", "grasp", "--iterations", "5");
  expect(stdout).toMatch(/the optimum is at most [\d.]+ \(gap [\d.]+%\)/);
  expect(stdout).toMatch(/grasp, 5 iterations.*\n.*hit rate/);
});

it("stops at the target", () => {
  expect(json("solve", "hard.clq", "--target", "20", "--time-limit", "1000").objective).toBeGreaterThanOrEqual(20);
});

it("prints the best so far on Ctrl-C", async () => {
  // A signal that comes before the search has begun ends the process, so wait longer each time that happens.
  for (let wait = 1000; ; wait *= 2) {
    const { child, ended } = start("solve", "hard.clq", "--exact", "--json");
    setTimeout(() => child.kill("SIGINT"), wait);
    const { status, stdout, stderr } = await ended;
    if (status === null) continue;
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ interrupted: true, optimal: false });
    expect(stderr).toMatch(/interrupted/);
    return;
  }
});

it.each([
  [["none.clq"], /does not exist/],
  [[write("bad.clq", "p edge 2 1\ne 1 3\n")], /line 2/],
  [["star.clq", "-k", "0"], /-k cannot be 0/],
  [["star.clq", "--weights", "heavy"], /file, unit, mod200/],
  [["star.clq", "--threads", "0"], /--threads/],
])("refuses %j", (args, message) => {
  const { status, stdout, stderr } = run("solve", ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});
