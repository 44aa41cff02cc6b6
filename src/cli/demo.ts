import type { Command } from "commander";
import type { RunContext } from "../core/tasks.js";
import { counted, fixed, listed, percent } from "../core/text.js";
import { SAMPLE, syntheticWarnings } from "../market/sample.js";
import { pickPortfolio } from "../portfolio/pick.js";
import type { Portfolio } from "../portfolio/types.js";
import { readPrices } from "../prices/read/read.js";
import { renderReport } from "../report/report.js";
import type { Store } from "../store/store.js";
import type { Stored } from "../store/types.js";
import { type Backtest, backtestPortfolio } from "../study/backtest/backtest.js";
import { type Sweep, sweepParameters } from "../study/sweep/sweep.js";
import { addThreadsFlag, type ThreadFlags } from "./support/flags.js";
import { benchmarkOptions, sectorOptions } from "./support/inputs.js";
import { writeOutput } from "./support/output.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore } from "./support/session.js";

interface Tour {
  dataset: string;
  portfolio: Stored<Portfolio>;
  sweep: Stored<Sweep>;
  backtest: Stored<Backtest>;
  warnings: string[];
}

export function define(command: Command): void {
  command.option("--out <file>", "the report to write (default: coplex-demo.html)");
  addThreadsFlag(command);
  addExamples(command, "", "--out tour.html");

  onRunWithStore<ThreadFlags & { out?: string }>(command, async (store, flags) => {
    const { out: path = "coplex-demo.html" } = flags;
    const { tour, html } = await running(flags.threads, async (context) => {
      const tour = await takeTour(store, context);
      return { tour, ...(await renderReport(store, [tour.portfolio.id, tour.sweep.id], context)) };
    });
    await writeOutput([html], { ...flags, out: path });
    if (path === "-") return;
    // In words, the first line says that the prices are synthetic, so that the last can be the invitation.
    const { warnings, ...results } = tour;
    printResult({ path, ...results, ...(flags.json && { warnings }) }, flags, () => formatTour(tour, path));
  });
}

/** The pick ends two years before the sample does, which leaves the backtest prices that it has not seen. */
async function takeTour(store: Store, context: RunContext): Promise<Tour> {
  const { table } = await readPrices(SAMPLE.prices);
  const sectors = await sectorOptions(SAMPLE.sectors);
  const index = await benchmarkOptions(SAMPLE.index);
  const picked = await pickPortfolio(table, { from: "2021-01-01", to: "2022-12-31", ...sectors }, context);
  const grid = { density: [0.1, 0.3, 0.5, 0.7, 0.9], k: [1, 2, 3], iterations: 10 };
  const swept = await sweepParameters(table, { ...grid, walkForward: true, every: "yearly", ...index }, context);
  return store.transaction(() => {
    const dataset = store.addDataset(table, "sample", { makeDefault: false });
    const portfolio = store.save(picked, dataset);

    const backtest = store.save(backtestPortfolio(table, portfolio, { rebalance: "quarterly", ...index }), dataset);
    const sweep = store.save(swept, dataset);
    return { dataset: dataset.name, portfolio, sweep, backtest, warnings: syntheticWarnings(table) };
  });
}

function formatTour({ portfolio, sweep, backtest }: Tour, path: string): string {
  const { holdings, universe, window, meanCorrelation } = portfolio;
  const { metrics, benchmark } = backtest;
  const tickers = holdings.map(({ ticker }) => ticker);
  const sizes = sweep.cells.map(({ size }) => size);
  const steps = [
    ["pick", `${holdings.length} of ${counted(universe.stocks, "stock")}, from ${window.from} to ${window.to}:`],
    ["", `${listed(tickers, 4)}.`],
    ["", `None moves with more than ${counted(portfolio.k - 1, "other")}. Their mean correlation is`],
    ["", `${fixed(meanCorrelation)}, against ${fixed(universe.meanCorrelation)} for the market.`],
    ["sweep", `${sizes.length} choices of θ and k hold from ${Math.min(...sizes)} to ${Math.max(...sizes)} stocks.`],
    [
      "",
      `The probability that choosing the best overfits is ${percent(sweep.walkForward?.overfitting.probability, 0)}.`,
    ],
    ["backtest", `Out of sample, from ${backtest.window.from} to ${backtest.window.to}, the pick`],
    ["", `returned ${percent(metrics.totalReturn)}, against ${percent(benchmark?.metrics.totalReturn)} for the index.`],
  ];
  // Whoever came through npm start or npx may have no coplex on the PATH.
  const coplex = /^(start|exec)$/.test(process.env.npm_command ?? "") ? "npx coplex" : "coplex";
  return paragraphs(
    "A tour of coplex on its sample market. These prices are synthetic.",
    formatTable(steps, "l"),
    `Open the report in a browser:\n  ${path}`,
    `Then try your own prices:\n  ${coplex} pick prices.csv --lookback 1y --max-holdings 20 --name mine\n  ${coplex} report mine`,
  );
}
