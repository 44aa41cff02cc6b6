import { type Html, html } from "../html.js";
import { COLOUR } from "./colours.js";
import { shorten, textWidth } from "./text.js";

export interface Paint {
  colour: string;
  opacity?: number;
}

export interface KeyEntry extends Paint {
  label: string;
  shape: "dot" | "ring" | "line" | "block" | "tick";
  dash?: string;
}

/** A colour scale, with `labels` spread evenly under it. */
export interface Ramp {
  title: string;
  steps: Paint[];
  labels: string[];
}

export type Key = KeyEntry[] | Ramp;

const LINE = 20;

/** Plot's own legends are HTML; these are SVG, so that a chart stays one picture. */
export function drawKey(key: Key, width: number): { picture: Html; height: number } {
  return Array.isArray(key) ? drawEntries(key, width) : drawRamp(key);
}

function drawEntries(entries: readonly KeyEntry[], width: number): { picture: Html; height: number } {
  let x = 0;
  let y = LINE / 2;
  const drawn = entries.map((entry) => {
    const indent = entry.shape === "line" ? 28 : 16;
    const label = shorten(entry.label, width - indent);
    const room = indent + textWidth(label);
    if (x > 0 && x + room > width) [x, y] = [0, y + LINE];
    const at = `translate(${Math.round(x)},${y})`;
    x += room + 16;
    return html`<g transform="${at}">${symbolOf(entry)}<text x="${indent}" y="4.5" text-anchor="start">${label}</text></g>`;
  });
  return { picture: html`${drawn}`, height: entries.length > 0 ? y + LINE / 2 + 9 : 0 };
}

function symbolOf({ shape, colour, opacity = 1, dash = "none" }: KeyEntry): Html {
  if (shape === "dot") return html`<circle cx="5" r="4.5" fill="${colour}"/>`;
  if (shape === "ring") return html`<circle cx="5.5" r="4.5" fill="none" stroke="${colour}" stroke-width="1.5"/>`;
  if (shape === "block") return html`<rect y="-5" width="11" height="11" fill="${colour}" opacity="${opacity}"/>`;
  const path = shape === "tick" ? "M6,-7v14" : "M0,0h22";
  return html`<path d="${path}" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash}"/>`;
}

const RAMP_WIDTH = 200;

function drawRamp({ title, steps, labels }: Ramp): { picture: Html; height: number } {
  const left = Math.round(textWidth(title)) + 10;
  const step = RAMP_WIDTH / steps.length;
  const blocks = steps.map(
    ({ colour, opacity = 1 }, index) =>
      html`<rect x="${left + index * step}" y="4" width="${step}" height="11" fill="${colour}" opacity="${opacity.toFixed(2)}"/>`,
  );
  const ticks = labels.map((label, index) => {
    const along = index / Math.max(labels.length - 1, 1);
    const anchor = along === 0 ? "start" : along === 1 ? "end" : "middle";
    return html`<text x="${left + along * RAMP_WIDTH}" y="30" text-anchor="${anchor}" font-size="12">${label}</text>`;
  });
  return {
    picture: html`<text y="14" text-anchor="start">${title}</text><g shape-rendering="crispEdges">${blocks}</g>${ticks}`,
    height: 40,
  };
}

/** One hue over the paper, so that it suits both themes and leaves text on it readable. */
export function shade(share: number, strongest: number): Paint {
  return { colour: COLOUR.blue, opacity: 0.07 + (strongest - 0.07) * share };
}

export function shades(strongest: number): Paint[] {
  return Array.from({ length: 10 }, (_, step) => shade(step / 9, strongest));
}
