import * as Plot from "@observablehq/plot";
import { fixed, percent } from "../../core/text.js";
import type { Cell, Sweep } from "../../study/sweep/sweep.js";
import { ruleOf, thresholdOf } from "../cell-labels.js";
import { extent, linearAxis, ruledX, ruledY } from "./axes.js";
import type { Chart, Drawing } from "./chart.js";
import { COLOUR } from "./colours.js";
import { shade, shades } from "./key.js";
import { numberTick, percentTick, widest } from "./text.js";

export interface CellMeasure extends Pick<Chart, "name" | "title" | "caption"> {
  /** Short enough to stand beside the colour scale. */
  unit: string;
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
export function gridChart({ cells, options }: Sweep, measure: CellMeasure, link?: (cell: number) => string): Chart {
  const { unit, value, format, ...words } = measure;
  const columns = options.k.length;
  const rows = cells.length / columns;
  const byDensity = testedByDensity(cells[0]);
  const known = cells.flatMap((cell) => value(cell) ?? []);
  const [low, high] = extent(known);
  const texts = cells.map((cell) => format(value(cell)));
  const rowHeight = Math.min(Math.max(260 / rows, 18), 36, 720 / rows);
  const place = {
    x: (_: unknown, index: number): number => index % columns,
    y: (_: unknown, index: number): number => Math.floor(index / columns),
  };
  const strength = (cell: Cell): number | undefined => {
    const figure = value(cell);
    return typeof figure === "number" ? shade(high > low ? (figure - low) / (high - low) : 0.5, STRONGEST).opacity : 0;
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
        key: high > low ? { title: unit, steps: shades(STRONGEST), labels: [format(low), format(high)] } : [],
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
