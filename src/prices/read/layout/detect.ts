import type { Peeked } from "../input/bytes.js";
import { likelyDelimiters } from "../input/delimiter.js";
import type { Settings } from "../options.js";
import { notPrices } from "../refusal.js";
import { noTable } from "./no-date-column.js";
import type { Naming, Plan } from "./plan.js";
import { planFor } from "./planner.js";
import { sampleRows } from "./sample.js";
import { soleTicker } from "./tickers.js";

export interface Detected {
  plan: Plan;
  delimiter: string;
  /** The ticker to use if `plan.tickerColumn` turns out to hold something else. */
  fallback?: { ticker: string; origin: string };
}

/** The larger sample is for a table that starts late, and is taken only when the smaller shows none. */
const SAMPLE_ROWS = [60, 2000];

/** An object or a list, but not a header such as "[Date],[Close]". */
const JSON_START = /^\s*(?:\{|\[\s*[[\]{"\d])/;

/** Enough to confirm a layout that an earlier file with the same header had. */
const CONFIRMING_ROWS = 5;

/** The files of a folder mostly share a header. This remembers how each header was read. */
export type KnownLayouts = Map<string, Detected>;

/** Works out from the start of a file how to read all of it. */
export function detectLayout(text: Peeked, naming: Naming, options: Settings, known: KnownLayouts): Detected {
  const header = /.*/.exec(text.head.toString("latin1", 0, 500))?.[0] ?? "";
  const earlier = known.get(header);
  const confirmed = earlier && confirm(earlier, text, naming, options);
  if (confirmed) return confirmed;
  const detected = detectAnew(text, naming, options);
  if (isSimple(detected.plan)) known.set(header, detected);
  return detected;
}

/** One header row over one stock's prices, with nothing guessed. */
function isSimple({ layout, firstLine, notices }: Plan): boolean {
  return layout === "single" && firstLine === 2 && notices.length === 0;
}

function confirm(
  { plan: earlier, delimiter }: Detected,
  text: Peeked,
  naming: Naming,
  options: Settings,
): Detected | undefined {
  const sample = sampleRows(text.head, text.whole, delimiter, CONFIRMING_ROWS);
  const { date, prices } = earlier.blocks[0];
  const plain = sample
    .slice(1)
    .every(
      ({ kinds }) =>
        kinds[date as number] === "date" && kinds[prices[0].column] === "number" && !kinds.includes("text"),
    );
  const plan = plain && sample.length === CONFIRMING_ROWS ? planFor(sample, naming, options, false) : undefined;
  return plan && isSimple(plan) && plan.priceLabel === earlier.priceLabel ? { plan, delimiter } : undefined;
}

function detectAnew({ head, whole }: Peeked, naming: Naming, options: Settings): Detected {
  if (JSON_START.test(head.toString("latin1", 0, 500)))
    throw notPrices("it is JSON, not a table", "Download or export the prices as CSV.");
  const delimiters = likelyDelimiters(head);
  for (const size of SAMPLE_ROWS) {
    for (const delimiter of delimiters) {
      const sample = sampleRows(head, whole, delimiter, size);
      const plan = planFor(sample, naming, options, size === SAMPLE_ROWS[0] && sample.length === size);
      if (!plan) continue;
      const above = sample.filter(({ line }) => line < plan.firstLine);
      return { plan, delimiter, fallback: plan.tickerColumn?.unconfirmed ? soleTicker(above, naming) : undefined };
    }
  }
  throw noTable(sampleRows(head, whole, delimiters[0], SAMPLE_ROWS[0]), options);
}
