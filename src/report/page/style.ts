import { NARROW, WIDE } from "../charts/chart.js";
import { colourVariables } from "../charts/colours.js";

const THEMES = `
:root { ${colourVariables("light")} --wash: #f5f7f9; --caution: #fdf5e4; --caution-ink: #7a4b00; --gain: 0 114 178; --loss: 213 94 0; }
@media screen and (prefers-color-scheme: dark) {
  :root { ${colourVariables("dark")} --wash: #1c2229; --caution: #2b2415; --caution-ink: #efc671; --gain: 86 180 233; --loss: 240 128 60; color-scheme: dark; }
}`;

const TEXT = `
* { box-sizing: border-box; }
body { max-width: ${WIDE + 48}px; margin: 0 auto; padding: 28px 24px 64px; background: var(--paper); color: var(--ink);
  font: 16px/1.55 -apple-system, "Segoe UI", Lato, Helvetica, Arial, sans-serif; overflow-wrap: break-word; -webkit-text-size-adjust: 100%; }
a { color: var(--blue); text-decoration: none; }
a:hover { text-decoration: underline; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; font-size: 14px; }
nav b { margin-right: auto; color: var(--blue); letter-spacing: .04em; }
h1, h2 { margin: 36px 0 4px; font-size: 34px; line-height: 1.15; letter-spacing: -.015em; }
h3 { margin: 0 0 8px; font-size: 21px; line-height: 1.3; }
h4 { margin: 22px 0 8px; font-size: 15px; }
p { margin: 0 0 10px; }
article + article, footer { margin-top: 64px; border-top: 2px solid var(--ink); }
header p { margin-bottom: 24px; color: var(--muted); }
.word { white-space: nowrap; }
.findings { max-width: 46em; font-size: 17px; }
.intro, .note, figcaption { max-width: 56em; color: var(--muted); font-size: 14px; }
.note { margin: 16px 0 6px; }
.mark { display: inline-block; margin-left: 4px; padding: 0 8px; border-radius: 9px; background: var(--caution); color: var(--caution-ink);
  font-size: 12px; font-weight: 400; line-height: 19px; vertical-align: 1px; }
.warnings { margin: 22px 0; padding: 12px 18px; border-left: 3px solid var(--orange); background: var(--caution); font-size: 14px; }
.warnings h3 { margin: 0; color: var(--caution-ink); font-size: 14px; }
.warnings ul { margin: 0; padding-left: 18px; }
.warnings li { margin-top: 4px; }
.figures { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 16px 24px; margin: 30px 0 0; color: var(--muted); font-size: 13px; }
.figures div { padding-top: 8px; border-top: 1px solid var(--rule); }
.figures dd { margin: 0; }
.figures .value { color: var(--ink); font-size: 28px; font-weight: 600; line-height: 1.25; }
section { margin-top: 52px; }
footer { padding-top: 28px; }
pre, code { font: 13px/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
pre { margin: 0; padding: 10px 14px; border-radius: 4px; background: var(--wash); white-space: pre-wrap; overflow-wrap: anywhere; user-select: all; }
details { margin-top: 14px; }
summary { color: var(--blue); font-size: 14px; cursor: pointer; }`;

const CHARTS = `
figure { margin: 0; padding-bottom: 12px; }
.pair { display: grid; grid-template-columns: repeat(2, ${(100 * NARROW) / WIDE}%); justify-content: space-between; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { margin-top: 6px; }
.small { display: none; }
.readings line:hover { stroke-opacity: .1; }
svg a:hover rect, svg a.chosen rect { stroke: var(--ink); stroke-width: 1.5; }
.tooltip { position: fixed; z-index: 3; width: max-content; max-width: 320px; padding: 6px 10px; border-radius: 4px; background: var(--ink); color: var(--paper);
  font-size: 13px; line-height: 1.4; white-space: pre-line; pointer-events: none; }
.cells { margin-top: 18px; padding: 14px 18px 6px; border: 1px solid var(--rule); border-radius: 4px; background: var(--wash); color: var(--muted); font-size: 14px; }
.cells.following { position: sticky; bottom: 0; max-height: 38vh; overflow: auto; box-shadow: 0 0 14px 10px var(--paper); }
.cell { display: none; scroll-margin-top: 40vh; }
.cell.chosen, .cells:not(.scripted) .cell:target { display: block; }
.cells:not(.scripted):has(:target) .cell:not(:target) { display: none; }
.cell h4 { margin: 0 0 2px; color: var(--ink); }
.cell ul { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 0 0 10px; padding: 0; list-style: none; }
.cell li { min-width: 3.6em; }
.cell b { color: var(--ink); font-weight: 600; }`;

const TABLES = `
.table { margin-top: 12px; overflow-x: auto;
  background: linear-gradient(to left, var(--paper) 40%, transparent) right / 40px 100% no-repeat local,
    linear-gradient(to left, var(--crowd), transparent) right / 10px 100% no-repeat; }
.table.long { max-height: 640px; border-bottom: 1px solid var(--crowd); }
table { width: 100%; border-spacing: 0; font-size: 14px; line-height: 1.4; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th:first-child { position: sticky; left: 0; padding-left: 0; background: var(--paper); }
tbody th { width: 1%; font-weight: 600; }
tbody th span { display: block; width: max-content; max-width: min(16em, 42vw); }
thead th { position: sticky; top: 0; z-index: 1; max-width: 14em; border-color: var(--crowd); background: var(--paper); color: var(--muted); font-size: 13px; font-weight: 400; vertical-align: bottom; }
thead th:first-child { z-index: 2; }
td, th.number { text-align: right; }
td { white-space: nowrap; }
td.text { min-width: 11em; text-align: left; white-space: normal; overflow-wrap: anywhere; }
td:not(.text) + td.text, th.number + th:not(.number) { padding-left: 28px; }
[data-table="why not"] td.text, [data-table="picks"] td.text { width: 70%; min-width: 20em; }
[data-table="metrics"] tbody th { font-weight: 400; }
:is([data-table="metrics"], [data-table="years"]) tbody th { width: 180px; }
[data-table="months"] :is(td, .number) { width: 8%; padding-inline: 6px; font-size: 13px; }
[data-table="metrics"], [data-table="years"] { width: auto; min-width: ${(100 * NARROW) / WIDE}%; }
:is([data-table="metrics"], [data-table="years"]) td { width: 130px; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid var(--blue); }
[aria-sort] button { color: var(--ink); }
[aria-sort="ascending"] button::after { content: "\\a0↑"; }
[aria-sort="descending"] button::after { content: "\\a0↓"; }`;

const PHONE = `
@media screen and (max-width: 760px) {
  body { max-width: 520px; padding: 20px 16px 48px; }
  h1, h2 { font-size: 27px; }
  .findings { font-size: 16px; }
  .figures { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .pair { display: block; }
  .large { display: none; }
  .small { display: block; }
  th, td { padding-inline: 7px; }
  [data-table="holdings"] td.text { white-space: nowrap; }
  [data-table="why not"] thead { display: none; }
  [data-table="why not"] tr { display: flex; flex-wrap: wrap; padding: 8px 0; border-bottom: 1px solid var(--rule); }
  [data-table="why not"] tbody tr > * { width: auto; padding: 0 14px 0 0; border: 0; }
  [data-table="why not"] td:nth-child(2)::before { content: "rank "; }
  [data-table="why not"] td:nth-child(3)::before { content: "score "; }
  [data-table="why not"] td.text:last-child { width: 100%; min-width: 0; padding: 0; color: var(--muted); }
}`;

const PRINT = `
@page { margin: 16mm 14mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  nav a, .hint, .tooltip, details:not([open]) { display: none; }
  h1, h2 { margin-top: 12px; font-size: 22pt; }
  h3, h4, .intro, footer .note { break-after: avoid; }
  figure, .pair, tr, pre, .figures, .warnings, [data-table="metrics"] { break-inside: avoid; }
  article + article { margin: 0; border: 0; break-before: page; }
  section, footer { margin-top: 28px; }
  .findings { font-size: 11pt; }
  .intro, .note, figcaption, .warnings, table { font-size: 9pt; }
  .table, .table.long, .cells.following { position: static; max-height: none; overflow: visible; box-shadow: none; }
  .table, .table.long { border: 0; background: none; }
  th, td { padding: 3px 6px; }
  thead th, th:first-child { position: static; }
  th button { display: contents; }
  td.text { min-width: 0; }
}`;

export const STYLE: string = [THEMES, TEXT, CHARTS, TABLES, PHONE, PRINT].join("");
