import type { IsoDate } from "../core/dates.js";
import type { Noticed } from "../core/notices.js";
import type { AnyPortfolio } from "../portfolio/types.js";
import type { MergeResult } from "../prices/merge.js";
import type { PriceTable } from "../prices/table.js";
import type { Backtest } from "../study/backtest/backtest.js";
import type { Stability } from "../study/stability/stability.js";
import type { CellPreview, Sweep } from "../study/sweep/sweep.js";
import type { WalkForward } from "../study/walk-forward/walk-forward.js";

export interface DatasetSummary {
  name: string;
  tickers: number;
  days: number;
  firstDate: IsoDate;
  lastDate: IsoDate;
  importedAt: string;
  /** The current revision, and all that are kept, in ascending order. */
  revision: number;
  revisions: number[];
  /** Whether it has close × volume. */
  tradedValue: boolean;
}

/** A dataset's prices as they were when loaded. */
export interface Dataset {
  id: number;
  name: string;
  /** Each import that changes the dataset makes one, with a higher number than any before. */
  revision: number;
  table: PriceTable;
}

export type DatasetHead = Omit<Dataset, "table">;

/** How many values a revision adds, changes and loses. */
export interface Tally {
  added: number;
  changed: number;
  lost: number;
}

/** How one revision differs from the one before. */
export interface Changes {
  /** `changed` are the stocks of which a price differs. */
  tickers: { added: string[]; changed: string[]; lost: string[] };
  dates: { added: IsoDate[]; lost: IsoDate[] };
  prices: Tally;
  tradedValues: Tally;
  /** The stocks whose currency is new or another, if there are any. */
  currencies?: string[];
}

/** What an import would do. `table` is what the dataset would hold. */
export interface ImportPlan extends MergeResult {
  /** The current revision. Undefined, and `changes` null, if the dataset is new. */
  before: Dataset | undefined;
  changes: Changes | null;
  changed: boolean;
}

export interface Undone {
  dataset: string;
  /** The revision that was taken back. */
  undone: number;
  /** The one that is current again. Null, as are `changes`, if there was none and the dataset is gone. */
  revision: number | null;
  changes: Changes | null;
  defaultDataset: string | null;
}

export type Result = AnyPortfolio | Sweep | Backtest | WalkForward | Stability;

/** What the store adds to a result. */
export interface Stamp {
  id: number;
  name: string;
  dataset: string;
  /** Of the dataset, as the result was made from it. */
  revision: number;
  createdAt: string;
  /** Of the coplex that made it. */
  version: string;
  /** Present when the dataset's current prices differ on the dates that it rests on. */
  pricesChanged?: true;
}

export type Stored<Kind extends Result = Result> = Stamp & Kind & { unfinished?: undefined };

/** A study that was interrupted, or is still running. */
export interface Unfinished extends Stamp, Noticed {
  kind: "sweep" | "walk-forward" | "stability";
  unfinished: true;
  options: Sweep["options"] | WalkForward["options"] | Stability["options"];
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
