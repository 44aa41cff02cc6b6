import * as Plot from "@observablehq/plot";
import { fixed, percent } from "../../core/text.js";
import type { Recommendation } from "../../study/sweep/recommend.js";
import type { Cell, Sweep } from "../../study/sweep/sweep.js";
import { ruleOf, thresholdOf } from "../cell-labels.js";
import { present } from "../chapter.js";
import { html } from "../html.js";
import { extent, linearAxis, ruledX, ruledY } from "./axes.js";
import type { Chart, Drawing } from "./chart.js";
import { COLOUR } from "./colours.js";
import { shade, shades } from "./key.js";
import { numberTick, percentTick, widest } from "./text.js";

export interface CellMeasure extends Pick<Chart, "name" | "title" | "caption"> {
  /** Short enough to stand beside the colour scale. */
  unit: string;
  /** The lower the better, and so the darker. */
  lowIsGood?: boolean;
  value: (cell: Cell) => number | null | undefined;
  format: (value: number | null | undefined) => string;
}

/** Such a cell's θ is only the last window's, and was never tested. */
export const testedByDensity = (cell: Cell): boolean =>
  cell.outOfSample !== undefined && cell.targetDensity !== undefined;

export const cellName = (cell: Cell): string =>
  cell.outOfSample ? ruleOf(cell) : `θ = ${fixed(cell.theta, 3)}, k = ${cell.k}`;

const STRONGEST = 0.55;

/** Every so-manyth of `count` places, so that labels of `size` fit into `room`. */
function spaced(count: number, size: number, room: number): number[] {
  const stride = Math.ceil((count * size) / room);
  return [...Array(count).keys()].filter((place) => place % stride === 0);
}

/** One figure for each cell. `link` gives the address of a cell's holdings, if there is a page to show them. */
export function gridChart(
  { cells, options, recommendation }: Sweep,
  measure: CellMeasure,
  link?: (cell: number) => string,
): Chart {
  const { unit, value, format, lowIsGood, ...words } = measure;
  const columns = options.k.length;
  const rows = cells.length / columns;
  const byDensity = testedByDensity(cells[0]);
  const known = cells.flatMap((cell) => value(cell) ?? []);
  const [palest, darkest] = lowIsGood ? extent(known).toReversed() : extent(known);
  const varies = known.length > 0 && palest !== darkest;
  const texts = cells.map((cell) => format(value(cell)));
  const rowHeight = Math.min(Math.max(260 / rows, 18), 36, 720 / rows);
  const place = {
    x: (_: unknown, index: number): number => index % columns,
    y: (_: unknown, index: number): number => Math.floor(index / columns),
  };
  const strength = (cell: Cell): number | undefined => {
    const figure = value(cell);
    return typeof figure === "number"
      ? shade(varies ? (figure - palest) / (darkest - palest) : 0.5, STRONGEST).opacity
      : 0;
  };
  return {
    ...words,
    draw: (width): Drawing => {
      const room = width - 54;
      const roomy = rowHeight >= 16 && widest(texts, 12) + 6 <= room / columns;
      return {
        height: Math.round(rows * rowHeight) + 70,
        marginTop: 26,
        marginLeft: 52,
        marginRight: 2,
        x: {
          type: "band",
          domain: [...Array(columns).keys()],
          padding: 0,
          round: false,
          label: "k",
          ticks: spaced(columns, widest(options.k.map(String)) + 10, room),
          tickFormat: (column) => String(options.k[column]),
        },
        y: {
          type: "band",
          domain: [...Array(rows).keys()],
          padding: 0,
          round: false,
          label: byDensity ? "Density (pairs joined)" : "θ (correlation)",
          labelAnchor: "top",
          ticks: spaced(rows, 17, rows * rowHeight),
          tickFormat: (row) => (byDensity ? thresholdOf(cells[row * columns]) : fixed(cells[row * columns].theta, 3)),
        },
        opacity: { type: "identity" },
        overlay: recommendation ? outline(recommendation, columns, rows) : undefined,
        key: varies ? { title: unit, steps: shades(STRONGEST), labels: [format(palest), format(darkest)] } : [],
        marks: [
          Plot.cell(cells, {
            ...place,
            fill: COLOUR.blue,
            fillOpacity: strength,
            inset: rowHeight > 6 && columns < 60 ? 0.75 : 0,
            href: link && ((_, index) => link(index)),
            title: (cell, index) => `${cellName(cell)}: ${texts[index]}`,
          }),
          roomy
            ? Plot.text(texts, {
                ...place,
                text: (text) => text,
                fill: COLOUR.ink,
                fontSize: 12,
                pointerEvents: "none",
              })
            : null,
        ],
      };
    },
  };
}

/** A dashed line round the good region, and a thick one round the cell in its middle. */
function outline({ cell, region }: Recommendation, columns: number, rows: number): Drawing["overlay"] {
  return ({ left, right, top, bottom }) => {
    const corner = (column: number, row: number): string =>
      `${(left + (column * (right - left)) / columns).toFixed(1)},${(top + (row * (bottom - top)) / rows).toFixed(1)}`;
    const border = (inside: readonly number[]): string =>
      inside
        .flatMap((each) => {
          const [x, y] = [each % columns, Math.floor(each / columns)];
          const isOut = (column: number, row: number): boolean =>
            column < 0 || column >= columns || !inside.includes(row * columns + column);
          return present(
            isOut(x, y - 1) && `M${corner(x, y)}L${corner(x + 1, y)}`,
            isOut(x, y + 1) && `M${corner(x, y + 1)}L${corner(x + 1, y + 1)}`,
            isOut(x - 1, y) && `M${corner(x, y)}L${corner(x, y + 1)}`,
            isOut(x + 1, y) && `M${corner(x + 1, y)}L${corner(x + 1, y + 1)}`,
          );
        })
        .join("");
    return html`<g fill="none" stroke="${COLOUR.ink}" stroke-linecap="square" pointer-events="none">
      <path d="${border(region)}" stroke-width="1.5" stroke-dasharray="4 5"/><path d="${border([cell])}" stroke-width="2.5"/></g>`;
  };
}

export function densityChart({ cells, options, window }: Sweep): Chart {
  const points = cells.filter(({ k }) => k === options.k[0]);
  const x = linearAxis(
    points.map(({ theta }) => theta),
    { label: "θ (correlation)", format: numberTick, least: 0.01 },
  );
  const y = linearAxis([0, ...points.map(({ density }) => density)], { label: "Pairs joined, %", format: percentTick });
  const channels = { x: "theta", y: "density" };
  return {
    name: "density",
    title: "Density against θ",
    caption: `From ${window.from} to ${window.to}. A lower θ joins more pairs, and so leaves fewer stocks that can be held together.`,
    draw: () => ({
      height: 320,
      marginLeft: y.room,
      x: { ...x.scale, inset: 6 },
      y: y.scale,
      marks: [
        ruledX(x),
        ruledY(y),
        Plot.line(points, { ...channels, stroke: COLOUR.blue, strokeWidth: 2 }),
        Plot.dot(points, {
          ...channels,
          fill: COLOUR.blue,
          r: points.length > 40 ? 1.5 : 3.5,
          title: ({ theta, density }) => `θ = ${fixed(theta, 3)}: ${percent(density)}`,
        }),
      ],
    }),
  };
}
