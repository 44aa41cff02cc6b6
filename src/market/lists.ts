import type { IsoDate } from "../core/dates.js";
import { type Notice, notice } from "../core/notices.js";
import type { PriceTable } from "../prices/table.js";
import { membersOn } from "./members.js";
import type { UniverseSettings } from "./options.js";
import { laterScoreNotices, scoresOn } from "./own-scores.js";
import { spellerFor, spellingNotices } from "./spelling.js";

/** What the analyst's lists say on one day, by the tickers of the prices. */
export interface ListsOnDate {
  members: ReadonlySet<string> | undefined;
  scores: ReadonlyMap<string, number> | undefined;
  notices: Notice[];
}

export function listsOn({ tickers }: PriceTable, date: IsoDate, settings: UniverseSettings): ListsOnDate {
  const members = settings.members && membersOn(settings.members, date).map(({ ticker }) => ticker);
  const scores = settings.scores && scoresOn(settings.scores, date);
  const spell = spellerFor(members || scores ? tickers : []);
  // A stock's own spelling comes last, and so wins.
  const exactLast = scores?.toSorted(
    (a, b) => Number(spell(a.ticker) === a.ticker) - Number(spell(b.ticker) === b.ticker),
  );
  return {
    members: members && new Set(members.map(spell)),
    scores: exactLast && new Map(exactLast.map(({ ticker, score }) => [spell(ticker), score])),
    notices: [
      ...(members?.length === 0
        ? [notice("no-members", "The list in [[members]] has no member on that day.", { dates: [date] })]
        : []),
      ...spellingNotices([...(members ?? []), ...(scores ?? []).map(({ ticker }) => ticker)], spell),
      ...laterScoreNotices(settings.scores ?? [], date, settings.to),
    ],
  };
}
