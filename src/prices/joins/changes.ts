// What the user is told of a merge.
import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice } from "../../core/notices.js";
import { counted, listed } from "../../core/text.js";
import { splitName } from "../quality/splits.js";
import type { Join } from "./types.js";

/** Something that a merge did to one stock. */
export interface Change {
  kind: Exclude<Join["kind"], "seamless"> | "kept";
  /** What stands in brackets after the ticker. */
  detail: string;
  /** What the earlier prices were multiplied by. */
  factor: number;
  /** The days that were replaced or kept, or the day of a split or jump. */
  days: number[];
}

const NOTICES: Record<Change["kind"], Pick<Notice, "code" | "severity" | "text">> = {
  restated: {
    code: "history-restated",
    severity: "info",
    text: "The new prices restate the history, so the earlier prices were rescaled to join them",
  },
  uneven: {
    code: "history-restated-unevenly",
    severity: "warning",
    text: "The new prices differ from the stored ones by no steady ratio; the stored rest was rescaled where they join",
  },
  replaced: { code: "prices-replaced", severity: "info", text: "Stored prices were replaced by different new ones" },
  kept: {
    code: "stored-prices-kept",
    severity: "info",
    text: "Stored prices were kept where the new ones are 0 or less",
  },
  backfilled: {
    code: "history-backfilled",
    severity: "info",
    text: "The new prices are on another scale and end earlier, so they were rescaled to join the latest stored ones",
  },
  split: {
    code: "split-between-imports",
    severity: "warning",
    text:
      "Old and new prices share no date and meet at what looks like a split, so the earlier ones were rescaled " +
      "(if the move was real, import the whole history again)",
  },
  jump: {
    code: "jump-between-imports",
    severity: "warning",
    text: "Old and new prices share no date and meet at a jump, which may be false (import an overlapping period to mend it)",
  },
};
const MOST_STOCKS_LISTED = 10;

export function describeKept(days: number[]): Change | undefined {
  return days.length ? { kind: "kept", detail: counted(days.length, "price"), factor: 1, days } : undefined;
}

export function describeJoin(join: Join, dates: readonly IsoDate[]): Change | undefined {
  const { kind } = join;
  switch (kind) {
    case "seamless":
      return undefined;
    case "replaced": {
      const detail = counted(join.days.length, "price") + (join.ratio === undefined ? "" : `, ${times(join.ratio)}`);
      return { kind, detail, factor: 1, days: join.days };
    }
    case "restated":
    case "uneven":
      return { kind, detail: times(join.factor), factor: join.factor, days: [] };
    case "backfilled":
      return { kind, detail: times(1 / join.level), factor: 1 / join.level, days: [] };
    case "split":
      return { kind, detail: `${splitName(join.ratio)} on ${dates[join.day]}`, factor: join.ratio, days: [join.day] };
    case "jump":
      return { kind, detail: `${times(join.ratio)} on ${dates[join.day]}`, factor: 1, days: [join.day] };
  }
}

/** One notice for each kind of change, with all the stocks that had it. */
export function changeNotices(changes: (Change & { ticker: string })[], dates: readonly IsoDate[]): Notice[] {
  return Object.entries(NOTICES).flatMap(([kind, { code, severity, text }]) => {
    const stocks = changes.filter((change) => change.kind === kind);
    if (stocks.length === 0) return [];
    const details = stocks.map(({ ticker, detail }) => `${ticker} (${detail})`);
    const touched = new Uint8Array(dates.length);
    for (const { days } of stocks) for (const day of days) touched[day] = 1;
    return notice(code, `${text}: ${listed(details, MOST_STOCKS_LISTED)}.`, {
      severity,
      tickers: stocks.map(({ ticker }) => ticker),
      dates: dates.filter((_, day) => touched[day]),
    });
  });
}

function times(factor: number): string {
  return `×${Number(factor.toPrecision(6))}`;
}
