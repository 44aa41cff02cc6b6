import { createHash } from "node:crypto";
import { VERSION } from "../../core/version.js";
import type { Stored } from "../../store/types.js";
import { type Chapter, isChart, type KeyFigure, type Section } from "../chapter.js";
import { type Chart, NARROW, WIDE } from "../charts/chart.js";
import { inlineSvg } from "../charts/svg.js";
import { type Html, html, prose, trusted } from "../html.js";
import { commandFor } from "../reproduce.js";
import { cautions } from "./cautions.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

export interface Part {
  item: Stored;
  chapter: Chapter;
}

const kindOf = ({ kind }: Stored): string => kind[0].toUpperCase() + kind.slice(1);

/** Without a `title`, the first result's name heads the page. */
export function renderPage(parts: readonly Part[], title?: string): string {
  const [{ item }] = parts;
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${hash}'`;
  const links = parts.map(({ item }) => html`<a href="#result-${item.id}">${kindOf(item)} ${item.id}</a>`);
  const commands = parts.map(
    ({ item }) =>
      html`<p class="note">${kindOf(item)} ${item.id}, made on ${item.createdAt.slice(0, 10)} by coplex ${item.version}:</p>
        <pre>${prose(commandFor(item))}</pre>`,
  );
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="generator" content="coplex ${VERSION}">
    <title>${title ?? `${item.name} · coplex ${item.kind} report`}</title>
    <link rel="icon" href="data:,">
    <style>${trusted(STYLE)}</style>
    </head>
    <body>
    <nav><b>coplex</b>${parts.length > 1 && links}</nav>
    <main>${parts.map((part, index) => article(part, index === 0, title))}</main>
    <footer><h3>For the analyst: to reproduce this</h3>${commands}</footer>
    <script>${trusted(SCRIPT)}</script>
    </body>
    </html>
  `.markup;
}

const tags = (marks: readonly string[]): Html[] => marks.map((mark) => html` <span class="mark">${mark}</span>`);

/** The answer comes first: a sentence, the worst warning, the key figures and a chart. */
function article({ item, chapter }: Part, first: boolean, title?: string): Html {
  const { period, marks, figures, figuresNote, glance = [], sections } = chapter;
  const [answer, ...findings] = chapter.findings;
  const { above, below } = cautions(chapter.notices, `warnings-${item.id}`);
  const titled = first && title !== undefined;
  const half = (block: Chart | Html): Html => (isChart(block) ? figure({ ...block, wide: false }, marks) : block);
  return html`<article id="result-${item.id}">
    <header>${first ? html`<h1>${title ?? item.name}</h1>` : html`<h2>${item.name}</h2>`}
    <p>${kindOf(item)}${titled && ` “${item.name}”`} on dataset “${item.dataset}”, ${prose(period)}${tags(marks)}</p></header>
    <div class="findings answer"><p>${prose(answer)}</p></div>
    ${above}
    ${figures.length > 0 && html`<dl class="figures">${figures.map(keyFigure)}</dl>`}
    ${figuresNote && html`<p class="note basis">${prose(figuresNote)}</p>`}
    <div class="glance">${chapter.sideBySide ? html`<div class="pair">${glance.map(half)}</div>` : arrange(glance, marks)}</div>
    <div class="findings">${findings.map((finding) => html`<p>${prose(finding)}</p>`)}</div>
    ${below}
    ${sections.map((each) => section(each, marks))}
    </article>`;
}

function keyFigure({ label, value, note }: KeyFigure): Html {
  return html`<div><dt>${label}</dt><dd class="value">${value}</dd><dd>${note}</dd></div>`;
}

/** Marks stand on each chart, and on the title where there is none, so that a cutting still carries them. */
function section({ title, intro, blocks }: Section, marks: readonly string[]): Html {
  return html`<section><h3>${title}${!blocks.some(isChart) && tags(marks)}</h3>
    ${intro && html`<p class="intro">${prose(intro)}</p>`}
    ${arrange(blocks, marks)}</section>`;
}

/** Narrow charts stand two to a row. */
function arrange([first, ...rest]: Section["blocks"], marks: readonly string[]): Html[] {
  if (!first) return [];
  if (!isChart(first)) return [first, ...arrange(rest, marks)];
  if (first.wide) return [figure(first, marks), ...arrange(rest, marks)];
  const second = rest[0] && isChart(rest[0]) && !rest[0].wide && figure(rest[0], marks);
  return [
    html`<div class="pair">${figure(first, marks)}${second}</div>`,
    ...arrange(rest.slice(second ? 1 : 0), marks),
  ];
}

export function figure(chart: Chart, marks: readonly string[]): Html {
  const pictures = chart.wide
    ? html`<div class="large">${inlineSvg(chart, WIDE)}</div><div class="small">${inlineSvg(chart, NARROW)}</div>`
    : inlineSvg(chart, NARROW);
  return html`<figure data-chart="${chart.name}">
    <h4>${chart.title}${tags([...marks, ...(chart.marks ?? [])])}</h4>${pictures}
    <figcaption>${chart.caption}</figcaption></figure>`;
}
