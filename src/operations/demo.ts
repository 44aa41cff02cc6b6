import { messageOf } from "../core/errors.js";
import { noticed } from "../core/notices.js";
import { textOption } from "../core/option-types.js";
import { type OptionsOf, settle } from "../core/options.js";
import { only } from "../core/plain.js";
import type { RunContext } from "../core/tasks.js";
import { SAMPLE, syntheticNotices } from "../market/sample.js";
import { PICK_OPTIONS } from "../portfolio/options.js";
import { pickPortfolio } from "../portfolio/pick.js";
import type { Portfolio } from "../portfolio/types.js";
import { readPrices } from "../prices/read/read.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Stored } from "../store/types.js";
import { type Backtest, backtestPortfolio } from "../study/backtest/backtest.js";
import { TRADING_OPTIONS } from "../study/backtest/options.js";
import { type Sweep, sweepParameters } from "../study/sweep/sweep.js";
import { writeReport } from "./report.js";
import type { OperationContext } from "./support/context.js";
import { readOptions, takeOptions } from "./support/options.js";
import { checkOutput, type Written } from "./support/output.js";

export const DEMO_OPTIONS = {
  out: textOption({ help: "the report to write", placeholder: "file", default: "coplex-demo.html" }),
  ...THREAD_OPTIONS,
};

export type DemoOptions = OptionsOf<typeof DEMO_OPTIONS>;

export interface Tour extends Written {
  dataset: string;
  portfolio: Stored<Portfolio>;
  sweep: Stored<Sweep>;
  backtest: Stored<Backtest>;
}

/**
 * Picks, sweeps, backtests and reports on the synthetic sample. The default dataset stays as it is.
 * @example (await runDemo(store, { out: "tour.html" })).portfolio
 */
export async function runDemo(store: Store, given: DemoOptions = {}, context: OperationContext = {}): Promise<Tour> {
  const { out, threads } = settle(DEMO_OPTIONS, takeOptions(DEMO_OPTIONS, given));
  checkOutput(out, store, context);
  store.checkWritable();
  return withThreads(threads, context, async (threaded) => {
    const tour = await takeTour(store, threaded);
    const ids = [tour.portfolio.id, tour.sweep.id];
    await writeReport(store, ids, { out }, threaded).catch((error) => {
      // Never an InputError, which promises that nothing was stored.
      const cause = context.signal?.aborted ? "Interrupted." : messageOf(error);
      throw new Error(`${cause}\nThe tour is stored. Write its report with: coplex report ${ids.join(" ")}`, {
        cause: error,
      });
    });
    return { path: out, ...tour };
  });
}

/** The tour holds this stock, to show what a backtest does when one stops trading. */
const DELISTED = "SYN-RET9";

/** The pick ends two years before the sample does, which leaves the backtest prices that it has not seen. */
async function takeTour(store: Store, context: RunContext): Promise<Omit<Tour, "path">> {
  const { table } = await readPrices([SAMPLE.prices, SAMPLE.extras], { volume: SAMPLE.volume });
  const { options: lists } = await readOptions(PICK_OPTIONS, only(SAMPLE, ["sectors", "members"]));
  const { options: index } = await readOptions(TRADING_OPTIONS, { benchmark: SAMPLE.index });
  const year = { from: "2022-01-01", to: "2022-12-31" };
  const picked = await pickPortfolio(
    table,
    { goal: "growth", ...year, density: 0.2, minTraded: 20_000, include: [DELISTED], ...lists },
    context,
  );
  const grid = { density: [0.1, 0.3, 0.5, 0.7, 0.9], k: [1, 2, 3], iterations: 10 };
  const rules = { ...only(lists, ["members", "membersFile"]), skipPinned: true, maxCorrelation: 0.8 };
  const swept = await sweepParameters(
    table,
    { ...grid, ...rules, walkForward: true, every: "yearly", ...index },
    context,
  );
  return store.transaction(() => {
    const dataset = store.addDataset(table, "sample", { makeDefault: false });
    const portfolio = store.save(picked, dataset);
    const backtest = store.save(backtestPortfolio(table, portfolio, { rebalance: "quarterly", ...index }), dataset);
    const sweep = store.save(swept, dataset);
    return { dataset: dataset.name, portfolio, sweep, backtest, ...noticed(syntheticNotices(table)) };
  });
}
