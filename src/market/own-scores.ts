import { checkDate, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { fileOption, ORIGIN } from "../core/option-types.js";
import { inGroup } from "../core/options.js";
import { counted } from "../core/text.js";
import type { OwnScore } from "../prices/lists/types.js";

/** An analyst's own scores: by ticker, or as rows that may have dates. */
export type OwnScores = Readonly<Record<string, number>> | readonly OwnScore[];

export const OWN_SCORE_OPTIONS = inGroup("Market graph", {
  scores: fileOption<OwnScores>({
    help: "your own scores in place of [[score]]: ticker,score or date,ticker,score, or a column for each ticker",
    async read(path: string): Promise<{ value: OwnScores; notices: Notice[] }> {
      const { scores, notices } = await (await import("../prices/lists/scores.js")).readScores(path);
      return { value: scores, notices };
    },
    check: checkScores,
  }),
  scoresFile: ORIGIN,
});

export function scoreRows(scores: OwnScores): readonly OwnScore[] {
  return Array.isArray(scores) ? scores : Object.entries(scores).map(([ticker, score]) => ({ ticker, score }));
}

function checkScores(scores: OwnScores): void {
  const rows = typeof scores === "object" && scores !== null ? scoreRows(scores) : undefined;
  const sound = (row: OwnScore): boolean =>
    typeof row?.ticker === "string" &&
    Number.isFinite(row.score) &&
    (row.date === undefined) === (rows?.[0].date === undefined);
  if (!rows?.every(sound)) {
    throw new InputError(
      "[[scores]] is not a table of scores.",
      "Give a number for each ticker, or { ticker, score, date } as readScores does, with a date on every row or on none.",
      "invalid-option",
    );
  }
  for (const date of new Set(rows.map((row) => row.date))) checkDate("In [[scores]],", date);
}

export function areDated(scores: OwnScores): boolean {
  return scoreRows(scores)[0]?.date !== undefined;
}

/** Each stock's latest score on or before a day. */
export function scoresOn(scores: OwnScores, date: IsoDate): OwnScore[] {
  const latest = new Map<string, OwnScore>();
  for (const row of scoreRows(scores)) {
    const known = row.date ?? "";
    if (known <= date && known >= (latest.get(row.ticker)?.date ?? "")) latest.set(row.ticker, row);
  }
  return [...latest.values()];
}

/** The scores that picks on `dates` use. A result records only these, since a file may hold millions. */
export function scoresUsedOn(scores: OwnScores, dates: readonly IsoDate[]): OwnScores {
  return areDated(scores) ? [...new Set(dates.flatMap((date) => scoresOn(scores, date)))] : scores;
}

/** Warns of scores that the analyst may think are used: dated after the pick's last price, but not after `asked`. */
export function laterScoreNotices(scores: OwnScores, last: IsoDate, asked: IsoDate | undefined): Notice[] {
  const later = scoreRows(scores).filter(({ date = last }) => date > last && date <= (asked ?? date));
  if (later.length === 0) return [];
  const text = `${counted(later.length, "score is", "scores are")} dated after the window's last price, on ${last}, and cannot be used. Date them ${last} or earlier if they were known then.`;
  return [notice("later-scores", text, { tickers: [...new Set(later.map(({ ticker }) => ticker))], dates: [last] })];
}
