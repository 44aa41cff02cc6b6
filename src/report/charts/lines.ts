import * as Plot from "@observablehq/plot";
import type { EquityPoint } from "../../study/backtest/metrics.js";
import type { EquityCurve } from "../../study/equity-curves.js";
import { dateAxis, extent, ruledY, type ValueAxis } from "./axes.js";
import type { Chart } from "./chart.js";
import { COLOUR } from "./colours.js";
import type { KeyEntry } from "./key.js";

export interface Line extends KeyEntry {
  points: EquityPoint[];
}

const HUES = [COLOUR.blue, COLOUR.orange, COLOUR.purple, COLOUR.green, COLOUR.red, COLOUR.brown];
const DASHES = [undefined, "7 3", "2 3"];

/** A run looks the same in every chart. After the third, dashes tell runs apart as well as hues. */
export function styleOf({ role }: EquityCurve, index: number): Omit<KeyEntry, "label"> {
  if (role === "benchmark") return { shape: "line", colour: COLOUR.ink };
  return { shape: "line", colour: HUES[index % HUES.length], dash: DASHES[Math.floor(index / 3) % DASHES.length] };
}

interface LineOptions {
  axis: ValueAxis;
  /** For tooltips. */
  format: (value: number) => string;
  height: number;
  period: { from: string; to: string };
  /** Fills the area between the first line and 0. */
  filled?: boolean;
}

export const time = ({ date }: { date: string }): number => Date.parse(date);

/** Lines over time, the first in front. */
export function lines(all: readonly Line[], { axis, format, height, period, filled }: LineOptions): Chart["draw"] {
  return (width) => {
    const thinned = all.map((line) => ({ ...line, points: thin(line.points, Math.round(width / 3)) }));
    return {
      ...{
        height,
        marginLeft: Math.max(axis.room, 52),
        marginRight: 22,
      },
      x: dateAxis(period.from, period.to, width),
      y: axis.scale,
      key: [...all],
      marks: [
        ruledY(axis),
        filled ? Plot.areaY(thinned[0].points, { x: time, y: "value", fill: all[0].colour, fillOpacity: 0.12 }) : null,
        thinned
          .map(({ points, colour, dash }, index) =>
            Plot.line(points, {
              x: time,
              y: "value",
              stroke: colour,
              strokeDasharray: dash,
              strokeWidth: index === 0 ? 2 : 1.1,
            }),
          )
          .reverse(),
        readings(all, format, Math.round(width / 10)),
      ],
    };
  };
}

/** Keeps both ends, and the lowest and highest point of each of `buckets` stretches, so that no peak is lost. */
export function thin(points: readonly EquityPoint[], buckets: number): EquityPoint[] {
  const length = Math.ceil(points.length / buckets);
  const kept = new Set([0, points.length - 1]);
  for (let start = 0; start < points.length; start += length) {
    const values = points.slice(start, start + length).map(({ value }) => value);
    for (const value of extent(values.filter(Number.isFinite))) kept.add(start + Math.max(values.indexOf(value), 0));
    // A stretch where the figure is undefined stays a gap in the line.
    if (values.some(Number.isNaN)) kept.add(start + values.findIndex(Number.isNaN));
  }
  return points.filter((_, index) => kept.has(index));
}

/** Unseen upright lines, each with the values of its date as a tooltip. */
export function readings(all: readonly Line[], format: (value: number) => string, count: number): Plot.Markish {
  const { points } = all[0];
  const places = Array.from({ length: count + 1 }, (_, step) => Math.round((step * (points.length - 1)) / count));
  const values = all.map((line) => new Map(line.points.map(({ date, value }) => [date, value])));
  return Plot.ruleX(
    [...new Set(places)].map((place) => points[place]),
    {
      x: time,
      stroke: COLOUR.ink,
      strokeOpacity: 0,
      strokeWidth: 10,
      className: "readings",
      title: ({ date }) =>
        [date, ...all.map(({ label }, index) => `${label}: ${format(values[index].get(date) ?? Number.NaN)}`)].join(
          "\n",
        ),
    },
  );
}
