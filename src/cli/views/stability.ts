import { counted, listed, percent } from "../../core/text.js";
import { STANDING_NOTE } from "../../report/standing-note.js";
import type { Stability } from "../../study/stability/stability.js";
import { formatTable, paragraphs } from "../support/print.js";
import { formatWindow } from "./market.js";

const OTHERS_SHOWN = 8;

export function formatStability(study: Stability): string {
  const { portfolio, window, samples, blockLength, frequency, meanOverlap, verdicts } = study;
  const setting = [
    ["Portfolio", `${portfolio.id} "${portfolio.name}"`],
    ["Window", formatWindow(window)],
    ["Resamples", `${samples}, in blocks of ${counted(blockLength, "return")}`],
    [
      "Overlap",
      `${percent(meanOverlap, 0)}: the stocks that a resample's pick and the portfolio both hold, of those that either does`,
    ],
  ];
  const rows = frequency
    .filter(({ held }) => held)
    .map(({ ticker, weight, share, standing }) => [ticker, percent(weight), percent(share), standing ?? ""]);
  const others = frequency.filter(({ held }) => !held).map(({ ticker, share }) => `${ticker} ${percent(share, 0)}`);
  return paragraphs(
    formatTable(setting, "l"),
    verdicts.join("\n"),
    `${formatTable([["Holding", "Weight", "Picked", "Standing"], ...rows], "lrrl")}\n${STANDING_NOTE}`,
    others.length > 0 && `Picked most often instead: ${listed(others, OTHERS_SHOWN)}`,
  );
}
