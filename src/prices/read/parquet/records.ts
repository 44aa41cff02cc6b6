// Lets the reader of text take the rows of a Parquet file, without their numbers being written out and parsed again.

import { paddedLength } from "../body/grid.js";
import type { BodyReader } from "../body/reader.js";
import { type Peeked, peek, withinArchiveLimit } from "../input/bytes.js";
import { numberCell, textCell } from "../input/cell-text.js";
import { Scanner } from "../input/scanner.js";
import type { Detected } from "../layout/detect.js";
import { expectedCells, type Opened, type ReadContext, type Rows } from "../opened.js";
import { empty, notPrices } from "../refusal.js";
import type { ParquetFile } from "./pages.js";
import { type Batch, ParquetTable } from "./table.js";

/** The layout is judged on this many cells, but on rows within these bounds. */
const JUDGED = { cells: 40_000, leastRows: 12, mostRows: 2000 };
/** Sends the reader to a cell's text, as the scanner does with all but plain numbers. */
const SEE_TEXT = Number.NEGATIVE_INFINITY;

/** The rows of a batch. The header counts as line 1. */
class Records extends Scanner {
  override line = 1;
  override typed: NonNullable<Scanner["typed"]>;
  private batch: Batch = { rows: 0, values: new Float64Array(0), texts: [], finite: true };
  private stride = 0;
  private row = 0;

  constructor(width: number) {
    super("\t");
    this.count = width;
    this.bytes = Buffer.from("?");
    [this.starts, this.ends, this.values] = [new Int32Array(width), new Int32Array(width), new Float64Array(width)];
    this.typed = { keys: new Float64Array(width) };
  }

  take(batch: Batch): void {
    if (batch.texts.some((texts, column) => texts !== this.batch.texts[column])) this.typed = { ...this.typed };
    [this.batch, this.stride, this.row] = [batch, paddedLength(batch.rows), 0];
  }

  override next(): boolean {
    if (this.row === this.batch.rows) return false;
    for (let column = 0; column < this.count; column++) this.load(column, this.row);
    this.row++;
    this.line++;
    return true;
  }

  /** Moves through the batch with only one column in view, and then back to its start. */
  mapColumn(column: number, read: () => number): Int32Array {
    const { line } = this;
    const results = Int32Array.from({ length: this.batch.rows }, (_, row) => {
      this.load(column, row);
      this.line = line + 1 + row;
      return read();
    });
    this.line = line;
    return results;
  }

  override text(column: number): string {
    return this.isBlank(column) ? "" : cellOf(this.batch, column, this.typed.keys[column]).trim();
  }

  private load(column: number, row: number): void {
    const value = this.batch.values[column * this.stride + row];
    const plain = this.batch.texts[column] === undefined && !(value < 0) && value !== Number.POSITIVE_INFINITY;
    this.typed.keys[column] = value;
    this.ends[column] = Number.isNaN(value) ? 0 : 1;
    this.values[column] = plain || Number.isNaN(value) ? value : SEE_TEXT;
  }
}

function cellOf({ texts }: Batch, column: number, value: number): string {
  return texts[column]?.(value).replace(/[\r\n]+/g, " ") ?? numberCell(value);
}

function headerOf({ columns }: ParquetTable): string {
  return `${columns.map(({ name }) => textCell(name)).join("\t")}\n`;
}

function lineOf(batch: Batch, row: number): string {
  const stride = paddedLength(batch.rows);
  const cells = batch.texts.map((texts, column) => {
    const value = batch.values[column * stride + row];
    return Number.isNaN(value) ? "" : texts ? textCell(texts(value)) : numberCell(value);
  });
  return `${cells.join("\t")}\n`;
}

/** All of a file as tab-separated text. */
export async function parquetText(file: ParquetFile): Promise<Buffer> {
  const table = new ParquetTable(file);
  const lines = [headerOf(table)];
  let size = 0;
  for await (const batch of table.batches({})) {
    for (let row = 0; row < batch.rows; row++)
      size = withinArchiveLimit(size + lines[lines.push(lineOf(batch, row)) - 1].length);
  }
  return Buffer.from(lines.join(""));
}

export async function openParquet(file: ParquetFile, context: ReadContext): Promise<Opened> {
  const table = new ParquetTable(file);
  const batches = table.batches(context);
  const first: Batch | undefined = (await batches.next()).value;
  if (!first || table.columns.length === 0) throw empty("it is empty");
  const wanted = Math.min(Math.max(JUDGED.cells / table.columns.length, JUDGED.leastRows), JUDGED.mostRows);
  const judged = Array.from({ length: Math.min(wanted, first.rows) }, (_, row) => lineOf(first, row));
  const text: Peeked = await peek([Buffer.from(headerOf(table) + judged.join(""))]);
  const rowsFor = ({ plan, delimiter }: Detected): Rows => {
    if (delimiter !== "\t") throw notPrices("it has no column of dates", "Write the dates as a column of their own.");
    const record = new Records(table.columns.length);
    const ofNumbers = plan.blocks.every(({ prices }) => prices.every(({ column }) => !first.texts[column]));
    const feed = async (reader: BodyReader): Promise<void> => {
      record.take(first);
      const isPlain = ofNumbers && first.finite && first.rows === table.rows;
      if (isPlain && reader.adopt(first.values, record.mapColumn.bind(record))) return;
      reader.drain();
      for await (const batch of batches) {
        record.take(batch);
        reader.drain();
        context.onBytes?.((table.size * batch.rows) / table.rows);
      }
    };
    return {
      record,
      delimiter: "",
      mark: ofNumbers ? "." : undefined,
      expected: expectedCells(plan, table.rows),
      feed,
    };
  };
  return { text, decoded: { encoding: "parquet", guessed: false }, rowsFor };
}
