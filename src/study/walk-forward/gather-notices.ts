import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice, prefixed } from "../../core/notices.js";
import { counted, listed } from "../../core/text.js";

/** The test period says this once, of the whole dataset. */
const SAID_ELSEWHERE = ["synthetic"];

/** One notice for each code that the picks of `dates` gave, with all of its dates and stocks. */
export function gatherNotices(dates: readonly IsoDate[], byDate: readonly (readonly Notice[])[]): Notice[] {
  const all = byDate.flatMap((notices, index) => notices.map((each) => ({ ...each, dates: [dates[index]] })));
  // Warnings from the stored steps of 0.1.0 have no code, so only their words can group them.
  const kindOf = ({ code, text }: Notice): string => (code === "other" ? text : code);
  const kinds = new Set(all.filter(({ code }) => !SAID_ELSEWHERE.includes(code)).map(kindOf));
  return [...kinds].map((kind) => merge(all.filter((each) => kindOf(each) === kind)));
}

/** The first notice's words are claimed for later dates only if they were the same then. */
function merge(alike: readonly Notice[]): Notice {
  const [first] = alike;
  const tickers = [...new Set(alike.flatMap((each) => each.tickers))];
  const dates = [...new Set(alike.flatMap((each) => each.dates))];
  const subject = { severity: first.severity, tickers, dates };
  const later = counted(dates.length - 1, "later date");
  if (alike.every(({ text }) => text === first.text)) {
    return prefixed(`On ${dates[0]}${dates.length > 1 ? ` and ${later}` : ""}: `, first, subject);
  }
  const stocks =
    tickers.length > first.tickers.length
      ? ` In all it concerns ${counted(tickers.length, "stock")}: ${listed(tickers, 8)}.`
      : "";
  return notice(
    first.code,
    `On ${dates[0]}: ${first.template ?? first.text} The same kind of thing happened on ${later}.${stocks}`,
    subject,
  );
}
