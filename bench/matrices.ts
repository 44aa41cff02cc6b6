// The correlation kernel, against numpy and pandas.
import { writeFileSync } from "node:fs";
import { Random } from "../dist/core/random.js";
import { type PriceTable, readPrices } from "../dist/index.js";
import { pearsonMatrix } from "../dist/market/kernel/matrix.js";
import { createReturns, logReturns, type Returns, returnsOf } from "../dist/market/returns.js";
import { resolveWindow, usablePrices } from "../dist/market/window.js";
import { withThreads } from "../dist/runner/threads.js";
import { pandas, printTable, ratio, scratch, seconds, US } from "./support.js";

const FROM = "2021-03-01";

export async function run(): Promise<void> {
  console.log(pandas("versions").stdout);
  const { table } = await readPrices(US);
  const rows: string[][] = [];
  for (const [missing, method] of [
    [0, "corrcoef"],
    [0.02, "DataFrame.corr"],
  ] as const) {
    const returns = completeReturns(table, missing);
    const [ours, theirs] = await raceMatrix(returns, method);
    const job = `Full matrix of ${returns.stocks} × ${returns.days}, ${100 * missing}% of prices missing`;
    rows.push([job, seconds(ours.seconds), method, seconds(theirs.seconds), ratio(ours.seconds, theirs.seconds)]);
  }
  printTable(["Job", "coplex", "Peer", "Its time", "coplex ÷ peer"], rows);
}

/** The log returns of the stocks with every price in the window, after a share of those prices is blanked. */
function completeReturns(table: PriceTable, missing: number): Returns {
  const { columns } = resolveWindow(table, { from: FROM });
  const complete = table.tickers
    .map((_, stock) => usablePrices(table, stock, columns))
    .filter((prices) => !prices.includes(Number.NaN));
  const returns = createReturns(complete.length, columns.length - 1);
  const random = new Random(1);
  for (const [stock, prices] of complete.entries()) {
    logReturns(
      prices.map((price) => (random.next() < missing ? Number.NaN : price)),
      returnsOf(returns, stock),
    );
  }
  return returns;
}

/** Each one's best time on the same returns, inside its process, in alternating rounds. The slow peer has one round. */
async function raceMatrix(returns: Returns, method: string): Promise<{ seconds: number }[]> {
  writeFileSync(scratch("returns.bin"), returns.values);
  const [rounds, repeats] = method === "corrcoef" ? [5, 3] : [1, 1];
  const ours: number[] = [];
  const theirs: number[] = [];
  for (let round = 0; round < rounds; round++) {
    const peer = pandas("time_matrix", scratch("returns.bin"), String(returns.stocks), method, String(repeats));
    const [time, entry] = peer.stdout.split(" ").map(Number);
    theirs.push(time);
    for (let repeat = 0; repeat < 3; repeat++) {
      const began = performance.now();
      const matrix = await withThreads(undefined, {}, (context) => pearsonMatrix(returns, context));
      ours.push((performance.now() - began) / 1000);
      if (!(Math.abs(matrix[2 * returns.stocks - 1] - entry) < 1e-9))
        throw new Error(`The matrix differs from that of ${method}.`);
    }
  }
  return [ours, theirs].map((times) => ({ seconds: Math.min(...times) }));
}
