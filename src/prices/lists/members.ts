// Tells the layouts of membership apart.
import { type Noticed, notice, noticed, prefixed } from "../../core/notices.js";
import { counted } from "../../core/text.js";
import { keyOf } from "../read/cells/header-names.js";
import { isNumber } from "../read/cells/numbers.js";
import { empty, quoted, type Refusal, unreadable } from "../read/refusal.js";
import { displayPath } from "../read/source-reader.js";
import { refuseChanges } from "./changes.js";
import { columnsCalled, dateColumns, holds, periodColumns, repeats, tickerColumn } from "./columns.js";
import { isMember, namedFlags } from "./flags.js";
import { isCalled, type Name } from "./names.js";
import { entriesByColumn, entriesByRow, hindsight, readSnapshots } from "./snapshots.js";
import { readSpells } from "./spells.js";
import { type Column, type Line, readTable, type Table } from "./table.js";
import { tickersOf } from "./tickers.js";
import type { Membership, Spell } from "./types.js";

/** The month of delisting that some vendors put after a ticker, as in "AAMRQ-201312". */
const DELISTING_MONTH = /(?<=.)-(?:19|20)\d\d(?:0[1-9]|1[012])$/;
/** A day from 1982 to 2036 as Excel counts it, such as "43831". */
const EXCEL_DAY = /^[34]\d{4}$/;
/** The header of a column that says which index a row is about: "index", "index_code". */
const INDEX_NAME = /^(?:index|fund|etf)(?:code|name|id|symbol|ticker)?$|^gvkeyx$/;

/**
 * Who was a member when, from a list of tickers, from spells, or from snapshots. docs/lists.md shows the layouts.
 * @example (await readMembers("index.csv")).members // [{ ticker: "AAA", from: "2020-01-02", to: "2021-06-30" }]
 */
export function readMembers(path: string): Promise<{ members: Spell[] } & Noticed> {
  return readTable(path, (table) => {
    const { members, notices } = withoutDelistingMonths(membershipOf(table));
    if (members.length === 0) throw empty("it lists no members");
    return { members, ...noticed(notices.map((each) => prefixed(`${displayPath(path)}: `, each))) };
  });
}

function membershipOf(table: Table): Membership {
  const periods = periodColumns(table);
  if (periods.length > 0) return readSnapshots(entriesByColumn(table, periods));
  const ticker = tickerColumn(table);
  const dated = dateColumns(table, ticker);
  if (dated.length === 0) {
    const serials = table.columns.some((column) => column !== ticker && holds(column, (cell) => EXCEL_DAY.test(cell)));
    if (serials && !table.header && ticker && !holds(ticker, isNumber)) throw unknownDates(table);
    return { members: undated(table, ticker), notices: [] };
  }
  refuseChanges(table, ticker, dated);

  const called = (...names: Name[]): Column | undefined => dated.find(({ name }) => isCalled(name, ...names));
  const start = called("start") ?? called("added");
  // A column of ends is blank where nobody has left.
  const blank = columnsCalled(table, "last", "removed", "end").find((column) => start && !holds(column, isNumber));
  const end = called("last", "removed", "end") ?? blank;
  if (ticker && end) return spellsOf(table, ticker, start ?? dated.find((column) => column !== end), end);
  if (ticker && !table.header && dated.length === 2) return spellsOf(table, ticker, dated[0], dated[1]);

  const [only] = dated.length === 1 ? dated : [];
  const date =
    called("date") ??
    (!start && only && (!ticker || !only.name || only.at === 0 || repeats(ticker)) ? only : undefined);
  if (date) {
    refuseManyIndices(table, ticker);
    return readSnapshots(entriesByRow(table, date, ticker));
  }
  if (!only || !ticker) throw unknownDates(table);
  // In a table about today's members, such as one of sectors, the day that each was added is one fact among others.
  if (called("start") || (start && table.columns.length === 2)) return spellsOf(table, ticker, start, undefined);
  const text = `It does not say who has left, so it was read as today's members, and ${quoted(only.name)} was not used.`;
  return { members: undated(table, ticker), notices: [hindsight(text)] };
}

function unknownDates({ header, sample }: Table): Refusal {
  const fix = 'Head the columns "ticker", "from" and "to", or "date" and "ticker".';
  return unreadable("cannot tell what its columns of dates mean", fix, (header ?? sample[0]).line);
}

function undated(table: Table, ticker: Column | undefined): Spell[] {
  const flag = namedFlags(table.columns.filter((column) => column !== ticker));
  const rows = (): Line[] => [...table.rows()].filter(({ cells, line }) => !flag || isMember(cells[flag.at], line));
  return tickersOf({ ...table, rows }).map((each) => ({ ticker: each }));
}

function spellsOf(table: Table, ticker: Column, from: Column | undefined, to: Column | undefined): Membership {
  const { members, notices } = readSpells(table, { ticker, from, to });
  if (members.some((spell) => spell.to)) return { members, notices };
  return {
    members,
    notices: [...notices, hindsight("No stock ever leaves this list, so it holds today's members only.")],
  };
}

/** One index's list would end the membership of the other's stocks. */
function refuseManyIndices(table: Table, ticker: Column | undefined): void {
  const index = table.columns.find(
    (column) =>
      ticker &&
      column !== ticker &&
      INDEX_NAME.test(keyOf(column.name)) &&
      (!holds(column, isNumber) || repeats(column)),
  );
  if (!index) return;
  for (const { cells, line } of table.rows()) {
    if (!cells[index.at] || cells[index.at] === index.values[0]) continue;
    const cause = `it lists the members of both ${quoted(index.values[0])} and ${quoted(cells[index.at])}`;
    throw unreadable(
      cause,
      `Keep the rows of one, or delete column ${quoted(index.name)} to use all as one list.`,
      line,
    );
  }
}

function withoutDelistingMonths({ members, notices }: Membership): Membership {
  const tickers = [...new Set(members.map(({ ticker }) => ticker).filter((ticker) => DELISTING_MONTH.test(ticker)))];
  if (tickers.length === 0) return { members, notices };
  const bare = (ticker: string): string => ticker.replace(DELISTING_MONTH, "");
  const text = `The month of delisting was taken off ${counted(tickers.length, "ticker")}: ${tickers[0]} was read as ${bare(tickers[0])}.`;
  return {
    members: members.map((spell) => ({ ...spell, ticker: bare(spell.ticker) })),
    notices: [...notices, notice("members-suffixes", text, { severity: "info", tickers })],
  };
}
