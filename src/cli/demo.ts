import { counted, fixed, listed, percent } from "../core/text.js";
import { DEMO_OPTIONS, type DemoOptions, runDemo, type Tour } from "../operations/demo.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";
import { unbroken } from "./support/wrap.js";

export const command: CommandSpec<DemoOptions, Tour> = {
  options: DEMO_OPTIONS,
  examples: ["", "--out tour.html"],
  long: true,
  run: async ({ store, options, context }: Call<DemoOptions>): Promise<Tour> =>
    runDemo(await store(), options, context),
  show: formatTour,
  // The first line says that the prices are synthetic, so that the last can be the invitation.
  showsWarnings: true,
};

function formatTour({ portfolio, sweep, backtest, path }: Tour): string {
  const { holdings, universe, window, meanCorrelation } = portfolio;
  const { metrics, benchmark } = backtest;
  const tickers = holdings.map(({ ticker }) => ticker);
  const pinned = portfolio.excluded.filter(({ kind }) => kind === "pinned").map(({ ticker }) => ticker);
  const sizes = sweep.cells.map(({ size }) => size);
  const steps = [
    [
      "pick",
      `--goal growth takes ${holdings.length} of ${counted(universe.stocks, "liquid index member")}, on ${window.to}:`,
    ],
    ["", `${listed(tickers, 4)}.`],
    ["", `None moves with more than ${counted(portfolio.k - 1, "other")}. Their mean correlation is`],
    ["", `${fixed(meanCorrelation)}, against ${fixed(universe.meanCorrelation)} for the market.`],
    ["", `It passes over ${listed(pinned)}, which a takeover bid has pinned,`],
    ["", "and never holds two share classes of one company."],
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
    `Then try your own prices:\n  ${coplex} pick prices.csv --goal growth --name mine\n  ${coplex} report mine`,
    `Or do it all in your browser, with sliders: ${unbroken(`${coplex} app`)}`,
  );
}
