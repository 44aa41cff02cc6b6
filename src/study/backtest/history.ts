// A chain of portfolios, each made from the one before, as the days on which one takes over from another.
import { countUpTo, type IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";

/** One portfolio of a chain, and what became of it in a backtest. */
export interface Stage {
  id: number | null;
  name: string;
  asOf: IsoDate;
  /** The day at whose close it was bought. Null if a later one was known by then, or the prices end first. */
  tradeDate: IsoDate | null;
}

/**
 * For each link, the index of the first of `dates` after it was known, or `dates.length` if there is none. The first is
 * bought on the first day. No link is known before the one that it was made from, whatever its own date.
 */
export function tradeDays(chain: readonly { asOf: IsoDate }[], dates: readonly IsoDate[]): number[] {
  let known = 0;
  return chain.map(({ asOf }, index) => {
    known = Math.max(known, countUpTo(dates, asOf));
    return index === 0 ? 0 : known;
  });
}

/** The link that is held after the close of `day`: of several that fall on one day, the last. */
export function linkOn(days: readonly number[], day: number): number {
  return days.findLastIndex((start) => start <= day);
}

export function stagesOf(
  chain: readonly Omit<Stage, "tradeDate">[],
  days: readonly number[],
  dates: readonly IsoDate[],
): Stage[] {
  return chain.map(({ id, name, asOf }, index) => {
    const isHeld = days[index] < dates.length && linkOn(days, days[index]) === index;
    return { id, name, asOf, tradeDate: isHeld ? dates[days[index]] : null };
  });
}

export function historyNotices(stages: readonly Stage[], end: IsoDate): Notice[] {
  const { name } = stages[stages.length - 1];
  if (stages.length === 1)
    return [
      notice("no-history", `${name} comes from no stored portfolio, so it is its whole history.`, { severity: "info" }),
    ];
  const held = stages.findLastIndex(({ tradeDate }) => tradeDate);
  const waiting = stages.slice(held + 1).map((stage) => stage.name);
  const text = `There is no price to buy ${listed(waiting)} at up to ${end}, so the record ends with ${stages[held].name}.`;
  return waiting.length > 0 ? [notice("not-yet-traded", text, { severity: "info", dates: [end] })] : [];
}
