import type { IsoDate } from "../../core/dates.js";
import type { Notice } from "../../core/notices.js";

/** A stretch in which a stock is a member, both days included. An end that is not given is open. */
export interface Spell {
  ticker: string;
  from?: IsoDate;
  to?: IsoDate;
}

/** What a layout of membership gives. */
export interface Membership {
  members: Spell[];
  notices: Notice[];
}

/** An analyst's own score for a stock, known from `date` on. Either every score has a date or none has. */
export interface OwnScore {
  ticker: string;
  score: number;
  date?: IsoDate;
}
