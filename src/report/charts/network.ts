import type { RunContext } from "../../core/tasks.js";
import { fixed, grouped } from "../../core/text.js";
import type { Universe } from "../../market/universe.js";
import { sectorOf } from "../../portfolio/options.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import { type Chart, WIDE } from "./chart.js";
import { COLOUR } from "./colours.js";
import { type Edge, layOut, strongestEdges } from "./layout.js";
import { STOCK_KEY, type StockPoint, segments, stockDots, stockLabels } from "./stocks.js";

export async function marketGraphChart(
  universe: Universe,
  { holdings, options }: AnyPortfolio,
  theta: number,
  context: RunContext,
): Promise<Chart> {
  const { tickers, scores } = universe;
  const edges = await strongestEdges(universe, theta, context);
  const places = new Map(tickers.map((ticker, stock) => [ticker, stock]));
  const stockOf = ({ ticker }: { ticker: string }): number => places.get(ticker) as number;
  const together = holdings.flatMap((holding) =>
    holding.movesWith.slice(0, 3).map((link): Edge => [stockOf(holding), stockOf(link)]),
  );
  const { x, y } = layOut(tickers.length, [...edges, ...together]);
  const points = tickers.map((ticker, stock) => ({
    ticker,
    x: x[stock],
    y: y[stock],
    title: [ticker, sectorOf(options, ticker), `score ${fixed(scores[stock], 3)}`].filter(Boolean).join("\n"),
  }));
  const held = new Set(holdings.map((holding) => points[stockOf(holding)]));
  const ends = (edge: Edge): StockPoint[] => edge.map((stock) => points[stock]);
  const crowded = tickers.length > 1000;
  return {
    name: "marketGraph",
    title: "The market graph",
    caption: `Each dot is a stock (${grouped(tickers.length)} in all), placed near those that it moves with; stocks that move with few drift to the rim. Only a few of each stock's strongest edges are drawn. Position has no unit.`,
    wide: true,
    draw: (width) => ({
      height: width < WIDE ? 440 : tickers.length > 200 ? 540 : 480,
      marginTop: 0,
      marginRight: 0,
      marginBottom: 0,
      marginLeft: 0,
      x: { axis: null, inset: 20 },
      y: { axis: null, inset: 14 },
      key: [
        ...STOCK_KEY,
        { label: `correlation above θ = ${fixed(theta, 3)}`, shape: "line", colour: COLOUR.crowd },
        ...(together.length > 0 ? [{ label: "between holdings", shape: "line" as const, colour: COLOUR.red }] : []),
      ],
      marks: [
        segments(edges.map(ends), {
          stroke: COLOUR.crowd,
          strokeOpacity: crowded ? 0.25 : 0.4,
          strokeWidth: crowded ? 0.4 : 0.8,
        }),
        segments(together.map(ends), {
          stroke: COLOUR.red,
          strokeWidth: held.size > 300 ? 0.4 : held.size > 40 ? 0.9 : 1.5,
        }),
        stockDots(
          [...held],
          points.filter((point) => !held.has(point)),
        ),
      ],
      overlay: (frame) => stockLabels([...held], frame),
    }),
  };
}
