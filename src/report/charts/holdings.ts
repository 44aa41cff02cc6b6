import * as Plot from "@observablehq/plot";
import { counted, percent } from "../../core/text.js";
import type { Window } from "../../market/window.js";
import type { Snapshot } from "../../study/backtest/backtest.js";
import type { Ledger } from "../../study/backtest/test-period.js";
import { dateAxis, extent, linearAxis, ruledY } from "./axes.js";
import type { Chart } from "./chart.js";
import { COLOUR } from "./colours.js";
import { shade, shades } from "./key.js";
import { percentTick, shorten, widest } from "./text.js";

const MOST_ROWS = 30;
const LABEL_SIZE = 12;
const STRONGEST = 0.95;

/** A row for each of the stocks held most, and one for cash, shaded by each snapshot's weight until the next. */
export function timelineChart(snapshots: readonly Snapshot[], window: Window, how: string): Chart {
  const totals = new Map<string, number>();
  for (const { tickers, weights } of snapshots) {
    for (const [index, ticker] of tickers.entries()) totals.set(ticker, (totals.get(ticker) ?? 0) + weights[index]);
  }
  const most = [...totals].sort((a, b) => b[1] - a[1]).slice(0, MOST_ROWS);
  const spells = snapshots.flatMap(({ date, tickers, weights }, index) => {
    const shares = most.map(([ticker]) => weights[tickers.indexOf(ticker)] ?? 0);
    const cash = weights.reduce((left, weight) => left - weight, 1);
    return [...shares, cash > 1e-6 ? cash : 0]
      .map((weight, row) => ({ row, weight, date, until: snapshots[index + 1]?.date ?? window.to }))
      .filter(({ weight }) => weight > 0);
  });
  const isCash = ({ row }: { row: number }): boolean => row === most.length;
  const names = [...most.map(([ticker]) => ticker), ...(spells.some(isCash) ? ["(cash)"] : [])];
  const labels = names.map((name) => shorten(name, 100, LABEL_SIZE));
  const [, heaviest] = extent([0, ...spells.filter((spell) => !isCash(spell)).map(({ weight }) => weight)]);
  const some = totals.size > most.length ? `The ${most.length} held most of ${counted(totals.size, "stock")}. ` : "";
  return {
    name: "holdingsOverTime",
    title: "Holdings over time",
    caption: some + how,
    wide: true,
    draw: (width) => ({
      height: 17 * names.length + 48,
      marginTop: 4,
      marginRight: 22,
      marginLeft: Math.max(widest(labels, LABEL_SIZE) + 10, 52),
      x: dateAxis(window.from, window.to, width),
      y: { type: "band", domain: [...names.keys()], padding: 0.14 },
      color: { type: "identity" },
      opacity: { type: "identity" },
      key: { title: "Weight", steps: shades(STRONGEST), labels: ["0%", percent(heaviest)] },
      marks: [
        Plot.axisY({
          tickFormat: (row) => labels[row],
          fontSize: LABEL_SIZE,
          tickSize: 0,
          tickPadding: 7,
          label: null,
        }),
        Plot.barX(spells, {
          x1: ({ date }) => Date.parse(date),
          x2: ({ until }) => Date.parse(until),
          y: "row",
          shapeRendering: "crispEdges",
          fill: (spell) => (isCash(spell) ? COLOUR.muted : COLOUR.blue),
          fillOpacity: (spell) => shade(isCash(spell) ? spell.weight : spell.weight / heaviest, STRONGEST).opacity,
          title: ({ row, weight, date }) => `${names[row]}: ${percent(weight)} on ${date}`,
        }),
      ],
    }),
  };
}

/** Nothing, where the first purchase is the only trade. */
export function turnoverChart([, ...trades]: Ledger["trades"], window: Window): Chart | undefined {
  if (trades.length === 0) return undefined;
  const y = linearAxis([0, ...trades.map(({ traded }) => traded / 2)], {
    label: "Turnover, % of the portfolio",
    format: percentTick,
    count: 4,
  });
  return {
    name: "turnover",
    title: "Turnover at each rebalance",
    caption: "Half of what was bought and sold, so 100% replaces every holding. The first purchase is left out.",
    draw: (width) => ({
      height: 280,
      marginLeft: y.room,
      marginRight: 22,
      x: dateAxis(window.from, window.to, width),
      y: y.scale,
      marks: [
        ruledY(y),
        Plot.ruleX(trades, {
          x: ({ date }) => Date.parse(date),
          y: ({ traded }) => traded / 2,
          stroke: COLOUR.blue,
          strokeWidth: Math.min((0.5 * width) / trades.length, 12),
          title: ({ date, traded }) => `${date}: ${percent(traded / 2)}`,
        }),
      ],
    }),
  };
}
