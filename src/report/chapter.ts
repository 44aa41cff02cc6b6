import type { Notice } from "../core/notices.js";
import type { Backtest } from "../study/backtest/backtest.js";
import type { Chart } from "./charts/chart.js";
import type { Html } from "./html.js";

/** All that a report says of one result, before it is drawn. */
export interface Chapter {
  /** The dates that it covers. */
  period: string;
  /** What the reader must know of every chart in it, such as "in-sample". */
  marks: string[];
  /** The first is the answer, and opens the chapter. The others follow the `glance`. */
  findings: string[];
  figures: KeyFigure[];
  /** What the figures were measured on. */
  figuresNote?: string;
  /** What the first screen shows: blocks one under another, or with `sideBySide` in the two halves of the page. */
  glance?: Section["blocks"];
  sideBySide?: boolean;
  notices: Notice[];
  sections: Section[];
}

/** What a chapter draws on besides its own result. */
export interface Background {
  /** A portfolio's latest backtest out of sample, and its own id among that backtest's portfolios. */
  test?: { backtest: Backtest; portfolioId: number };
  /** Each ticker's company. */
  companies?: Readonly<Record<string, string>>;
}

export interface KeyFigure {
  label: string;
  value: string;
  note?: string;
}

export interface Section {
  title: string;
  intro?: string;
  blocks: (Chart | Html)[];
}

export function isChart(block: Chart | Html): block is Chart {
  return "draw" in block;
}

/** Adds a mark to the charts among `blocks`. */
export function marked(blocks: Section["blocks"], mark: string): Section["blocks"] {
  return blocks.map((block) => (isChart(block) ? { ...block, marks: [...(block.marks ?? []), mark] } : block));
}

/** The parts that are there. */
export function present<Part>(...parts: (Part | false | null | undefined)[]): Part[] {
  return parts.filter(Boolean) as Part[];
}

export const FROM_TODAYS_PRICES = "redrawn from today's prices, which have changed";
