import * as Plot from "@observablehq/plot";
import { percent } from "../../core/text.js";
import { returnsOf, yearlyRisk } from "../../market/returns.js";
import type { Universe } from "../../market/universe.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import { ratioAxis, ruledX, ruledY } from "./axes.js";
import type { Chart, Drawing } from "./chart.js";
import { COLOUR } from "./colours.js";
import { STOCK_KEY, stockDots, stockLabels } from "./stocks.js";
import { percentTick } from "./text.js";

export function riskReturnChart(universe: Universe, { holdings, volatility }: AnyPortfolio): Chart | undefined {
  const points = universe.tickers
    .map((ticker, stock) => {
      const x = yearlyRisk(returnsOf(universe.returns, stock), universe.periodsPerYear).volatility;
      const y = universe.growth[stock];
      return { ticker, x, y, title: `${ticker}\nreturn ${percent(y - 1)}\nvolatility ${percent(x)}` };
    })
    .filter(({ x, y }) => x > 0 && y > 0);
  if (points.length === 0) return undefined;
  const byTicker = new Map(points.map((point) => [point.ticker, point]));
  const held = new Set(holdings.flatMap(({ ticker }) => byTicker.get(ticker) ?? []));
  const together = volatility ? [volatility] : [];
  return {
    name: "riskReturn",
    title: "Risk against return",
    caption: "Over the window. The dashed line is the volatility of the holdings together, at their weights.",
    wide: true,
    draw: (width): Drawing => {
      const x = ratioAxis([...points.map((point) => point.x), ...together], {
        label: "Volatility, % a year",
        format: percentTick,
        count: Math.round(width / 100),
      });
      const y = ratioAxis(
        points.map((point) => point.y),
        {
          label: "Total return, %",
          format: (growth) => percentTick(growth - 1),
          count: 6,
          nudge: (growth) => (growth < 3 ? growth : growth + 1),
        },
      );
      return {
        height: 420,
        marginLeft: y.room,
        marginRight: 26,
        x: { ...x.scale, inset: 8 },
        y: { ...y.scale, inset: 8 },
        key: [
          ...STOCK_KEY,
          { label: `portfolio, ${percent(volatility)}`, shape: "line", colour: COLOUR.blue, dash: "4 3" },
        ],
        marks: [
          ruledX(x),
          ruledY(y),
          Plot.ruleX(together, { stroke: COLOUR.blue, strokeWidth: 1.5, strokeDasharray: "4 3" }),
          stockDots(
            [...held],
            points.filter((point) => !held.has(point)),
          ),
        ],
        overlay: (frame) => stockLabels([...held], frame),
      };
    },
  };
}
