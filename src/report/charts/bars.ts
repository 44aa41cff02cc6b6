import * as Plot from "@observablehq/plot";
import { percent } from "../../core/text.js";
import { linearAxis, ruledX } from "./axes.js";
import type { Chart } from "./chart.js";
import { COLOUR } from "./colours.js";
import type { KeyEntry } from "./key.js";
import { percentTick, shorten, widest } from "./text.js";

export interface Bar {
  label: string;
  /** A fraction. */
  value: number;
  /** What it is compared with, drawn as a tick. */
  reference?: number;
}

const ROW = 22;
const LABEL_ROOM = 164;

/** Percentages as bars, with names down the left and values down the right. The axis reaches at least `upTo`. */
export function bars(rows: readonly Bar[], unit: string, key: KeyEntry[] = [], upTo: number = 0): Chart["draw"] {
  const labels = rows.map(({ label }) => shorten(label, LABEL_ROOM));
  const values = rows.map(({ value }) => percent(value));
  const x = linearAxis([0, upTo, ...rows.flatMap(({ value, reference = 0 }) => [value, reference])], {
    label: unit,
    format: percentTick,
    count: 3,
    tight: true,
  });
  const y = (_: unknown, row: number): number => row;
  const marginRight = widest(values) + 16;
  return () => ({
    ...{
      key,
      height: ROW * rows.length + 48,
      marginTop: 4,
      marginRight,
      marginLeft: Math.max(widest(labels) + 10, 32),
    },
    x: { ...x.scale, insetLeft: 4 },
    y: { type: "band", domain: [...rows.keys()], label: null, padding: 0.3, tickFormat: (row) => labels[row] },
    color: { type: "identity" },
    marks: [
      ruledX(x),
      Plot.barX(rows, {
        x: "value",
        y,
        fillOpacity: 0.85,
        fill: ({ value }) => (value < 0 ? COLOUR.red : COLOUR.blue),
        title: ({ label, value, reference }) =>
          `${label}: ${percent(value)}${reference === undefined ? "" : `, against ${percent(reference)}`}`,
      }),
      Plot.tickX(rows, { x: (row) => row.reference ?? Number.NaN, y, stroke: COLOUR.ink, strokeWidth: 2, inset: -2 }),
      Plot.text(values, {
        y,
        text: (value) => value,
        fill: COLOUR.ink,
        frameAnchor: "right",
        textAnchor: "end",
        dx: marginRight - 1,
      }),
    ],
  });
}
