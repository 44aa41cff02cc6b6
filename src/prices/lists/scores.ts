import { type Notice, type Noticed, notice, noticed, prefixed } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import { keyOf } from "../read/cells/header-names.js";
import { isNumber } from "../read/cells/numbers.js";
import { empty, quoted, unreadable } from "../read/refusal.js";
import { displayPath } from "../read/source-reader.js";
import {
  columnsCalled,
  dateColumns,
  holds,
  isCounter,
  noTickerColumn,
  periodColumns,
  tickerColumn,
} from "./columns.js";
import { ListDates } from "./list-dates.js";
import { isAside, isCalled, mayBeTicker, tickerIn } from "./names.js";
import { isNoScore, scoreParser } from "./score-cells.js";
import { type Column, checkWidth, readTable, type Table } from "./table.js";
import type { OwnScore } from "./types.js";

/** Where the scores are. A score's ticker and its date are each in a column of its row, or else in its header. */
interface Layout {
  scores: Column[];
  ticker: Column | "header";
  date?: Column | "header";
  notices: Notice[];
}

const HEAD_IT = 'Head the column of scores "score".';

/**
 * An analyst's own scores, dated or not. docs/lists.md shows the layouts.
 * @example (await readScores("alpha.csv")).scores // [{ ticker: "AAA", score: -0.5, date: "2024-12-31" }]
 */
export function readScores(path: string): Promise<{ scores: OwnScore[] } & Noticed> {
  return readTable(path, (table) => {
    const layout = layoutOf(table);
    const { scores, notices } = scoresOf(table, layout);
    if (scores.length === 0) throw empty("it holds no scores");
    return {
      scores,
      ...noticed([...layout.notices, ...notices].map((each) => prefixed(`${displayPath(path)}: `, each))),
    };
  });
}

function layoutOf(table: Table): Layout {
  const periods = periodColumns(table);
  const ticker = tickerColumn({ ...table, columns: table.columns.filter((column) => !periods.includes(column)) });
  if (periods.length > 0 && !ticker) throw noTickerColumn(table);
  if (periods.length > 0 && ticker) return { scores: periods, ticker, date: "header", notices: [] };
  const named = columnsCalled(table, "score");
  const dated = dateColumns(table, ticker).filter((column) => table.columns.length > 2 || !ticker || column.name);
  const date = dateColumn(
    table,
    dated.filter((column) => !named.includes(column) || isCalled(column.name, "date")),
  );
  const others = table.columns.filter((column) => column !== ticker && column !== date);
  const rest = others.filter((column) => !(column.at === 0 && others.length > 1 && isCounter(column)));
  if (ticker) return { ticker, date, ...scoreColumn(table, rest) };
  const headedByTickers = rest.every(({ name }) => name && (mayBeTicker(name) || !isCalled(name, "score")));
  if (!date || !headedByTickers) throw noTickerColumn(table);
  return { scores: rest.filter(({ name }) => !isAside(name)), ticker: "header", date, notices: [] };
}

/** A column of dates is never passed over: without it, scores would be known before their time. */
function dateColumn(table: Table, dated: Column[]): Column | undefined {
  const named = dated.filter(({ name }) => isCalled(name, "date"));
  const candidates = named.length > 0 ? named : dated;
  if (candidates.length === 0)
    return columnsCalled(table, "date").find(({ name, values }) => !mayBeTicker(name) && values.length > 0);
  const plain = candidates.length === 1 ? candidates : candidates.filter(({ name }) => keyOf(name) === "date");
  if (plain.length === 1) return plain[0];
  throw unreadable(
    "cannot tell which column holds the date on which each score was known",
    'Head that column, and no other, "date".',
    table.header?.line,
  );
}

function scoreColumn({ header, sample }: Table, columns: Column[]): Pick<Layout, "scores" | "notices"> {
  const line = (header ?? sample[0]).line;
  const numeric = columns.filter((column) => holds(column, isNumber));
  const scores = [
    columns.filter(({ name }) => /^scores?$/.test(keyOf(name))),
    numeric.filter(({ name }) => isCalled(name, "score")),
    numeric.filter(({ name }) => isCalled(name, "signal")),
    numeric,
    columns.length === 1 ? columns : [],
  ].find(({ length }) => length > 0);
  if (!scores) throw unreadable("it has no column of scores", "Write ticker,score on each line.", line);
  if (scores.length > 1) {
    const names = header ? `of ${listed(scores.map(({ name }) => quoted(name)))}` : "column";
    throw unreadable(
      `cannot tell which ${names} holds the scores`,
      header ? HEAD_IT : `${HEAD_IT} Quote any decimal comma.`,
      line,
    );
  }
  const [{ name }] = scores;
  if (/^rang|rank/.test(keyOf(name)))
    throw unreadable(
      `${quoted(name)} may be best when lowest, and a score is best when highest`,
      `Make the best the highest. ${HEAD_IT}`,
      line,
    );
  const plain = columns.length === 1 || isCalled(name, "score");
  const text = `The scores were read from ${name ? `column ${quoted(name)}` : "the only column of numbers"}.`;
  return { scores, notices: plain ? [] : [notice("score-column", text, { severity: "info" })] };
}

function scoresOf(table: Table, layout: Layout): { scores: OwnScore[]; notices: Notice[] } {
  const { ticker: tickers, date: dateAt } = layout;
  const dates = new ListDates();
  const parse = scoreParser(table, layout.scores);
  const headers = layout.scores.map(({ name }) => tickerIn(name));
  const scores: OwnScore[] = [];
  const lines: number[] = [];
  for (const row of table.rows()) {
    checkWidth(table, row);
    const { cells, line } = row;
    layout.scores.forEach(({ at, name }, index) => {
      if (isNoScore(cells[at])) return;
      const ticker = tickers === "header" ? headers[index] : tickerIn(cells[tickers.at]);
      if (!ticker) throw unreadable("the score has no ticker", "Give it one, or delete the score.", line);
      const score = parse(cells[at], line);
      const date = dateAt === "header" ? name : dateAt && cells[dateAt.at];
      if (date !== undefined) dates.add(date, line);
      scores.push(date === undefined ? { ticker, score } : { ticker, score, date });
      lines.push(line);
    });
  }
  const { days, notices } = dates.resolve();
  for (const score of scores) if (score.date) score.date = days.get(score.date);
  return { scores: withoutRepeats(scores, lines), notices };
}

function withoutRepeats(scores: OwnScore[], lines: number[]): OwnScore[] {
  const seen = new Map<string | undefined, Map<string, number>>();
  return scores.filter(({ ticker, score, date }, at) => {
    if (!seen.has(date)) seen.set(date, new Map());
    const ofDate = seen.get(date) as Map<string, number>;
    const first = ofDate.get(ticker);
    if (first === undefined) return ofDate.set(ticker, at);
    if (scores[first].score === score) return false;
    const cause = `${ticker} has two scores${date ? ` on ${date}` : ""}, ${score} here and ${scores[first].score} on line ${lines[first]}`;
    throw unreadable(cause, "Keep one of them.", lines[at]);
  });
}
