import { sum } from "simple-statistics";
import { counted } from "../../core/text.js";
import { sectorOf } from "../../portfolio/options.js";
import type { AnyPortfolio } from "../../portfolio/types.js";
import { present, type Section } from "../chapter.js";
import { type Bar, bars } from "../charts/bars.js";
import type { Chart } from "../charts/chart.js";
import { COLOUR } from "../charts/colours.js";

type Share = Required<Bar>;

const MOST_BARS = 14;
const MOST_HOLDINGS = 20;
const UNKNOWN = "(unknown)";

/** The shares of each label added up, the largest first. */
function ranked(shares: readonly Share[]): Share[] {
  const totals = new Map<string, Share>();
  for (const { label, value, reference } of shares) {
    const before = totals.get(label) ?? { value: 0, reference: 0 };
    totals.set(label, { label, value: before.value + value, reference: before.reference + reference });
  }
  return [...totals.values()].sort((a, b) => b.value - a.value || b.reference - a.reference);
}

/** The same, with one bar for all that do not fit. */
function gathered(shares: readonly Share[]): Share[] {
  const all = ranked(shares);
  if (all.length <= MOST_BARS) return all;
  const rest = all.splice(MOST_BARS - 1);
  const total = (key: "value" | "reference"): number => sum(rest.map((share) => share[key]));
  return [...all, { label: `(${rest.length} others)`, value: total("value"), reference: total("reference") }];
}

function shareBars(shares: readonly Share[], ofWhat: string, against?: string): Chart["draw"] {
  return bars(
    against ? shares : shares.map(({ label, value }) => ({ label, value })),
    "Share, %",
    present(
      { label: `of ${ofWhat}`, shape: "block", colour: COLOUR.blue, opacity: 0.85 },
      against !== undefined && { label: `of ${against}`, shape: "tick", colour: COLOUR.ink },
    ),
  );
}

export function sectorChart({ holdings, options }: AnyPortfolio, eligible: readonly string[]): Chart | undefined {
  if (!options.sectors) return undefined;
  const shares = gathered([
    ...holdings.map(({ sector, weight }) => ({ label: sector ?? UNKNOWN, value: weight, reference: 0 })),
    ...eligible.map((ticker) => ({
      label: sectorOf(options, ticker) ?? UNKNOWN,
      value: 0,
      reference: 1 / eligible.length,
    })),
  ]);
  return {
    name: "sectors",
    title: "Sectors",
    caption: "The figures are each sector's share of the money.",
    draw: shareBars(shares, "the money", eligible.length > 0 ? "the eligible stocks" : undefined),
  };
}

/** Each holding's and each sector's share of the variance, against its share of the money. */
export function riskSection({ holdings, options }: AnyPortfolio): Section | false {
  const shares = holdings.flatMap(({ ticker, sector, weight, riskShare }) =>
    typeof riskShare === "number" ? { label: ticker, sector, value: riskShare, reference: weight } : [],
  );
  const bySector = gathered(shares.map((share) => ({ ...share, label: share.sector ?? UNKNOWN })));
  const most =
    shares.length > MOST_HOLDINGS ? `The ${MOST_HOLDINGS} largest of ${counted(shares.length, "holding")}. ` : "";
  return (
    shares.length > 1 && {
      title: "Where the risk is",
      intro:
        "A share of risk is a share of the portfolio's variance in the window. A bar that passes its tick carries more of the risk than of the money.",
      blocks: present<Chart>(
        {
          name: "riskShares",
          title: "Risk by holding",
          caption: `${most}The figures are shares of the risk.`,
          wide: !options.sectors,
          draw: shareBars(ranked(shares).slice(0, MOST_HOLDINGS), "the risk", "the money"),
        },
        options.sectors && {
          name: "sectorRiskShares",
          title: "Risk by sector",
          caption: "The figures are shares of the risk.",
          draw: shareBars(bySector, "the risk", "the money"),
        },
      ),
    }
  );
}
