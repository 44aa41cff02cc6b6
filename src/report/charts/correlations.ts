import * as Plot from "@observablehq/plot";
import { counted, fixed } from "../../core/text.js";
import type { CorrelationBin, CorrelationMatrix } from "../../market/correlations.js";
import { clusterOrder } from "../../portfolio/allocation/hrp.js";
import { type Html, html } from "../html.js";
import { linearAxis, ruledX, ruledY } from "./axes.js";
import type { Chart, Drawing, Frame } from "./chart.js";
import { COLOUR } from "./colours.js";
import type { Paint } from "./key.js";
import { numberTick, percentTick, shorten, widest } from "./text.js";

const STEPS = 8;
/** Up to here, each pair is an element with a tooltip. */
const MOST_POINTABLE = 40;
const LABEL_SIZE = 12;
const LABEL_ROOM = 80;

/** Blue up to θ and red above it, with a jump between them, so that every edge shows however weak it is. */
const PAINTS: Paint[] = [
  ...Array.from({ length: STEPS }, (_, step) => ({ colour: COLOUR.blue, opacity: 0.62 - 0.075 * step })),
  ...Array.from({ length: STEPS }, (_, step) => ({ colour: COLOUR.red, opacity: 0.3 + 0.1 * step })),
];
/** For the diagonal, and for pairs that cannot be judged. */
const BLANK: Paint = { colour: COLOUR.rule };

/** A heat map, ordered so that stocks that move together stand together. `beside` names those of its twin. */
export function heatMap(
  { tickers, values }: CorrelationMatrix,
  theta: number,
  beside: readonly string[],
): Chart["draw"] {
  const size = tickers.length;
  const order = clusterOrder(
    values.map((value) => (Number.isNaN(value) ? 0 : value)),
    size,
  );
  const lowest = Math.max(theta - 0.6, -1);
  const at = (row: number, column: number): number => values[order[row] * size + order[column]];
  const paintAt = (row: number, column: number): Paint => {
    const value = at(row, column);
    if (row === column || Number.isNaN(value)) return BLANK;
    const step = (share: number): number => Math.min(Math.max(Math.floor(share * STEPS), 0), STEPS - 1);
    return PAINTS[
      value > theta ? STEPS + step((value - theta) / (1 - theta)) : step((value - lowest) / (theta - lowest))
    ];
  };
  const key = {
    title: "Correlation",
    steps: PAINTS,
    labels: [`≤ ${fixed(lowest)}`, `θ = ${fixed(theta)}`, "1"],
  };
  if (size > MOST_POINTABLE) {
    return (width) => ({
      key,
      height: width,
      marginTop: 0,
      marginRight: 0,
      marginBottom: 0,
      marginLeft: 0,
      overlay: (frame) => pixels(size, paintAt, frame),
    });
  }

  const places = [...order.keys()];
  const cells = places.flatMap((row) => places.map((column) => ({ row, column, ...paintAt(row, column) })));
  const margin = Math.min(widest([...tickers, ...beside], LABEL_SIZE), LABEL_ROOM) + 8;
  const axis = {
    fontSize: LABEL_SIZE,
    tickSize: 0,
    tickPadding: 5,
    label: null,
    tickFormat: (place: number): string => shorten(tickers[order[place]], LABEL_ROOM, LABEL_SIZE),
  };
  return (width): Drawing => {
    const named = (width - margin) / size >= LABEL_SIZE + 1;
    const room = named ? margin : 0;
    const side = Math.min(width - room, 64 * size);
    return {
      ...{
        key,
        height: side + room,
        marginTop: 0,
        marginRight: width - room - side,
        marginBottom: room,
        marginLeft: room,
      },
      x: { axis: null, domain: places, padding: 0, round: false },
      y: { axis: null, domain: places, padding: 0, round: false },
      color: { type: "identity" },
      opacity: { type: "identity" },
      marks: [
        named ? [Plot.axisX({ ...axis, tickRotate: -90 }), Plot.axisY(axis)] : null,
        Plot.cell(cells, {
          x: "column",
          y: "row",
          fill: "colour",
          inset: 0.5,
          fillOpacity: ({ opacity = 1 }) => opacity,
          title: ({ row, column }) =>
            row === column
              ? tickers[order[row]]
              : `${tickers[order[row]]} and ${tickers[order[column]]}: ${fixed(at(row, column))}`,
        }),
      ],
    };
  };
}

/** One path a colour, at six bytes or so a cell where a rectangle each would take a hundred. */
function pixels(size: number, paintAt: (row: number, column: number) => Paint, { right, bottom }: Frame): Html {
  const pens = new Map<Paint, { path: string; row: number; column: number }>();
  for (let row = 0; row < size; row++) {
    for (let column = 0, end = 0; column < size; column = end) {
      const paint = paintAt(row, column);
      while (end < size && paintAt(row, end) === paint) end++;
      const pen = pens.get(paint) ?? { path: "M0 .5", row: 0, column: 0 };
      pens.set(paint, {
        path: `${pen.path}m${column - pen.column} ${row - pen.row}h${end - column}`,
        row,
        column: end,
      });
    }
  }
  const paths = [...pens].map(
    ([{ colour, opacity = 1 }, { path }]) =>
      html`<path d="${path}" stroke="${colour}" stroke-opacity="${opacity.toFixed(2)}"/>`,
  );
  return html`<g transform="scale(${right / size},${bottom / size})" fill="none" shape-rendering="crispEdges">${paths}</g>`;
}

export function distributionChart(bins: readonly CorrelationBin[], theta: number): Chart | undefined {
  const pairs = bins.reduce((total, bin) => total + bin.pairs, 0);
  if (pairs === 0) return undefined;
  const filled = bins.filter((bin) => bin.pairs > 0).map((bin) => ({ ...bin, share: bin.pairs / pairs }));
  // The bar that θ falls in is drawn in both colours.
  const bars = filled
    .flatMap((bin) => [
      { ...bin, x1: bin.from, x2: Math.min(bin.to, theta), colour: COLOUR.blue },
      { ...bin, x1: Math.max(bin.from, theta), x2: bin.to, colour: COLOUR.red },
    ])
    .filter(({ x1, x2 }) => x2 > x1);
  const x = linearAxis([theta, ...filled.flatMap(({ from, to }) => [from, to])], {
    label: "Correlation of a pair",
    format: numberTick,
    count: 7,
  });
  const y = linearAxis([0, ...filled.map(({ share }) => share)], { label: "Share of pairs, %", format: percentTick });
  return {
    name: "correlationDistribution",
    title: "How all pairs correlate",
    caption: `All ${counted(pairs, "pair")} of eligible stocks. Those to the right of θ are the edges of the market graph.`,
    draw: () => ({
      height: 300,
      marginLeft: y.room,
      x: x.scale,
      y: y.scale,
      color: { type: "identity" },
      key: [
        { label: "not joined", shape: "block", colour: COLOUR.blue, opacity: 0.7 },
        { label: "joined", shape: "block", colour: COLOUR.red, opacity: 0.7 },
        { label: `θ = ${fixed(theta, 3)}`, shape: "tick", colour: COLOUR.ink },
      ],
      marks: [
        ruledX(x),
        ruledY(y),
        Plot.rectY(bars, {
          x1: "x1",
          x2: "x2",
          y: "share",
          fill: "colour",
          fillOpacity: 0.7,
          insetLeft: 0.5,
          title: (bar) => `${fixed(bar.from)} to ${fixed(bar.to)}: ${counted(bar.pairs, "pair")}`,
        }),
        Plot.ruleX([theta], { stroke: COLOUR.ink, strokeWidth: 2 }),
      ],
    }),
  };
}
