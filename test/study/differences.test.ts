import { describe, expect, it } from "vitest";
import { Random } from "../../src/core/random.js";
import { judge } from "../../src/report/difference-words.js";
import { judgeDifferences } from "../../src/study/differences/differences.js";
import { curvesOf } from "../../src/study/equity-curves.js";
import { walkForward } from "../../src/study/walk-forward/walk-forward.js";
import { randomMarket } from "../support/markets.js";

const { sin, cos } = Math;
const series = (length, value) => Array.from({ length }, (_, index) => value(index));
const near = (value) => expect.closeTo(value, 9);

describe("a difference", () => {
  const periods = (value) => series(9, (p) => ({ value: value(p), length: 60 + p }));
  const own = {
    returns: series(103, (t) => 0.001 + 0.012 * sin(1.3 * (t + 1) ** 2) + 0.004 * sin(0.7 * (t + 1) ** 2)),
    correlations: periods((p) => 0.2 + 0.05 * sin(p * p)),
  };
  const other = {
    returns: series(103, (t) => 0.01 * sin(1.3 * (t + 1) ** 2)),
    correlations: periods((p) => 0.22 + 0.05 * cos(p)),
  };

  it("has the interval that numpy finds from the same draws", () => {
    const found = judgeDifferences(own, other, { riskFree: 0.03 });
    expect(Object.values(found).map(Object.values)).toEqual([
      [...[0.030596747739746487, 0.021827513908146044, 0.03936598157134693].map(near), "higher"],
      [...[-0.03291976085418672, -0.08798485619104801, 0.022145334482674563].map(near), "cannot be told apart"],
      [...[2.020126236085892, 1.172102622986512, 2.868149849185272].map(near), "higher"],
    ]);
    expect(judgeDifferences(other, own).volatility.verdict).toBe("lower");
    expect(judgeDifferences(own, other, { seed: 2 }).volatility.low).not.toBe(found.volatility.low);
  });

  it("cannot tell a track from itself", () => {
    const rounded = { ...own, returns: own.returns.map((value) => value * (1 + 1e-14)) };
    for (const { verdict } of Object.values(judgeDifferences(own, rounded)))
      expect(verdict).toBe("cannot be told apart");
  });

  it("is null where it is undefined, or the history is too short", () => {
    const cut = ({ returns, correlations }) => ({
      returns: returns.slice(0, 35),
      correlations: correlations.slice(0, 3),
    });
    expect(judgeDifferences(cut(own), cut(other))).toEqual({ volatility: null, meanCorrelation: null, sharpe: null });
    const cash = { returns: own.returns.map(() => 0), correlations: periods(() => null) };
    expect(judgeDifferences(own, cash)).toMatchObject({
      volatility: { verdict: "higher" },
      ...{ meanCorrelation: null, sharpe: null },
    });
  });

  it("refuses returns that do not pair up", () => {
    for (const bad of [{ returns: [0.1] }, [], own.returns, { returns: own.returns.with(3, Number.NaN) }]) {
      expect(() => judgeDifferences(own, bad)).toThrow(/cannot be compared/);
    }
  });
});

describe("the intervals", () => {
  const PAIRS = 300;
  const TRUE = { volatility: 0.002 * Math.sqrt(252), sharpe: (0.05 - 0.02) * Math.sqrt(252), meanCorrelation: -0.1 };

  it.each([
    ["independent", 120, 8, 0, 0],
    ["stormy and calm by turns", 500, 30, 0.3, 0.3],
  ])("cover a known difference 90 to 98 times in 100: %s", (_, days, periods, storms, memory) => {
    const random = new Random(7);
    /** A series of variance 1 in which each value keeps the share `kept` of the last. */
    const drifting = (length, kept) => {
      let value = random.normal();
      return series(length, () => {
        value = kept * value + Math.sqrt(1 - kept ** 2) * random.normal();
        return value;
      });
    };
    const covered = { volatility: 0, sharpe: 0, meanCorrelation: 0 };
    for (let seed = 0; seed < PAIRS; seed++) {
      const scales = drifting(days, 0.95).map((level) => Math.exp(storms * level - storms ** 2));
      const [market, levels] = [drifting(days, 0), drifting(periods, 0)];
      const own = {
        returns: market.map((move, t) => 0.0006 + 0.012 * scales[t] * (0.8 * move + 0.6 * random.normal())),
        correlations: drifting(periods, memory).map((gap, p) => ({
          value: 0.2 + 0.1 * levels[p] + 0.03 * gap,
          length: 63,
        })),
      };
      const other = {
        returns: market.map((move, t) => 0.0002 + 0.01 * scales[t] * move),
        correlations: levels.map((level) => ({ value: 0.3 + 0.1 * level, length: 63 })),
      };
      for (const [key, { low, high }] of Object.entries(judgeDifferences(own, other, { seed }))) {
        if (low <= TRUE[key] && TRUE[key] <= high) covered[key]++;
      }
    }
    for (const count of Object.values(covered)) {
      expect(count / PAIRS).toBeGreaterThanOrEqual(0.9);
      expect(count / PAIRS).toBeLessThanOrEqual(0.98);
    }
  });
});

describe("a walk-forward", () => {
  it("differs from each baseline and the benchmark by just what their metrics do", async () => {
    const options = { lookback: "3m", every: "monthly", maxHoldings: 4, draws: 3, iterations: 2, riskFree: 0.02 };
    const study = await walkForward(randomMarket({ stocks: 12, days: 220 }), {
      ...options,
      peers: true,
      benchmark: "S003",
    });
    const others = curvesOf(study).slice(1);
    expect(others).toHaveLength(6);
    for (const { metrics, differences } of others) {
      for (const [key, found] of Object.entries(differences)) {
        expect(found?.difference).toEqual(key in metrics ? near(study.metrics[key] - metrics[key]) : undefined);
      }
    }
  });
});

describe("the words", () => {
  const said = (label, ...verdicts) => {
    const [volatility, meanCorrelation, sharpe] = verdicts.map(
      (verdict) => verdict && { verdict, difference: 0.021, low: -0.0101, high: 0.05 },
    );
    return judge([{ label, role: "baseline", differences: { volatility, meanCorrelation, sharpe } }])[0];
  };

  it("name a loss before a win", () => {
    expect(said("random", "lower", "higher", "cannot be told apart").sentence).toBe(
      "Against random picks, realised correlation is higher and volatility is lower; the Sharpe ratio cannot be told apart.",
    );
    expect(said("minimum variance", "higher", "higher", "lower").sentence).toBe(
      "Against minimum variance, volatility and realised correlation are higher and the Sharpe ratio is lower.",
    );
    expect(said("random", null, null, null).sentence).toMatch(/too little history/);
  });

  it("give each figure its outcome", () => {
    expect(said("random", "higher", null, "higher").figures).toMatchObject([
      { outcome: "loss", difference: "+2.1 points", interval: "-1.0 to +5.0" },
      { outcome: "unclear", verdict: "not judged", difference: "n/a" },
      { outcome: "win", difference: "+0.02" },
    ]);
  });
});
