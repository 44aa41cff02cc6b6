import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { CsvValue } from "../../core/csv.js";
import { dayNumber } from "../../core/dates.js";

type SchemaElement = ParquetWriter["schema"][number];

const TYPES = {
  /** In days since 1970. */
  date: { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } },
  text: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
  number: { type: "DOUBLE" },
  switch: { type: "BOOLEAN" },
} satisfies Record<string, Omit<SchemaElement, "name">>;

/** Pages this small are decoded in memory that is used again, which is much quicker than in fresh. */
const PAGE_BYTES = 2 ** 15;

type Type = keyof typeof TYPES;

/** A Parquet file, a row group at a time. Each of `groups` has the values of each column, with null for none. */
export function* parquetChunks(
  columns: readonly (readonly [name: string, type: Type])[],
  groups: Iterable<unknown[][]>,
): Generator<Uint8Array> {
  const bytes = new ByteWriter();
  const elements = columns.map(
    ([name, type]): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...TYPES[type] }),
  );
  const schema = [{ name: "schema", num_children: columns.length }, ...elements];
  const writer = new ParquetWriter({ writer: bytes, schema });
  const written = (): Uint8Array => {
    const chunk = new Uint8Array(bytes.getBuffer());
    bytes.index = 0;
    return chunk;
  };
  for (const group of groups) {
    if (!group[0]?.length) continue;
    writer.write({
      columnData: group.map((data, at) => ({ name: columns[at][0], data })),
      pageSize: PAGE_BYTES,
      rowGroupSize: group[0].length,
    });
    yield written();
  }
  writer.finish();
  yield written();
}

/** A table as a Parquet file. Each column gets the type that all its values have, or else is text. */
export function parquetTable(names: string[], rows: Record<string, CsvValue>[]): Generator<Uint8Array> {
  const values = names.map((name) => rows.map((row) => row[name] ?? null));
  const types = values.map((column) => typeOf(column.filter((value) => value !== null)));
  const stored = (value: NonNullable<CsvValue>, type: Type): unknown =>
    type === "date" ? dayNumber(String(value)) : type === "text" ? String(value) : value;
  return parquetChunks(
    names.map((name, at) => [name, types[at]]),
    [values.map((column, at) => column.map((value) => (value === null ? null : stored(value, types[at]))))],
  );
}

function typeOf(values: CsvValue[]): Type {
  if (values.length === 0) return "text";
  if (values.every((value) => typeof value === "number")) return "number";
  if (values.every((value) => typeof value === "boolean")) return "switch";
  return values.every((value) => /^\d{4}-\d\d-\d\d$/.test(String(value)) && !Number.isNaN(dayNumber(String(value))))
    ? "date"
    : "text";
}
