import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { type Html, html, printable, trusted } from "../html.js";
import { type Chart, type Drawing, type Frame, NARROW, WIDE } from "./chart.js";
import { COLOUR, withoutVariables } from "./colours.js";
import { drawKey } from "./key.js";
import { FONT_FAMILY, FONT_SIZE, shorten } from "./text.js";

/** A chart for a report's page, whose theme it follows. */
export function inlineSvg(chart: Chart, width: number): Html {
  const { picture, height } = paint(chart, width);
  return html`<svg viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="group" aria-label="${chart.title}">${picture}</svg>`;
}

const PADDING = 16;

/** A chart as a file of its own, with its title and marks, on white. */
export function standaloneSvg(chart: Chart, marks: readonly string[]): string {
  const inner = chart.wide ? WIDE : NARROW;
  const { picture, height: body } = paint(chart, inner);
  const top = PADDING + (marks.length > 0 ? 46 : 28);
  const [width, height] = [inner + 2 * PADDING, top + body + PADDING];
  const svg = html`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="${FONT_FAMILY}">
    <rect width="${width}" height="${height}" fill="${COLOUR.paper}"/>
    <text x="${PADDING}" y="${PADDING + 13}" font-size="15" font-weight="bold" fill="${COLOUR.ink}">${shorten(chart.title, inner, 16)}</text>
    <text x="${PADDING}" y="${PADDING + 32}" font-size="12" fill="${COLOUR.red}">${marks.join("; ")}</text>
    <g transform="translate(${PADDING},${top})">${picture}</g></svg>`;
  return withoutVariables(svg.markup);
}

const MARGINS = { marginTop: 30, marginRight: 16, marginBottom: 46, marginLeft: 52 };
const AXIS = { labelArrow: "none", tickSize: 0, tickPadding: 7 } as const;

function paint(chart: Chart, width: number): { picture: Html; height: number } {
  const { key = [], overlay, ...drawing }: Drawing = chart.draw(width);
  const options = {
    ...MARGINS,
    ...drawing,
    x: { ...AXIS, tickPadding: 9, ...drawing.x },
    y: { ...AXIS, ...drawing.y },
  };
  const plot = Plot.plot({ ...options, width, document: parseHTML("<html><body></body></html>").document });
  plot.querySelector("style")?.remove();
  for (const element of plot.querySelectorAll("*")) roundAttributes(element);
  const [x, y] = [plot.scale("x"), plot.scale("y")];
  const frame: Frame = {
    x: (value) => x?.apply(value),
    y: (value) => y?.apply(value),
    left: options.marginLeft,
    right: width - options.marginRight,
    top: options.marginTop,
    bottom: options.height - options.marginBottom,
  };
  const legend = drawKey(key, width);
  const picture = html`<g font-family="${FONT_FAMILY}" font-size="${FONT_SIZE}" text-anchor="middle" color="${COLOUR.muted}" fill="currentColor">${legend.picture}
    <g transform="translate(0,${legend.height})">${trusted(printable(plot.innerHTML))}${overlay?.(frame)}</g></g>`;
  return { picture, height: legend.height + options.height };
}

/** Plot writes numbers in full, which would triple the size of a report. */
function roundAttributes(element: Element): void {
  for (const { name, value } of [...element.attributes]) {
    const digits = name.includes("opacity") ? 2 : 1;
    if (name === "href" || !/\.\d{3}/.test(value)) continue;
    element.setAttribute(
      name,
      value.replace(/\d+\.\d+(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(digits)))),
    );
  }
}
