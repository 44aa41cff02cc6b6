// What the words in a list mean: the names of its columns, and the cells that are no tickers.
import { keyOf, looksLikeTicker, roleOf, tickerText } from "../read/cells/header-names.js";
import { isMissing } from "../read/cells/numbers.js";

/** What Markdown leaves around a pasted list: "# My stocks", or a fence of backticks. */
export const MARKUP = /^(?:#\s|```)/;
/** A last row such as "Total" or "Grand Total:" is no holding. */
export const TOTAL = /^(?:(?:Grand )?Totals?|total|TOTAL|Sum|Summe|Gesamt|合计):?$/;

/** One of `words`, alone or among the words that dates' headers use: "start", "Index start date", "valid_from". */
const dateCalled = (words: string): RegExp =>
  new RegExp(
    `^(?:date|day|year|of|valid|effective|eff|member(?:ship)?|mbr|index|idx|opt|scon|gultig|datum|fecha|data|de|d)*(?:${words})` +
      "(?:date|day|dt|time|datetime|year|month|on|at|in|s?datum|日期?|时间|(?:to|from|in)?(?:the)?index)*$",
  );

/** Each pattern sees a header reduced to its letters and digits. */
const PATTERNS = {
  ticker: new RegExp(
    "^(?!index|fund|etf|benchmark|added|removed).*(?:ticker|symbol)|成[分份]券?股?代码|" +
      "^(?:(?:index)?(?:holding|constituent|member|component)|stock|instrument|(?:con)?code|cotic|stkcd|asset)s?(?:list)?$|" +
      "^(?:securities|companies|universe|(?:watch|black|white)?list|portfolio|(?:in|ex)clu(?:de|ded|sions?)|epic)$",
  ),
  date: /^(?:(?:fiscal|f|calendar)?year|fy|quarter|yyyymm|yearmonth|ym|jahr|monat|annee|ano|rok|年份?|年度|asof.*|(?:snapshot|rebalance|rebalancing|score|signal|report|review)date|snapshot)$/,
  /** The day on which a stock joined, or in a file of changes the stocks that did. */
  added: dateCalled(
    "(?:first)?add(?:ed|itions?|s)?(?:tickers?|symbols?)?|inclu(?:ded|sion)|join(?:ed)?|aufnahme|纳入|採用",
  ),
  start: dateCalled(
    "from|start|begin|beg|first|since|in|entry|enter(?:ed)?|von|ab|beginn|debut|entree|desde|inicio|od|开始|起始|開始",
  ),
  /** The last day in. */
  last: dateCalled("to|thru|through|last|ending|bis|hasta|do"),
  /** The first day out, or in a file of changes the stocks that left. */
  removed: dateCalled(
    "(?:remov(?:ed?|als?)|delet(?:ed?|ions?)|drop(?:ped|s)?)(?:tickers?|symbols?)?|(?:first(?:day)?)?out|exit(?:ed)?|left|leave|" +
      "exclu(?:ded|sion)|sortie|剔除|除外",
  ),
  /** Either of those two days. */
  end: dateCalled("end|until|till|stop|ende|fin|fim|结束|截止|終了"),
  score: /score|punkt|puntuacion|pontuacao|punteggio|ocena|得分|评分|分数|スコア|점수/,
  /** What scores are called where nothing is called a score. */
  signal: /^(?:alpha|signal|rating|forecast|prediction|pred|(?:expected|predicted)returns?|conviction|bewertung)$/,
};

export type Name = keyof typeof PATTERNS;

export function isCalled(header: string, ...names: Name[]): boolean {
  const key = keyOf(header);
  return names.some((name) => roleOf(header) === name || PATTERNS[name].test(key));
}

export function isKnownName(header: string): boolean {
  return isCalled(header, ...(Object.keys(PATTERNS) as Name[]));
}

/** CODE, DAY and TO are tickers as well as names, so they alone make no header. */
export function mayBeTicker(header: string): boolean {
  return /^(?!DATE$|ISIN$|YEAR$)[A-Z]{1,4}$|^[A-Z\d]+[.=-][A-Z]{1,3}$/.test(header);
}

/** Whether the header is that of notes, totals or the like, and so no ticker. */
export function isAside(header: string): boolean {
  return (
    ["other", "measure", "currency"].includes(roleOf(header) ?? "") &&
    !mayBeTicker(header) &&
    !isCalled(header, "score")
  );
}

/** Whether the text has the form of a ticker, in capitals or not: "BRK.B", "brk.b", "0700", "VOD LN Equity". */
export function isTickerLike(text: string): boolean {
  return looksLikeTicker(text) || (text === text.toLowerCase() && looksLikeTicker(text.toUpperCase()));
}

/** Whether the cell is digits that may be a ticker, as 7203 and 0700 are, and not a count or a score. */
export function isCode(cell: string): boolean {
  return /^'?\d{4,}(?:\.0)?$/.test(cell);
}

/** The ticker in a cell, or "" for a mark of no value such as "-" or "#N/A". NA and NAN are tickers. */
export function tickerIn(cell: string): string {
  if (/^(?!NULL$|NONE$)[A-Z]+$|^[a-z]{2}$/.test(cell)) return cell;
  // A column of codes with gaps comes out of pandas as 7203.0.
  return isMissing(cell) ? "" : tickerText(cell).replace(/^(\d+)\.0$/, "$1");
}
