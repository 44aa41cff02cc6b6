import * as Plot from "@observablehq/plot";
import { percent } from "../../core/text.js";
import { html } from "../html.js";
import { dateAxis, extent } from "./axes.js";
import type { Chart, Drawing } from "./chart.js";
import { COLOUR } from "./colours.js";
import { type Line, readings, thin, time } from "./lines.js";
import { shorten } from "./text.js";

/** In pixels: a panel's plot, and the room above it for its name. */
const PLOT = 46;
const HEADING = 24;

/** Falls from a peak, each run's in a panel of its own and all to one scale, since overlaid they hide each other. */
export function fallPanels(all: readonly Line[], period: { from: string; to: string }): Chart["draw"] {
  const worst = all.map(({ points }) => extent(points.map(({ value }) => value))[0]);
  const deepest = Math.min(...worst, -0.001);
  const zeroOf = (panel: number): number => panel * (PLOT + HEADING) + HEADING;
  const tall = all.length * (PLOT + HEADING);
  return (width): Drawing => ({
    height: tall + 46,
    marginTop: 0,
    marginRight: 22,
    x: dateAxis(period.from, period.to, width),
    y: { axis: null, domain: [tall + 4, 0] },
    marks: [
      all.map(({ points, colour }, panel) => {
        const drawn = thin(points, Math.round(width / 3));
        const y = ({ value }: { value: number }): number => zeroOf(panel) + (PLOT * value) / deepest;
        return [
          Plot.ruleY([zeroOf(panel), zeroOf(panel) + PLOT], { stroke: COLOUR.rule }),
          Plot.areaY(drawn, { x: time, y1: zeroOf(panel), y2: y, fill: colour, fillOpacity: 0.25 }),
          Plot.line(drawn, { x: time, y, stroke: colour, strokeWidth: 1 }),
        ];
      }),
      readings(all, percent, Math.round(width / 10)),
    ],
    overlay: ({ left, right, y }) =>
      html`${all.map(({ label }, panel) => {
        const [top, bottom] = [y(zeroOf(panel)), y(zeroOf(panel) + PLOT)].map(Math.round);
        return html`<text x="${left}" y="${top - 5}" text-anchor="start" fill="${COLOUR.ink}">${shorten(label, right - left - 110)}</text>
          <text x="${right}" y="${top - 5}" text-anchor="end">worst ${percent(worst[panel])}</text>
          <g text-anchor="end" font-size="12"><text x="${left - 7}" y="${top + 4}">0%</text>
          <text x="${left - 7}" y="${bottom + 2}">${percent(deepest, deepest < -0.1 ? 0 : 1)}</text></g>`;
      })}`,
  });
}
