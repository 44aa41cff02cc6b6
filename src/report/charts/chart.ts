import type { PlotOptions } from "@observablehq/plot";
import type { Html } from "../html.js";
import type { Key } from "./key.js";

export interface Chart {
  /** What `drawCharts` calls it. */
  name: string;
  title: string;
  caption: string;
  /** What the reader must know of it, beyond the marks of its chapter. */
  marks?: string[];
  /** Takes the page's whole width, and is drawn a second time for phones. */
  wide?: boolean;
  draw: (width: number) => Drawing;
}

export interface Drawing extends PlotOptions {
  height: number;
  key?: Key;
  /** What has to be placed in pixels, once the scales are known. */
  overlay?: (frame: Frame) => Html;
}

export interface Frame {
  x: (value: number) => number;
  y: (value: number) => number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** In pixels. Charts are shown at close to these sizes, so that their text stays readable. */
export const WIDE = 848;
export const NARROW = 400;
