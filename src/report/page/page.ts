import { createHash } from "node:crypto";
import { together } from "../../core/text.js";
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

/** A chapter on several results, which stands before the first of them. */
export interface Compared {
  items: Stored[];
  chapter: Chapter;
}

/** A chapter under its heading. */
interface Article {
  /** An id, or a word. */
  key: number | string;
  name: string;
  kind: string;
  /** What its link reads. */
  link: string;
  /** It follows the kind: "on dataset “default”". */
  subject: string;
  chapter: Chapter;
}

function articlesOf(parts: readonly Part[], compared: Compared | undefined): Article[] {
  return parts.flatMap(({ item, chapter }): Article[] => {
    const [kind, subject] = [kindOf(item), `on dataset “${item.dataset}”`];
    const own = { key: item.id, name: item.name, kind, link: `${kind} ${item.id}`, subject, chapter };
    return item.id === compared?.items[0].id ? [comparedArticle(compared), own] : [own];
  });
}

function comparedArticle({ items, chapter }: Compared): Article {
  const name = together(items.map((each) => each.name));
  return {
    key: "comparison",
    name,
    kind: "Comparison",
    link: "Comparison",
    subject: `of ${items.length} results`,
    chapter,
  };
}

/** A comparison alone, as part of a page. */
export function renderCompared(compared: Compared): string {
  return article(comparedArticle(compared), false).markup;
}

/** Without a `title`, the first chapter's name heads the page. */
export function renderPage(parts: readonly Part[], title?: string, compared?: Compared): string {
  const articles = articlesOf(parts, compared);
  const [{ name, kind }] = articles;
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${hash}'`;
  const links = articles.map(({ key, link }) => html`<a href="#result-${key}">${link}</a>`);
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
    <title>${title ?? `${name} · coplex ${kind.toLowerCase()} report`}</title>
    <link rel="icon" href="data:,">
    <style>${trusted(STYLE)}</style>
    </head>
    <body>
    <nav><b>coplex</b>${parts.length > 1 && links}</nav>
    <main>${articles.map((each, index) => article(each, index === 0, title))}</main>
    <footer><h3>For the analyst: to reproduce this</h3>${commands}</footer>
    <script>${trusted(SCRIPT)}</script>
    </body>
    </html>
  `.markup;
}

const tags = (marks: readonly string[]): Html[] => marks.map((mark) => html` <span class="mark">${mark}</span>`);

/** The answer comes first: a sentence, the worst warning, the key figures and a chart. */
function article({ key, name, kind, subject, chapter }: Article, first: boolean, title?: string): Html {
  const { period, marks, figures, figuresNote, glance = [], sections } = chapter;
  const [answer, ...findings] = chapter.findings;
  const { above, below } = cautions(chapter.notices, `warnings-${key}`);
  const titled = first && title !== undefined;
  const half = (block: Chart | Html): Html => (isChart(block) ? figure({ ...block, wide: false }, marks) : block);
  return html`<article id="result-${key}">
    <header>${first ? html`<h1>${title ?? name}</h1>` : html`<h2>${name}</h2>`}
    <p>${kind}${titled && ` “${name}”`} ${subject}, ${prose(period)}${tags(marks)}</p></header>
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
