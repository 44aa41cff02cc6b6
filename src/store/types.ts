import type { IsoDate } from "../core/dates.js";
import type { Noticed } from "../core/notices.js";
import type { AnyPortfolio } from "../portfolio/types.js";
import type { PriceTable } from "../prices/table.js";
import type { Backtest } from "../study/backtest/backtest.js";
import type { CellPreview, Sweep } from "../study/sweep/sweep.js";
import type { WalkForward } from "../study/walk-forward/walk-forward.js";

export interface DatasetSummary {
  name: string;
  tickers: number;
  days: number;
  firstDate: IsoDate;
  lastDate: IsoDate;
  importedAt: string;
}

/** A dataset's prices as they were when loaded. */
export interface Dataset {
  id: number;
  name: string;
  /** Rises whenever the prices change. */
  revision: number;
  table: PriceTable;
}

export type Result = AnyPortfolio | Sweep | Backtest | WalkForward;

/** What the store adds to a result. */
export interface Stamp {
  id: number;
  name: string;
  dataset: string;
  createdAt: string;
  /** Of the coplex that made it. */
  version: string;
  /** Present when the prices that it rests on have changed since. */
  pricesChanged?: true;
}

export type Stored<Kind extends Result = Result> = Stamp & Kind & { unfinished?: undefined };

/** A study that was interrupted, or is still running. */
export interface Unfinished extends Stamp, Noticed {
  kind: "sweep" | "walk-forward";
  unfinished: true;
  options: Sweep["options"] | WalkForward["options"];
  stepsDone: number;
  /** The cells of a sweep whose searches have ended. */
  cells: CellPreview[];
}

/** An id or a name. */
export type Reference = number | string;

/** A line of the store's catalogue. Figures that a kind does not have are null. */
export interface Listing extends Omit<Stamp, "pricesChanged"> {
  kind: Result["kind"];
  finished: boolean;
  from: IsoDate | null;
  to: IsoDate | null;
  theta: number | null;
  k: number | null;
  objective: number | null;
  holdings: number | null;
  interrupted: boolean;
  cells: number | null;
  totalReturn: number | null;
  inSample: boolean;
  synthetic: boolean;
}
