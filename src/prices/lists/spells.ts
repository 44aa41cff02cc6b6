// Membership as a row for each stretch: a ticker, its start and its end.
import { dayNumber, type IsoDate, isoDate, isWeekend } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { counted, listed } from "../../core/text.js";
import { isMissing } from "../read/cells/numbers.js";
import { unreadable } from "../read/refusal.js";
import { ListDates } from "./list-dates.js";
import { isCalled, tickerIn } from "./names.js";
import { type Column, checkWidth, type Table } from "./table.js";
import type { Membership, Spell } from "./types.js";

/** "present", and the dates that databases write for "always": 0001-01-01, 2099-12-31, 31/12/9999 and its Excel serial. */
const OPEN =
  /^(?:present|current|now|today|ongoing|active|open|heute|至今|0+|2958465)$|^(?:0001|2099|2[1-9]\d\d|9999)(?:[-/.]\d\d?[-/.]|\d{4}$)|\D(?:2099|2[1-9]\d\d|9999)$/i;
/** Marks of no value that do not say that a spell goes on: "#VALUE!", "delisted". */
const NOT_OPEN = /^#(?!N\/A)|delisted|closed|halted|suspended/i;
/** The handovers from one stock to another settle what an end is, whatever its header, once one kind leads this far. */
const CLEAR_LEAD = { times: 3, least: 5 };

export interface SpellColumns {
  ticker: Column;
  from?: Column;
  to?: Column;
}

export function readSpells(table: Table, columns: SpellColumns): Membership {
  const dates = new ListDates();
  const written = Array.from(table.rows(), (row) => {
    checkWidth(table, row);
    const ticker = tickerIn(row.cells[columns.ticker.at]);
    if (!ticker) throw unreadable("the row has no ticker", "Give it one, or delete the row.", row.line);
    const [from, to] = [columns.from, columns.to].map((column) => {
      const cell = column ? row.cells[column.at] : "";
      if (OPEN.test(cell) || (isMissing(cell) && !NOT_OPEN.test(cell))) return "";
      dates.add(cell, row.line);
      return cell;
    });
    return { ticker, from, to, line: row.line };
  });
  const { days, notices } = dates.resolve();
  const spells = written.map(({ ticker, line, ...cells }): Spell => {
    const [from, to] = [days.get(cells.from), days.get(cells.to)];
    if (from && to && to < from)
      throw unreadable(`${ticker} ends on ${to}, before it starts on ${from}`, "Correct one of the two dates.", line);
    return { ticker, ...(from && { from }), ...(to && { to }) };
  });
  const opened = openAtFileEnd(spells);
  const included = withLastDays(opened.members, columns.to?.name ?? "");
  return { members: included.members, notices: [...notices, ...opened.notices, ...included.notices] };
}

/** A list in which every spell has an end, as in qlib's, gives its present members the day on which it was made. */
function openAtFileEnd(spells: Spell[]): Membership {
  const last = spells.reduce((latest, { to = "" }) => (to > latest ? to : latest), "");
  const current = spells.filter(({ to }) => to === last);
  if (current.length < 2 || spells.some(({ to }) => !to)) return { members: spells, notices: [] };
  const text = `The list stops on ${last}. Its ${counted(current.length, "member")} of that day are taken to stay.`;
  return {
    members: spells.map(({ to, ...open }) => (to === last ? open : { ...open, to })),
    notices: [notice("members-end", text, { severity: "info", dates: [last] })],
  };
}

/**
 * An end is the last day in, or the first day out. An index replaces one stock by another, so the first day out is
 * another stock's start, and the last day in is the trading day before one.
 */
function withLastDays(spells: Spell[], header: string): Membership {
  const starts = new Map<IsoDate | undefined, number>();
  for (const { from } of spells) starts.set(from, (starts.get(from) ?? 0) + 1);
  const ended = spells.flatMap(({ from, to }) => (to ? [{ from, to }] : []));
  if (ended.length === 0) return { members: spells, notices: [] };
  const sameDay = ended.filter(({ from, to }) => from !== to && starts.has(to)).length;
  const dayBefore = ended.filter(({ to }) => starts.has(shifted(to, 1)) || starts.has(nextWeekday(to))).length;
  const shown = sameDay === dayBefore ? undefined : sameDay > dayBefore;
  const headed = isCalled(header, "removed") ? true : isCalled(header, "last") ? false : undefined;
  const clear =
    Math.max(sameDay, dayBefore) >= Math.max(CLEAR_LEAD.least, CLEAR_LEAD.times * Math.min(sameDay, dayBefore));
  const firstDayOut = (clear ? shown : (headed ?? shown)) ?? false;

  const notices: Notice[] = [];
  if (firstDayOut !== headed) {
    const reading = firstDayOut ? "the first day out" : "the last day in";
    const evidence = firstDayOut
      ? `${sameDay} of ${ended.length} fall on`
      : `${dayBefore} of ${ended.length} fall just before`;
    const text =
      shown === undefined
        ? `Each end date was read as ${reading}. If it is the first day out, head its column "removed".`
        : `Each end date was read as ${reading}, because ${evidence} another stock's start.`;
    notices.push(notice("members-end-dates", text, { severity: "info" }));
  }
  if (!firstDayOut) return { members: spells, notices };
  const tickers = spells.filter(({ from, to }) => to && from === to).map(({ ticker }) => ticker);
  if (tickers.length > 0) {
    const text = `Rows that start and end on one day make no member: ${listed(tickers)}.`;
    notices.push(notice("members-empty-spells", text, { severity: "info", tickers }));
  }
  const members = spells
    .filter(({ from, to }) => !to || from !== to)
    .map((spell) => (spell.to ? { ...spell, to: shifted(spell.to, -1) } : spell));
  return { members, notices };
}

export function shifted(date: IsoDate, days: number): IsoDate {
  return isoDate(dayNumber(date) + days);
}

function nextWeekday(date: IsoDate): IsoDate {
  const next = shifted(date, 1);
  return isWeekend(next) ? nextWeekday(next) : next;
}
