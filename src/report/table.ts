import { fixed, grouped, percent } from "../core/text.js";
import { type Content, type Html, html, prose } from "./html.js";

export interface Column<Row> {
  label: Content;
  cell: (row: Row, index: number) => Html;
  numeric?: boolean;
}

type Figure = number | null | undefined;

export function decimals(digits: number): (value: Figure) => string {
  return (value) => fixed(value, digits);
}

export function percentage(digits: number = 1): (value: Figure) => string {
  return (value) => percent(value, digits);
}

/** The column that names each row. */
export function nameColumn<Row>(label: string, name: (row: Row, index: number) => Content): Column<Row> {
  return { label, cell: (row, index) => html`<th scope="row"><span>${name(row, index)}</span></th>` };
}

export function textColumn<Row>(label: string, text: (row: Row) => string): Column<Row> {
  return { label, cell: (row) => html`<td class="text">${prose(text(row))}</td>` };
}

/** For dates and other short text, which is never wrapped. */
export function shortColumn<Row>(label: string, text: (row: Row) => string): Column<Row> {
  return { label, cell: (row) => html`<td>${text(row)}</td>`, numeric: true };
}

/** Its cells keep their unrounded values, to sort by. `tint` gives the value that is coloured most strongly. */
export function numberColumn<Row>(
  label: Content,
  value: (row: Row) => Figure,
  format: (value: Figure, row: Row) => string,
  tint?: number,
): Column<Row> {
  const cell = (row: Row): Html => {
    const figure = value(row);
    if (typeof figure !== "number") return html`<td>${format(figure, row)}</td>`;
    const strength = tint && (0.42 * Math.min(Math.abs(figure) / tint, 1)).toFixed(2);
    const style = strength && html` style="background:rgb(var(--${figure < 0 ? "loss" : "gain"})/${strength})"`;
    return html`<td data-value="${figure}"${style || ""}>${format(figure, row)}</td>`;
  };
  return { label, cell, numeric: true };
}

/** Beyond this many rows, a table scrolls on a screen. It is always printed in full. */
const LONG = 30;

export interface TableOptions {
  sortable?: boolean;
  /** On a phone, each row's name stands above its figures, so that all the columns fit. */
  stacked?: boolean;
  /** The last column is running text. On a phone it stands under the rest of its row. */
  explained?: boolean;
}

export function table<Row>(
  name: string,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  { sortable = false, stacked = false, explained = false }: TableOptions = {},
): Html {
  const head = columns.map(
    ({ label, numeric }) => html`<th scope="col"${numeric && html` class="number"`}>${label}</th>`,
  );
  const body = rows.map((row, index) => html`<tr>${columns.map(({ cell }) => cell(row, index))}</tr>\n`);
  return html`<div class="table${rows.length > LONG && " long"}${stacked && " stacked"}${explained && " explained"}" tabindex="0" role="group" aria-label="${name}">
    <table data-table="${name}"${sortable && html` data-sortable`}>
    <thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>
${rows.length > LONG && html`<p class="note hint">Scroll the table for all ${grouped(rows.length)} rows.</p>`}`;
}

/** Folded away until it is asked for. */
export function folded(summary: string, content: Content): Html {
  return html`<details><summary>${summary}</summary>${content}</details>`;
}

export function note(text: Content): Html {
  return html`<p class="note">${text}</p>`;
}

/** Running text, as a section's block. */
export function paragraphs(...texts: string[]): Html {
  return html`<div class="method">${texts.map((text) => html`<p>${prose(text)}</p>`)}</div>`;
}
