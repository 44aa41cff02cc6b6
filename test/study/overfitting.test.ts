import { mean } from "simple-statistics";
import { expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { assessOverfitting, deflatedSharpe, overfittingProbability } from "../../src/study/sweep/overfitting.js";

function noise(seed, edge = 0) {
  const random = new Random(seed);
  return Array.from({ length: 12 }, (_, trial) =>
    Array.from({ length: 800 }, () => 0.01 * random.normal() + (trial === 4 ? edge : 0)),
  );
}
const seeds = Array.from({ length: 40 }, (_, seed) => seed);

it("finds nothing in pure noise", () => {
  const results = seeds.map((seed) => assessOverfitting(noise(seed)));
  expect(Math.abs(mean(results.map(({ probability }) => probability)) - 0.5)).toBeLessThan(0.08);
  expect(Math.abs(mean(results.map((result) => result.deflatedSharpe)) - 0.5)).toBeLessThan(0.1);
  expect(results.filter(({ significant }) => significant).length).toBeLessThanOrEqual(2);
});

it("finds one truly better strategy", () => {
  for (const seed of seeds.slice(0, 8)) {
    const result = assessOverfitting(noise(seed, 0.003));
    expect(result).toMatchObject({ best: 4, significant: true });
    expect(result.probability).toBeLessThan(0.05);
    expect(result.verdicts.join()).toMatch(/significantly above zero.*holds up/);
  }
});

it("deflates a case worked by hand", () => {
  // Each series alternates mean ± 1, so its skewness is 0, its kurtosis 1, and its Sharpe ratio mean × √0.99.
  const trials = [0.2, 0].map((centre) => Array.from({ length: 100 }, (_, t) => centre + (t % 2 ? 1 : -1)));
  // Luck gives 0.140712 × 0.577216 × Φ⁻¹(1 − 1/2e) = 0.073136, and (0.198997 − 0.073136) × √99 = 1.25230.
  expect(deflatedSharpe(trials, 0)).toBeCloseTo(0.89477, 4);
});

it("is certain of overfitting when every winner of one half loses the other", () => {
  const [first] = noise(1);
  const centred = first.map((value) => value - mean(first));
  expect(overfittingProbability([centred, centred.map((value) => -value)])).toBe(1);
});

it("is undefined for one strategy in cash, and even for twins", () => {
  expect(assessOverfitting([new Array(50).fill(0)])).toMatchObject({
    best: 0,
    deflatedSharpe: null,
    probability: null,
  });
  expect(overfittingProbability([noise(1)[0], noise(1)[0]])).toBe(0.5);
});
