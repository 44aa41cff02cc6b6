import * as Plot from "@observablehq/plot";
import { type Html, html } from "../html.js";
import type { Frame } from "./chart.js";
import { COLOUR } from "./colours.js";
import { shorten, textWidth } from "./text.js";

export interface StockPoint {
  ticker: string;
  x: number;
  y: number;
  /** Its tooltip. */
  title: string;
  /** Its group's. Without one, a holding is blue and any other stock grey. */
  colour?: string;
}

/** Beyond this many, stocks are specks of one path, too small to point at. */
const MOST_DOTS = 1000;

const radiusFor = (holdings: number): number => (holdings > 300 ? 2 : holdings > 40 ? 3.5 : 5);

/** The holdings in front of the other stocks. Where colours stand for groups, a ring marks a holding. */
export function stockDots(held: readonly StockPoint[], others: readonly StockPoint[]): Plot.Markish[] {
  const channels = { x: "x", y: "y", title: "title" };
  const crowds = [...new Set(others.map(({ colour }) => colour))].map((colour) => {
    const crowd = others.filter((point) => point.colour === colour);
    return others.length > MOST_DOTS
      ? segments(
          crowd.map((point) => [point, point]),
          { stroke: colour ?? COLOUR.crowd, strokeWidth: 2.4 },
        )
      : Plot.dot(crowd, { ...channels, r: others.length > 200 ? 2.5 : 3.5, fill: colour ?? COLOUR.crowd });
  });
  const ringed = held.some(({ colour }) => colour);
  return [
    crowds,
    Plot.dot(held, {
      ...channels,
      r: radiusFor(held.length),
      fill: ringed ? "colour" : COLOUR.blue,
      stroke: ringed ? COLOUR.ink : COLOUR.paper,
      strokeWidth: held.length > 300 ? 0.4 : ringed ? 1.5 : 1,
    }),
  ];
}

/** Any number of straight lines as a single path. */
export function segments(pairs: readonly (readonly StockPoint[])[], style: Plot.LineOptions): Plot.Markish {
  const points = pairs.flatMap(([a, b]) => [
    [a.x, a.y],
    [b.x, b.y],
    [Number.NaN, Number.NaN],
  ]);
  return Plot.line(points, { strokeLinecap: "round", ...style });
}

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

const SIZE = 12;
const MOST_LABELS = 50;

/** Names the first holdings, each on a side where it hides no other name or holding. The rest go unnamed. */
export function stockLabels(held: readonly StockPoint[], frame: Frame): Html {
  const radius = radiusFor(held.length);
  const dots = held.map(({ ticker, x, y }) => ({ ticker, x: frame.x(x), y: frame.y(y) }));
  const taken: Box[] = dots.map(({ x, y }) => ({
    left: x - radius,
    top: y - radius,
    width: 2 * radius,
    height: 2 * radius,
  }));
  const labels = dots.slice(0, MOST_LABELS).map(({ ticker, x, y }) => {
    const text = shorten(ticker, 100, SIZE);
    const [width, height, gap] = [textWidth(text, SIZE) + 4, SIZE + 2, radius + 1];
    const box = [
      [x + gap, y - height / 2],
      [x - gap - width, y - height / 2],
      [x - width / 2, y - gap - height],
      [x - width / 2, y + gap],
      [x, y - gap - height],
      [x - width, y - gap - height],
      [x, y + gap],
      [x - width, y + gap],
    ]
      .map(([left, top]) => ({ left, top, width, height }))
      .filter(({ left }) => left >= frame.left && left + width <= frame.right)
      .filter(({ top }) => top >= frame.top && top + height <= frame.bottom)
      .find((place) => !taken.some((other) => overlap(place, other)));
    if (!box) return false;
    taken.push(box);
    return html`<text x="${(box.left + width / 2).toFixed(1)}" y="${(box.top + SIZE - 1).toFixed(1)}">${text}</text>`;
  });
  return html`<g font-size="${SIZE}" fill="${COLOUR.ink}" stroke="${COLOUR.paper}" stroke-width="3" stroke-linejoin="round" paint-order="stroke" pointer-events="none">${labels}</g>`;
}
