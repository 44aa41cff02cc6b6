// A Parquet file as batches of rows, in which every cell is a number: its value, or for text its place in a list.
import { statSync } from "node:fs";
import type { FileMetaData, RowGroup } from "hyparquet";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { messageOf } from "../../../core/errors.js";
import { sharedFloat64, sharedInt32 } from "../../../core/shared.js";
import type { RunContext, Task } from "../../../core/tasks.js";
import { grouped } from "../../../core/text.js";
import { LIMITS } from "../../limits.js";
import { paddedLength } from "../body/grid.js";
import { notPrices, overLimit, Refusal, unreadable } from "../refusal.js";
import { type Column, columnsOf } from "./columns.js";
import { asNumbers, type Chunk, decodeChunk, type Numbering, type ParquetFile, withReader } from "./pages.js";

export interface Batch {
  rows: number;
  /** Column c starts at `c * paddedLength(rows)`. NaN is a null. */
  values: Float64Array;
  /** For each column that is not of numbers, the text of each of its cells. It is the same function while they are. */
  texts: (((cell: number) => string) | undefined)[];
  /** No number is infinite. */
  finite: boolean;
}

interface Workload {
  file: ParquetFile;
  chunks: Chunk[];
  values: Float64Array;
  /** The first chunk that no thread has taken. */
  next: Int32Array;
}

/** Below this many numbers in a batch, a thread takes longer to start than to help. */
const CELLS_TO_SHARE = 4_000_000;
/** So many distinct texts of a column are known by one number each. Dates and tickers are far fewer. */
const MOST_TEXTS = 2 ** 20;

/** Decodes chunks of numbers until none is left. Gives whether they were finite, or why they cannot be decoded. */
export function decodeShare({ file, chunks, values, next }: Workload): boolean | string {
  let finite = true;
  try {
    withReader(file, (read) => {
      for (let at = Atomics.add(next, 0, 1); at < chunks.length; at = Atomics.add(next, 0, 1))
        finite = decodeChunk(read(chunks[at].start, chunks[at].length), chunks[at], asNumbers, values) && finite;
    });
    return finite;
  } catch (error) {
    return messageOf(error);
  }
}

const task: Task<Workload, boolean | string> = { module: import.meta.url, run: decodeShare };

function damaged(why: string): Refusal {
  return unreadable(`the Parquet file is damaged or cut short (${why})`, "Write it again, or export it as CSV.");
}

function checked<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal ? error : damaged(messageOf(error));
  }
}

/** The distinct values of a column that is not of numbers. Each is written out only if it is asked for. */
class Texts {
  readonly values: unknown[] = [];
  private readonly numbers = new Map<unknown, number>();

  constructor(private readonly spell: (value: unknown) => string) {}

  readonly textOf = (cell: number): string => this.spell(this.values[cell]);

  readonly numbered: Numbering = (values) => {
    const cells = new Float64Array(values.length);
    for (let at = 0; at < cells.length; at++) {
      const known = this.numbers.get(values[at]);
      cells[at] = known ?? this.values.push(values[at]) - 1;
      if (known === undefined && this.numbers.size < MOST_TEXTS) this.numbers.set(values[at], cells[at]);
    }
    return cells;
  };
}

export class ParquetTable {
  readonly columns: Column[];
  readonly rows: number;
  readonly size: number;
  private readonly groups: RowGroup[];
  private readonly texts: (Texts | undefined)[] = [];
  private room: Float64Array = new Float64Array(0);

  constructor(private readonly file: ParquetFile) {
    this.size = typeof file === "string" ? statSync(file).size : file.length;
    const metadata = checked(() => this.readMetadata());
    this.columns = checked(() => columnsOf(metadata));
    this.groups = metadata.row_groups.filter((group) => group.num_rows > 0);
    this.rows = this.groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    if (this.groups[0]?.columns[0]?.file_path)
      throw notPrices("it only describes other Parquet files", "Give those files, or their folder.");
    if (BigInt(this.rows) !== metadata.num_rows) throw damaged("its rows do not add up");
    // As text, a cell would take two bytes at least.
    this.checkSize(this.rows, LIMITS.fileBytes / 2, "it has", "Split it into smaller files.");
  }

  /** A table with a row for each date comes in one batch. A batch is overwritten by the next. */
  async *batches(context: RunContext): AsyncGenerator<Batch> {
    for (let first = 0; first < this.groups.length; ) {
      let [end, rows] = [first, 0];
      do rows += Number(this.groups[end++].num_rows);
      while (end < this.groups.length && rows + Number(this.groups[end].num_rows) <= LIMITS.dates);
      this.checkSize(rows, LIMITS.cells, "one part of it has", "Write fewer columns, or smaller row groups.");
      yield await this.decode(this.groups.slice(first, end), rows, context);
      first = end;
      await new Promise(setImmediate);
      context.signal?.throwIfAborted();
    }
  }

  private readMetadata(): FileMetaData {
    return withReader(this.file, (read) => {
      const end = Buffer.from(read(Math.max(0, this.size - 8), 8));
      if (end.toString("latin1", 4) !== "PAR1") throw new Error("its last part is missing");
      const length = Math.min(end.readUInt32LE() + 8, this.size, LIMITS.archiveBytes);
      return parquetMetadata(read(this.size - length, length), { geoparquet: false });
    });
  }

  private checkSize(rows: number, most: number, subject: string, fix: string): void {
    if (rows * this.columns.length <= most) return;
    const size = `${grouped(rows)} rows of ${grouped(this.columns.length)} columns`;
    throw overLimit(`${subject} ${size}, over the limit of ${grouped(most)} cells`, fix);
  }

  private async decode(groups: RowGroup[], rows: number, { executor, signal }: RunContext): Promise<Batch> {
    const { file, columns, texts } = this;
    const stride = paddedLength(rows);
    // One column more, for a grid to sort its strips in.
    if (this.room.length < (columns.length + 1) * stride) this.room = sharedFloat64((columns.length + 1) * stride);
    const values = this.room;
    const chunks = checked(() => this.chunksOf(groups, stride));
    const workload = {
      file,
      values,
      next: sharedInt32(1),
      chunks: chunks.filter((_, at) => !columns[at].spell).flat(),
    };
    const worthwhile = typeof file === "string" && rows * columns.length >= CELLS_TO_SHARE;
    const helpers = executor && worthwhile ? Math.min(executor.threads, workload.chunks.length) - 1 : 0;
    const elsewhere = Promise.all(Array.from({ length: helpers }, () => executor?.run(task, workload, signal)));
    elsewhere.catch(() => {});
    // The tasks are sent only once this thread has paused.
    if (helpers > 0) await new Promise(setImmediate);
    for (const [at, { spell }] of columns.entries()) {
      if (!spell) continue;
      if (!texts[at] || texts[at].values.length >= MOST_TEXTS) texts[at] = new Texts(spell);
      const { numbered } = texts[at];
      const decodeAll = (read: (start: number, length: number) => Uint8Array): void => {
        for (const chunk of chunks[at]) decodeChunk(read(chunk.start, chunk.length), chunk, numbered, values);
      };
      checked(() => withReader(file, decodeAll));
    }
    const outcomes = [decodeShare(workload), ...(await elsewhere)];
    const fault = outcomes.find((outcome) => typeof outcome === "string");
    if (fault !== undefined) throw damaged(fault);
    for (let at = 0; at < columns.length; at++) values.fill(Number.NaN, at * stride + rows, (at + 1) * stride);
    return { rows, values, texts: columns.map((_, at) => texts[at]?.textOf), finite: !outcomes.includes(false) };
  }

  /** For each column, its chunk of each group. */
  private chunksOf(groups: RowGroup[], stride: number): Chunk[][] {
    const chunks: Chunk[][] = this.columns.map(() => []);
    let row = 0;
    for (const group of groups) {
      const byName = new Map(group.columns.map(({ meta_data: about }) => [about?.path_in_schema.join("\n"), about]));
      const rows = Number(group.num_rows);
      for (const [at, { element }] of this.columns.entries()) {
        const about = byName.get(element.name);
        if (!about || byName.size < group.columns.length) throw new Error("a column is missing, or is there twice");
        const start = Number(about.dictionary_page_offset || about.data_page_offset);
        const length = Number(about.total_compressed_size);
        if (!(start >= 0 && length >= 0 && start + length <= this.size)) throw new Error("a column lies outside it");
        chunks[at].push({ element, codec: about.codec, start, length, rows, to: at * stride + row });
      }
      row += rows;
    }
    return chunks;
  }
}
