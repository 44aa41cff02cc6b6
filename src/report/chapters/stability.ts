import { sum } from "simple-statistics";
import { noticesOf } from "../../core/notices.js";
import { counted, grouped, percent } from "../../core/text.js";
import type { Stability } from "../../study/stability/stability.js";
import { FIRM_SHARE, type Frequency, type Standing } from "../../study/stability/standing.js";
import { type Background, type Chapter, type KeyFigure, present, type Section } from "../chapter.js";
import { bars } from "../charts/bars.js";
import type { Chart } from "../charts/chart.js";
import { STANDING_NOTE } from "../standing-note.js";
import { folded, numberColumn, percentage, shortColumn, table } from "../table.js";
import { stockColumn } from "./holdings.js";

/** More bars would not fit a page. The tables have every stock. */
const MOST_BARS = 20;

export function stabilityChapter(study: Stability, { companies }: Background = {}): Chapter {
  const { portfolio, window, frequency, samples, blockLength } = study;
  const held = frequency.filter((each) => each.held);
  const others = frequency.filter((each) => !each.held);
  const stock = stockColumn<Frequency>({ companies });
  const picked = numberColumn<Frequency>("Picked", ({ share }) => share, percentage());
  const columns = [
    stock,
    numberColumn<Frequency>("Weight", ({ weight }) => weight, percentage()),
    picked,
    shortColumn<Frequency>("Standing", ({ standing }) => standing ?? ""),
  ];
  return {
    period: `for the portfolio “${portfolio.name}”, ${window.from} to ${window.to}`,
    marks: [],
    findings: study.verdicts,
    figures: keyFigures(study, held),
    figuresNote: STANDING_NOTE,
    glance: present(
      shareChart(
        "holdings",
        "The holdings",
        held,
        `The tick is at ${percent(FIRM_SHARE, 0)}, from which a holding is firm.`,
      ),
      others.length > 0 && shareChart("others", "Picked instead", others, "The portfolio does not hold these."),
    ),
    sideBySide: true,
    notices: noticesOf(study),
    sections: present<Section>({
      title: "Holding by holding",
      intro: `Each of the ${counted(samples, "resample")} is another history of the same length, made by drawing runs of ${counted(blockLength, "return")} from the real one. The same stocks are eligible in all. This tests whether the pick depends on chance, and says nothing of future returns.`,
      blocks: present(
        table("stability", held, columns, { sortable: true }),
        others.length > 0 &&
          folded(
            `Show the ${counted(others.length, "other stock")} ever picked`,
            table("others", others, [stock, picked]),
          ),
      ),
    }),
  };
}

function keyFigures({ meanOverlap, frequency }: Stability, held: readonly Frequency[]): KeyFigure[] {
  const count = (label: string, standing: Standing): KeyFigure => {
    const some = held.filter((each) => each.standing === standing);
    const money = percent(sum(some.map(({ weight }) => weight)), 0);
    return { label, value: `${some.length} of ${held.length}`, note: `${money} of the money` };
  };
  return [
    count("Firm holdings", "firm"),
    count("Lucky holdings", "luck"),
    { label: "Mean overlap", value: percent(meanOverlap, 0), note: "100% is the same pick every time" },
    {
      label: "Stocks ever picked",
      value: grouped(frequency.filter((each) => each.count > 0).length),
      note: "in any resample",
    },
  ];
}

function shareChart(name: string, title: string, stocks: readonly Frequency[], caption: string): Chart {
  const rows = stocks
    .slice(0, MOST_BARS)
    .map(({ ticker, share }) => ({ label: ticker, value: share, reference: FIRM_SHARE }));
  const shown =
    stocks.length > MOST_BARS ? ` Only the ${MOST_BARS} most often picked of ${grouped(stocks.length)} are shown.` : "";
  return { name, title, caption: caption + shown, draw: bars(rows, "Share of resamples, %", [], 1) };
}
