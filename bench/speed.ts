// Whole commands and the correlation kernel, against pandas and numpy and against an empty Node process.
import { mkdirSync, writeFileSync } from "node:fs";
import { Random } from "../dist/core/random.js";
import { type PriceTable, readPrices, seriesOf } from "../dist/index.js";
import { pearsonMatrix } from "../dist/market/kernel/matrix.js";
import { createReturns, logReturns, type Returns, returnsOf } from "../dist/market/returns.js";
import { resolveWindow, usablePrices } from "../dist/market/window.js";
import { withThreads } from "../dist/runner/threads.js";
import {
  clearDatabase,
  coplex,
  type Measured,
  measure,
  pandas,
  printTable,
  race,
  ratio,
  SP500,
  scratch,
  seconds,
  US,
} from "./support.js";

const FROM = "2021-03-01";

export async function run(): Promise<void> {
  console.log(pandas("versions").stdout);
  const fresh = (...args: string[]): Measured => {
    clearDatabase();
    return coplex(...args);
  };
  const row = (job: string, peer: string, [ours, theirs]: Pick<Measured, "seconds">[]): string[] => [
    ...[job, seconds(ours.seconds), peer, seconds(theirs.seconds)],
    ratio(ours.seconds, theirs.seconds),
  ];
  const pick = race(
    5,
    () => fresh("pick", US, "--from", FROM, "--theta", "0.2", "--max-holdings", "30"),
    () => pandas("correlate_file", US, FROM),
  );
  const [help, list, node] = race(
    21,
    () => coplex("--help"),
    () => coplex("list"),
    () => measure([process.execPath, "-e", ""]),
  );
  const rows = [row("US file to a stored portfolio", "read_csv and corrcoef", pick)];

  const us = (await readPrices(US)).table;
  for (const [missing, method] of [
    [0, "corrcoef"],
    [0.02, "DataFrame.corr"],
  ] as const) {
    const returns = completeReturns(us, missing);
    rows.push(
      row(
        `Full matrix of ${returns.stocks} × ${returns.days}, ${100 * missing}% of prices missing`,
        method,
        await raceMatrix(returns, method),
      ),
    );
  }
  const sp500 = (await readPrices(SP500)).table;
  for (const columns of [["Adj Close"], ["Open", "High", "Low", "Close", "Adj Close", "Volume"]]) {
    const folder = writeFolder(sp500, columns);
    const times = race(
      5,
      () => fresh("import", folder),
      () => pandas("join_folder", folder),
    );
    rows.push(
      row(`Import ${sp500.tickers.length} files of ${columns.length + 1} columns`, "read_csv and concat", times),
    );
  }
  rows.push(row("coplex --help", "empty Node", [help, node]), row("coplex list", "empty Node", [list, node]));
  printTable(["Job", "coplex", "Peer", "Its time", "coplex ÷ peer"], rows);
  const [ours, theirs] = pick.map(({ megabytes }) => megabytes);
  console.log(
    `Peak memory of the first job: ${ours.toFixed(0)} MB, ${ratio(ours, theirs)} of the peer's ${theirs.toFixed(0)} MB.\n`,
  );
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

function writeFolder(table: PriceTable, columns: string[]): string {
  const folder = scratch(`folder-${columns.length}`);
  mkdirSync(folder);
  for (const [stock, ticker] of table.tickers.entries()) {
    const rows = [...seriesOf(table, stock)].flatMap((price, t) =>
      price > 0 ? [[table.dates[t], ...columns.map((column) => (column === "Volume" ? 1_000_000 + t : price))]] : [],
    );
    writeFileSync(`${folder}/${ticker}.csv`, `${[["Date", ...columns], ...rows].join("\n")}\n`);
  }
  return folder;
}
