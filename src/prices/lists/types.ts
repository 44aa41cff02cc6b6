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

/** A line of an analyst's own holdings. They are weighed by `weight`, or else by `value`, or else by `shares`. */
export interface ListedHolding {
  ticker: string;
  /** As written, with 25% as 0.25. Either every holding has one or none has. */
  weight?: number;
  shares?: number;
  /** Its market value. */
  value?: number;
  /** What the list says that a share is worth. */
  price?: number;
  /** The one that it is priced in, if the list says. */
  currency?: string;
}

/** A ticker as the prices spell it, if they have it. It settles whether CASH, USD and SUM are the stocks of those names. */
export type Known = (ticker: string) => string | undefined;
