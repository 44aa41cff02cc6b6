import { NARROW, WIDE } from "../charts/chart.js";
import { colourVariables } from "../charts/colours.js";

export const THEMES = `
:root { ${colourVariables("light")} --wash: #f5f7f9; --caution: #fdf5e4; --caution-ink: #7a4b00; --gain: 0 114 178; --loss: 213 94 0; }
@media screen and (prefers-color-scheme: dark) {
  :root { ${colourVariables("dark")} --wash: #1c2229; --caution: #2b2415; --caution-ink: #efc671; --gain: 86 180 233; --loss: 240 128 60; color-scheme: dark; }
}`;

const TEXT = `
* { box-sizing: border-box; }
body { max-width: ${WIDE + 48}px; margin: 0 auto; padding: 18px 24px 64px; background: var(--paper); color: var(--ink);
  font: 16px/1.55 -apple-system, "Segoe UI", Lato, Helvetica, Arial, sans-serif; overflow-wrap: break-word; -webkit-text-size-adjust: 100%; }
a { color: var(--blue); text-decoration: none; }
a:hover { text-decoration: underline; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; font-size: 14px; }
nav b { margin-right: auto; color: var(--blue); letter-spacing: .04em; }
h1, h2 { margin: 10px 0 2px; font-size: 30px; line-height: 1.15; letter-spacing: -.015em; }
h3 { margin: 0 0 8px; font-size: 21px; line-height: 1.3; }
h4 { margin: 22px 0 8px; font-size: 15px; }
p { margin: 0 0 10px; }
article + article, footer { margin-top: 64px; border-top: 2px solid var(--ink); }
h2 { margin-top: 28px; }
header p { margin-bottom: 10px; color: var(--muted); font-size: 14px; }
.word { white-space: nowrap; }
.findings, .method { max-width: 54em; font-size: 15px; }
.findings p, .method p { margin-bottom: 7px; }
.answer { font-size: 16px; line-height: 1.45; }
.glance { margin-bottom: 18px; }
.intro, .note, figcaption { max-width: 56em; color: var(--muted); font-size: 14px; }
.note { margin: 16px 0 6px; }
.mark { display: inline-block; margin-left: 4px; padding: 0 8px; border-radius: 9px; background: var(--caution); color: var(--caution-ink);
  font-size: 12px; font-weight: 400; line-height: 19px; vertical-align: 1px; }
.warnings { margin: 16px 0; padding: 10px 14px; border-left: 3px solid var(--orange); background: var(--caution); font-size: 14px; line-height: 1.45; }
.warnings.worst { margin: 10px 0; padding-block: 5px; }
.warnings b, .warnings a { color: var(--caution-ink); }
.warnings a { text-decoration: underline; white-space: nowrap; }
.warnings ul, .notes ul { margin: 0; padding-left: 18px; }
.warnings li, .notes li { margin-top: 4px; }
.notes { color: var(--muted); font-size: 14px; }
.note.basis { margin: 4px 0 0; font-size: 13px; }
.held ul { display: flex; flex-wrap: wrap; gap: 0 14px; margin: 0; padding: 0; list-style: none; color: var(--muted); font-size: 14px; }
.held li { max-width: 100%; }
.held b { color: var(--ink); font-weight: 400; }
.glance h4 { margin: 12px 0 4px; }
.glance .held h4 { margin: 0; }
.figures { display: grid; grid-template-columns: repeat(4, minmax(0, 1fr)); gap: 0 24px; margin: 14px 0 0; color: var(--muted); font-size: 13px; line-height: 1.35; }
.figures div { display: grid; grid-row: span 3; grid-template-rows: subgrid; grid-template-columns: 100%; padding-top: 6px; border-top: 1px solid var(--rule); }
.figures dd { margin: 0; }
.figures .value { color: var(--ink); font-size: 26px; font-weight: 600; line-height: 1.2; }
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
/* Without a box of its own, the section lets the chosen cell follow the reader to any map of the chapter. */
section:has(> .cells) { display: contents; }
section:has(> .cells) > h3 { margin-top: 44px; }
.cells.following { position: sticky; top: 0; bottom: 0; z-index: 2; max-height: 38vh; overflow: auto; box-shadow: 0 0 14px 10px var(--paper); }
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
tbody th > span { display: block; width: max-content; max-width: min(16em, 42vw); }
thead th { position: sticky; top: 0; z-index: 1; max-width: 14em; border-color: var(--crowd); background: var(--paper); color: var(--muted); font-size: 13px; font-weight: 400; vertical-align: bottom; }
thead th:first-child { z-index: 2; }
td, th.number { text-align: right; }
td { white-space: nowrap; }
td.text { min-width: 11em; text-align: left; white-space: normal; overflow-wrap: anywhere; }
td:not(.text) + td.text, th.number + th:not(.number) { padding-left: 28px; }
.explained td.text:last-child { width: 62%; min-width: 20em; }
tbody th small { display: block; color: var(--muted); font-size: 12px; font-weight: 400; }
.runs table { width: auto; min-width: ${(100 * NARROW) / WIDE}%; }
.runs tbody th { width: 180px; font-weight: 400; }
.runs td { width: 130px; }
.pair .runs table { width: 100%; }
[data-table="months"] :is(td, .number) { width: 8%; padding-inline: 6px; font-size: 13px; }
:is([data-table="holdings"], [data-table="companies"]) td.text { min-width: 8em; }
.verdict { width: 27%; white-space: normal; }
.verdict b { display: block; font-weight: 600; }
.verdict span { white-space: nowrap; }
.verdict span + span { margin-left: 6px; color: var(--muted); font-size: 13px; }
.verdict.unclear b { font-weight: 400; }
.verdict.win { background: rgb(var(--gain) / .12); }
.verdict.loss { background: rgb(var(--loss) / .14); }
.brief .table { margin: 0; }
.brief table { font-size: 13px; line-height: 17px; }
.brief :is(th, td) { padding-block: 1px; }
.brief thead th { white-space: nowrap; }
.brief tbody th > span { max-width: 9em; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.brief .name { width: 100%; max-width: 0; overflow: hidden; color: var(--muted); text-align: left; text-overflow: ellipsis; }
.brief :is(th, td):last-child { padding-right: 0; }
.brief .note { margin: 4px 0 0; font-size: 13px; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid var(--blue); }
[aria-sort] button { color: var(--ink); }
[aria-sort="ascending"] button::after { content: "\\a0↑"; }
[aria-sort="descending"] button::after { content: "\\a0↓"; }`;

const PHONE = `
@media screen and (max-width: 760px) {
  body { max-width: 520px; padding: 20px 16px 48px; }
  h1, h2 { font-size: 24px; }
  .answer { font-size: 15px; }
  .warnings { font-size: 13px; }
  .figures .value { font-size: 18px; }
  .figures { gap: 0 4px; font-size: 11px; }
  .note.basis, header p { font-size: 12px; }
  .pair { display: block; }
  .large { display: none; }
  .small { display: block; }
  th, td { padding-inline: 6px; }
  table { font-size: 13px; }
  thead th { font-size: 12px; }
  .runs table { width: 100%; }
  .runs :is(tbody th, td) { width: auto; }
  .stacked tr, [data-table="months"] tr { display: flex; flex-wrap: wrap; border-bottom: 1px solid var(--rule); }
  :is(.stacked, [data-table="months"]) :is(table, thead, tbody), [data-table="months"] { display: block; }
  :is(.stacked, [data-table="months"]) tr > * { position: static; border: 0; }
  .stacked small { display: inline; white-space: normal; }
  :is(.runs .stacked, [data-table="months"]) thead th:first-child { display: none; }
  .stacked thead th:first-child { flex: 0 0 100%; max-width: none; padding-bottom: 0; }
  :is(.stacked, [data-table="months"]) tbody th { flex: 0 0 100%; padding-block: 6px 0; font-weight: 600; }
  .table.stacked:not(.long) { overflow: visible; }
  .stacked thead { position: sticky; top: 0; background: var(--paper); }
  .stacked tbody th > span { width: auto; max-width: none; }
  .stacked :is(td, th.number) { flex: 1 1 0; min-width: 0; max-width: none; padding: 3px 2px 5px; font-size: 12px; white-space: normal; overflow-wrap: anywhere; }
  .stacked th.number { align-self: end; font-size: 11px; hyphens: auto; }
  .verdict span { display: block; }
  .verdict span + span { margin: 0; font-size: 11px; }
  [data-table="months"] :is(td, .number) { flex: 0 0 calc(100% / 6); padding: 3px 5px; font-size: 12px; }
  [data-table="drawdowns"] :is(th, td) { padding-inline: 0 5px; font-size: 12px; }
  [data-table="drawdowns"] tr > :last-child { display: none; }
  [data-table="holdings"] tbody th > span { max-width: 22vw; }
  tbody th small { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  [data-table="holdings"] td.text { white-space: nowrap; }
  .explained :is(table, thead, tbody) { display: block; }
  .explained tr { display: flex; flex-wrap: wrap; align-items: baseline; padding: 5px 0; border-bottom: 1px solid var(--rule); }
  .explained table tr > * { position: static; flex: 0 0 5.4em; padding: 0; border: 0; font-size: 13px; }
  .explained table tr > :first-child { flex: 1 1 0; min-width: 0; max-width: none; }
  .explained tbody th > span { width: auto; }
  .explained thead th:last-child { display: none; }
  .explained table td.text:last-child { flex: 0 0 100%; min-width: 0; padding: 0; color: var(--muted); }
}`;

const PRINT = `
@page { margin: 14mm 14mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); color: #596573; font: 8pt Helvetica, Arial, sans-serif; } }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  nav a, .hint, .tooltip, details:not([open]) { display: none; }
  h1, h2 { margin-top: 6px; font-size: 20pt; }
  h3, h4, .intro, footer .note { break-after: avoid; }
  figure, .pair, .cells, .intro, tr, pre, .figures, .warnings, .table:has([data-table="drawdowns"], [data-table="trailing"], [data-table="differences"], [data-table="months"]), .held { break-inside: avoid; }
  article + article { margin: 0; border: 0; break-before: page; }
  section, footer { margin-top: 28px; }
  .findings, .method { font-size: 9.5pt; }
  .answer { font-size: 11pt; }
  .brief table, .held ul, .note.basis, .verdict span + span { font-size: 8.5pt; }
  .runs tbody th { width: 150px; }
  .intro, .note, figcaption, .warnings, table { font-size: 9pt; }
  .table, .table.long, .cells.following { position: static; max-height: none; overflow: visible; box-shadow: none; }
  .table, .table.long { border: 0; background: none; }
  th, td { padding: 3px 6px; }
  thead th, th:first-child { position: static; }
  th button { display: contents; }
  td.text, [data-table="holdings"] td.text { min-width: 0; }
}`;

export const STYLE: string = [THEMES, TEXT, CHARTS, TABLES, PHONE, PRINT].join("");
