import * as Plot from "@observablehq/plot";
import { quantile } from "simple-statistics";
import { counted, grouped, percent } from "../../core/text.js";
import { returnsOf, yearlyRisk } from "../../market/returns.js";
import type { Universe } from "../../market/universe.js";
import { companyOf } from "../../portfolio/options.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import type { MarketRisk } from "../market-risk.js";
import { extent, growthAxis, ratioAxis, ruledX, ruledY } from "./axes.js";
import { type Chart, type Drawing, WIDE } from "./chart.js";
import { COLOUR } from "./colours.js";
import type { KeyEntry } from "./key.js";
import { type StockPoint, stockDots, stockLabels } from "./stocks.js";
import { percentTick } from "./text.js";

/** Tukey's distance for "far out", in ranges between the quartiles. */
const FAR_OUT = 3;
/** On a log scale, a loss of 99.9% is as far below this as a tenfold gain is above it. */
const LEAST_GROWTH = 0.1;
/** Among fewer stocks, the quartiles say too little for any to be left off. */
const FEWEST_TO_TRIM = 50;

/** The range that takes in all of `kept`, and those of `all` that are not far out on a log scale. */
function usualRange(all: readonly number[], kept: readonly number[], least: number = 0): [number, number] {
  if (all.length < FEWEST_TO_TRIM) return extent([...all, ...kept]);
  const [low, high] = quantile([...all], [0.25, 0.75]);
  const reach = (high / low) ** FAR_OUT;
  return extent([...all.filter((value) => value >= Math.max(low / reach, least) && value <= high * reach), ...kept]);
}

const xs = (points: readonly StockPoint[]): number[] => points.map(({ x }) => x);
const ys = (points: readonly StockPoint[]): number[] => points.map(({ y }) => y);

/** Every eligible stock's return against its volatility, with the portfolio's volatility and the market's. */
export function riskReturnChart(
  universe: Universe,
  { holdings, volatility, options }: Pick<AnyPortfolio, "holdings" | "volatility" | "options">,
  risk?: MarketRisk,
): Chart | undefined {
  const points = universe.tickers
    .map((ticker, stock): StockPoint => {
      const x = yearlyRisk(returnsOf(universe.returns, stock), universe.periodsPerYear).volatility;
      const y = universe.growth[stock];
      const facts = [ticker, companyOf(options, ticker), `return ${percent(y - 1)}`, `volatility ${percent(x)}`];
      return { ticker, x, y, title: facts.filter(Boolean).join("\n") };
    })
    .filter(({ x, y }) => x > 0 && y > 0);
  if (points.length === 0) return undefined;
  const byTicker = new Map(points.map((point) => [point.ticker, point]));
  const held = [...new Set(holdings.flatMap(({ ticker }) => byTicker.get(ticker) ?? []))];
  const rules = [
    { name: "portfolio", at: volatility ?? 0, colour: COLOUR.blue },
    { name: "market", at: risk?.market.volatility ?? 0, colour: COLOUR.ink },
  ].filter(({ at }) => at > 0);
  const across = usualRange(xs(points), [...xs(held), ...rules.map(({ at }) => at)]);
  const up = usualRange(ys(points), ys(held), LEAST_GROWTH);
  const shown = points.filter(({ x, y }) => x >= across[0] && x <= across[1] && y >= up[0] && y <= up[1]);
  const beyond = points.length - shown.length;
  const ruined = points.filter(({ y }) => y < Math.min(up[0], LEAST_GROWTH)).length;
  const lost = ruined > 0 ? `, ${grouped(ruined)} of which lost over ${percent(1 - LEAST_GROWTH, 0)}` : "";
  const off = beyond > 0 ? ` Off the chart: ${counted(beyond, "stock")}${lost}.` : "";
  return {
    name: "riskReturn",
    title: "Risk against return",
    caption: `Every eligible stock, over the window. A dashed line is the volatility of many stocks held together.${off}`,
    wide: true,
    draw: (width): Drawing => {
      const x = ratioAxis(across, {
        label: "Volatility, % a year",
        format: percentTick,
        count: Math.round(width / 100),
      });
      const y = growthAxis(up, "Total return, %");
      return {
        height: width < WIDE ? 340 : 400,
        marginLeft: y.room,
        marginRight: 26,
        x: { ...x.scale, inset: 8 },
        y: { ...y.scale, inset: 8 },
        color: { type: "identity" },
        key: [
          ...rules.map(
            ({ name, at, colour }): KeyEntry => ({
              label: `${name}, ${percent(at)}`,
              shape: "line",
              colour,
              dash: "4 3",
            }),
          ),
          { label: "holding", shape: "dot", colour: COLOUR.blue },
        ],
        marks: [
          ruledX(x),
          ruledY(y),
          stockDots(
            held,
            shown.filter((point) => !held.includes(point)),
          ),
          Plot.ruleX(rules, { x: "at", stroke: "colour", strokeWidth: 1.5, strokeDasharray: "4 3" }),
        ],
        overlay: (frame) => stockLabels(held, frame),
      };
    },
  };
}
