import type { RunContext } from "../../core/tasks.js";
import { fixed, grouped } from "../../core/text.js";
import type { Universe } from "../../market/universe.js";
import { companyOf, sectorOf } from "../../portfolio/options.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import { type Chart, WIDE } from "./chart.js";
import { COLOUR } from "./colours.js";
import { clusterGroups, type Group, sectorGroups } from "./groups.js";
import type { KeyEntry } from "./key.js";
import { type Edge, layOut, strongestEdges } from "./layout.js";
import { type StockPoint, segments, stockDots, stockLabels } from "./stocks.js";

type Held = Pick<AnyPortfolio, "holdings" | "options">;

/** The edges to draw, and where each stock stands. */
export interface GraphLayout {
  edges: readonly Edge[];
  x: Float64Array;
  y: Float64Array;
  /** By default those of `edges`. */
  clusters?: Group[];
}

/** The strongest few of the edges between holdings. */
function heldEdges({ tickers }: Universe, { holdings }: Held): Edge[] {
  return holdings.flatMap(({ ticker, movesWith }) =>
    movesWith.slice(0, 3).map((link): Edge => [tickers.indexOf(ticker), tickers.indexOf(link.ticker)]),
  );
}

export async function marketGraphChart(
  universe: Universe,
  portfolio: Held,
  theta: number,
  context: RunContext,
): Promise<Chart> {
  const edges = await strongestEdges(universe, theta, context);
  const places = layOut(universe.tickers.length, edges);
  return drawMarketGraph(universe, portfolio, theta, { edges, ...places });
}

/** The market graph as it is laid out, coloured by sector, or by cluster where no sector is known. */
export function drawMarketGraph(universe: Universe, portfolio: Held, theta: number, layout: GraphLayout): Chart {
  const { tickers, scores } = universe;
  const { holdings, options } = portfolio;
  const { edges, x, y } = layout;
  const sectors = tickers.map((ticker) => sectorOf(options, ticker));
  const bySector = sectors.some(Boolean);
  const groups = bySector ? sectorGroups(sectors) : (layout.clusters ?? clusterGroups(tickers, edges));
  const colours = new Map(groups.flatMap(({ stocks, colour }) => stocks.map((stock) => [stock, colour])));
  const points = tickers.map((ticker, stock) => ({
    ticker,
    x: x[stock],
    y: y[stock],
    colour: colours.get(stock) ?? COLOUR.crowd,
    title: [ticker, companyOf(options, ticker), sectors[stock], `score ${fixed(scores[stock], 3)}`]
      .filter(Boolean)
      .join("\n"),
  }));
  const held = new Set(holdings.map(({ ticker }) => points[tickers.indexOf(ticker)]));
  const together = heldEdges(universe, portfolio);
  const ends = (edge: Edge): StockPoint[] => edge.map((stock) => points[stock]);
  const crowded = tickers.length > 1000;
  const others = groups.length === 0 ? "stock" : bySector ? "other or unknown" : "other";
  const key: KeyEntry[] = [
    ...groups.map(({ label, colour }): KeyEntry => ({ label, colour, shape: "dot" })),
    ...(colours.size < tickers.length ? [{ label: others, colour: COLOUR.crowd, shape: "dot" as const }] : []),
    { label: "holding", shape: "ring", colour: COLOUR.ink },
    { label: `correlation above θ = ${fixed(theta, 3)}`, shape: "line", colour: COLOUR.crowd },
    ...(together.length > 0 ? [{ label: "between holdings", shape: "line" as const, colour: COLOUR.ink }] : []),
  ];
  const coloured = bySector
    ? " Its colour is its sector."
    : groups.length > 0 && " Its colour is its cluster, which is named after two of its best connected stocks.";
  return {
    name: "marketGraph",
    title: "The market graph",
    caption: `Each dot is a stock (${grouped(tickers.length)} in all), placed near those that it moves with; stocks that move with few drift to the rim.${coloured || ""} Only a few of each stock's strongest edges are drawn. Position has no unit.`,
    wide: true,
    draw: (width) => ({
      height: width < WIDE ? 440 : tickers.length > 200 ? 500 : 460,
      marginTop: 0,
      marginRight: 0,
      marginBottom: 0,
      marginLeft: 0,
      x: { axis: null, inset: 20 },
      y: { axis: null, inset: 14 },
      color: { type: "identity" },
      key,
      marks: [
        segments(edges.map(ends), {
          stroke: COLOUR.crowd,
          strokeOpacity: crowded ? 0.2 : 0.35,
          strokeWidth: crowded ? 0.4 : 0.8,
        }),
        segments(together.map(ends), {
          stroke: COLOUR.ink,
          strokeOpacity: together.length > 20 ? 0.35 : 0.6,
          strokeWidth: held.size > 300 ? 0.4 : 0.9,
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
