// Whole commands, against pandas, against each other and against an empty Node process.
import { mkdirSync, writeFileSync } from "node:fs";
import { parquetWriteBuffer } from "hyparquet-writer";
import { type PriceTable, readPrices, seriesOf } from "../dist/index.js";
import {
  clearDatabase,
  coplex,
  type Measured,
  market,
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
const RULE = ["--from", FROM, "--theta", "0.2", "--max-holdings", "30"];

function fresh(...args: string[]): Measured {
  clearDatabase();
  return coplex(...args);
}

/** With a dataset in it already, the database cannot be written while the pick goes on. */
function inUse(...args: string[]): Measured {
  fresh("import", market("SPY.csv"));
  return coplex(...args);
}

function row(job: string, peer: string, ours: Measured, theirs: Measured): string[] {
  return [job, seconds(ours.seconds), peer, seconds(theirs.seconds), ratio(ours.seconds, theirs.seconds)];
}

export async function run(): Promise<void> {
  console.log(pandas("versions").stdout);
  const parquet = writeParquet((await readPrices(US)).table);
  const [csv, peer, later, columnar, traded] = race(
    5,
    () => fresh("pick", US, ...RULE),
    () => pandas("correlate_file", US, FROM),
    () => inUse("pick", US, ...RULE),
    () => fresh("pick", parquet, ...RULE),
    () => fresh("pick", US, ...RULE, "--volume", market("us-all-2014-2024-volume.csv.gz")),
  );
  const objectives = [csv, later, columnar, traded].map(({ stdout }) => /^Objective.*/m.exec(stdout)?.[0]);
  if (!objectives[0] || new Set(objectives).size > 1) throw new Error(`The picks differ: ${objectives.join("; ")}`);
  const rows = [
    row("US file to a stored portfolio", "read_csv and corrcoef", csv, peer),
    [
      "Its peak memory",
      `${csv.megabytes.toFixed(0)} MB`,
      "the same",
      `${peer.megabytes.toFixed(0)} MB`,
      ratio(csv.megabytes, peer.megabytes),
    ],
    row("The same into a database that exists", "the same", later, peer),
    row("The same from Parquet", "coplex on the CSV", columnar, csv),
    row("The same with volumes", "coplex without", traded, csv),
  ];

  const sp500 = (await readPrices(SP500)).table;
  for (const columns of [["Adj Close"], ["Open", "High", "Low", "Close", "Adj Close", "Volume"]]) {
    const folder = writeFolder(sp500, columns);
    const [ours, theirs] = race(
      3,
      () => fresh("import", folder),
      () => pandas("join_folder", folder),
    );
    rows.push(
      row(`Import ${sp500.tickers.length} files of ${columns.length + 1} columns`, "read_csv and concat", ours, theirs),
    );
  }
  const [help, list, node] = race(
    21,
    () => coplex("--help"),
    () => coplex("list"),
    () => measure([process.execPath, "-e", ""]),
  );
  rows.push(row("coplex --help", "empty Node", help, node), row("coplex list", "empty Node", list, node));
  printTable(["Job", "coplex", "Peer", "Its time", "coplex ÷ peer"], rows);
}

/** As pandas writes a frame: one row group, nulls, a dictionary for each column, Snappy, and the index last. */
function writeParquet(table: PriceTable): string {
  const stocks = table.tickers.map((name, stock) => ({
    name,
    data: Array.from(seriesOf(table, stock), (price) => (Number.isNaN(price) ? null : price)),
    type: "DOUBLE" as const,
    encoding: "RLE_DICTIONARY" as const,
    offsetIndex: false,
  }));
  const dates = { name: "Date", data: table.dates.map((date) => new Date(date)), type: "TIMESTAMP" as const };
  const bytes = parquetWriteBuffer({
    columnData: [...stocks, dates],
    rowGroupSize: table.dates.length,
    kvMetadata: [{ key: "pandas", value: JSON.stringify({ index_columns: ["Date"] }) }],
  });
  writeFileSync(scratch("us.parquet"), new Uint8Array(bytes));
  return scratch("us.parquet");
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
