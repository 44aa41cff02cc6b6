import { checkDate, type IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { type Notice, notice } from "../core/notices.js";
import { fileOption, ORIGIN } from "../core/option-types.js";
import { inGroup } from "../core/options.js";
import { isRecord } from "../core/plain.js";
import { compareText, counted, grouped, listed } from "../core/text.js";
import type { Spell } from "../prices/lists/types.js";

/** Who may be picked: tickers, or the spells in which each was a member. */
export type Members = readonly (string | Spell)[];

export const MEMBER_OPTIONS = inGroup("Eligible stocks", {
  members: fileOption<Members>({
    help: "pick only among these: a list of tickers, or an index's members with their dates",
    async read(path: string): Promise<{ value: Members; notices: Notice[] }> {
      const { members, notices } = await (await import("../prices/lists/members.js")).readMembers(path);
      return { value: members, notices };
    },
    check: checkMembers,
  }),
  membersFile: ORIGIN,
});

function checkMembers(members: Members): void {
  const named = (member: unknown): boolean => typeof (isRecord(member) ? member.ticker : member) === "string";
  if (!Array.isArray(members) || !members.every(named)) {
    throw new InputError(
      "[[members]] is not a list of members.",
      "Give tickers, or { ticker, from, to } as readMembers does.",
      "invalid-option",
    );
  }
  for (const date of new Set(spellsOf(members).flatMap(({ from, to }) => [from, to])))
    checkDate("In [[members]],", date);
}

export function spellsOf(members: Members): Spell[] {
  return members.map((member) => (typeof member === "string" ? { ticker: member } : member));
}

/** The spells that cover a day. */
export function membersOn(members: Members, date: IsoDate): Spell[] {
  return spellsOf(members).filter(({ from = date, to = date }) => from <= date && date <= to);
}

/** Whether the list knows who has left. One with joining dates alone is today's members, and so is hindsight. */
export function hasHistory(members: Members | undefined): boolean {
  return spellsOf(members ?? []).some(({ to }) => to !== undefined);
}

/** Says how many of a day's `members` are not among the `priced` stocks. */
export function unpricedMemberNotices(
  members: ReadonlySet<string>,
  priced: readonly string[],
  date: IsoDate,
): Notice[] {
  const known = new Set(priced);
  const tickers = [...members].filter((ticker) => !known.has(ticker)).sort(compareText);
  if (tickers.length === 0) return [];
  const text = `${grouped(tickers.length)} of ${counted(members.size, "member")} ${tickers.length > 1 ? "have" : "has"} no prices in the window, and cannot be picked: ${listed(tickers)}.`;
  return [notice("members-without-prices", text, { tickers, dates: [date] })];
}
