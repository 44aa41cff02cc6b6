import fc from "fast-check";
import { mean } from "simple-statistics";
import { expect, it } from "vitest";
import { hasEdge } from "../../src/graph/graph.js";
import { correlationsAmong } from "../../src/market/correlations.js";
import { buildMarketGraph } from "../../src/market/graph.js";
import { selectUniverse } from "../../src/market/universe.js";
import { linearAxis, ratioAxis } from "../../src/report/charts/axes.js";
import { heatMap } from "../../src/report/charts/correlations.js";
import { layOut, strongestEdges } from "../../src/report/charts/layout.js";
import { thin } from "../../src/report/charts/lines.js";
import { numberTick, shorten, textWidth } from "../../src/report/charts/text.js";
import { randomMarket } from "../support/markets.js";

it("an axis covers its values, with two or more labels that all differ", () => {
  const positive = fc.integer({ min: -5000, max: 7000 }).map((power) => 10 ** (power / 1000));
  fc.assert(
    fc.property(fc.array(positive, { minLength: 1 }), fc.constantFrom(linearAxis, ratioAxis), (values, axis) => {
      const { scale, ticks } = axis(values, { label: "", format: numberTick });
      expect(scale.domain[0]).toBeLessThanOrEqual(Math.min(...values) * (1 + 1e-8));
      expect(scale.domain[1]).toBeGreaterThanOrEqual(Math.max(...values) * (1 - 1e-8));
      expect(ticks.length).toBeGreaterThan(1);
      expect(ticks.map((tick) => Number(numberTick(tick).replaceAll(",", "")))).toEqual(ticks);
    }),
    { numRuns: 500 },
  );
});

it("a thinned line keeps its ends, its peak and its trough", () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1, size: "large" }), (values) => {
      const kept = thin(
        values.map((value) => ({ value })),
        10,
      ).map(({ value }) => value);
      const outline = (all) => [all[0], all.at(-1), Math.min(...all), Math.max(...all)];
      expect(outline(kept)).toEqual(outline(values));
      expect(kept.length).toBeLessThanOrEqual(22);
    }),
  );
});

it("a long label is cut in the middle to fit", () => {
  expect(shorten("AAPL", 80)).toBe("AAPL");
  const short = shorten("Consolidated Widgets class B", 80);
  expect(short).toMatch(/^Cons.*….*s B$/);
  expect(textWidth(short)).toBeLessThanOrEqual(80);
});

it("the market graph's picture has only true edges, and one for every stock that has any", async () => {
  const universe = selectUniverse(randomMarket({ stocks: 150, gaps: 0.005 }));
  const { graph } = await buildMarketGraph(universe, { theta: 0.45 });
  const edges = await strongestEdges(universe, 0.45, {});
  const stocks = [...universe.tickers.keys()];
  expect(edges.filter(([u, v]) => !hasEdge(graph, u, v))).toEqual([]);
  expect(new Set(edges.flat())).toEqual(new Set(stocks.filter((u) => stocks.some((v) => hasEdge(graph, u, v)))));

  const { x, y } = layOut(stocks.length, edges);
  const length = ([u, v]) => Math.hypot(x[u] - x[v], y[u] - y[v]);
  const pairs = stocks.flatMap((u) => stocks.map((v) => [u, v]));
  expect(mean(edges.map(length))).toBeLessThan(mean(pairs.map(length)) / 3);
});

it("a large heat map paints every cell once, and exactly the pairs above θ as edges", async () => {
  const matrix = await correlationsAmong(selectUniverse(randomMarket({ stocks: 60 })));
  const { markup } = heatMap(matrix, 0.3, [])(400).overlay({ right: 400, bottom: 400 });
  const painted = new Map();
  for (const [, path, colour] of markup.matchAll(/d="M0 \.5(.*?)" stroke="var\(--(\w+)/g)) {
    let [column, row] = [0, 0];
    for (const [, across, down, run] of path.matchAll(/m(\S+) (\d+)h(\d+)/g)) {
      column += Number(across);
      row += Number(down);
      for (let left = Number(run); left > 0; left--) painted.set(row * 60 + column++, colour);
    }
  }
  expect([...painted.keys()].sort((a, b) => a - b)).toEqual([...matrix.values.keys()]);
  const edges = matrix.values.filter((value) => value > 0.3).length - 60;
  expect([...painted.values()].filter((colour) => colour === "red")).toHaveLength(edges);
});
