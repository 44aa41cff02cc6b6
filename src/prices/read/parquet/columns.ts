// What a Parquet file's columns mean, by their types and by what pandas notes of them.
import type { FileMetaData, SchemaElement } from "hyparquet";
import { parquetSchema } from "hyparquet/src/metadata.js";
import { isoDate } from "../../../core/dates.js";
import { quoted, unreadable } from "../refusal.js";
import { timeWriter, zonesIn } from "./zones.js";

export interface Column {
  name: string;
  element: SchemaElement;
  /** How to write a value, unless the column holds numbers. */
  spell?: (value: unknown) => string;
}

interface PandasNotes {
  index_columns?: unknown[];
  columns?: { field_name?: string; numpy_type?: string }[];
}

/** The columns of plain values, as pandas would write them to a CSV: the index first, and blank if it has no name. */
export function columnsOf(metadata: FileMetaData): Column[] {
  const noted = (name: string): string | undefined =>
    metadata.key_value_metadata?.find(({ key }) => key === name)?.value;
  const pandas: PandasNotes = JSON.parse(noted("pandas") ?? "{}");
  const schema = noted("ARROW:schema");
  const zones = schema ? zonesIn(schema) : new Map<string, string>();
  const types = new Map(pandas.columns?.map((column) => [column.field_name, column.numpy_type]));
  const plain = parquetSchema(metadata)
    .children.filter(({ children, element }) => children.length === 0 && element.repetition_type !== "REPEATED")
    .map(({ element }) => element);
  const inIndex = ({ name }: SchemaElement): number => Number(pandas.index_columns?.includes(name) === true);
  return plain
    .sort((a, b) => inIndex(b) - inIndex(a))
    .map((element) => ({
      name: /^__index_level_\d+__$/.test(element.name) ? "" : element.name,
      element,
      spell: periodWriter(element.name, types.get(element.name)) ?? writerFor(element, zones.get(element.name)),
    }));
}

function writerFor(element: SchemaElement, zone: string | undefined): Column["spell"] {
  const { type, converted_type: converted, logical_type: logical } = element;
  const kind: string = converted ?? logical?.type ?? type ?? "";
  if (/^(?:DATE|TIMESTAMP|INT96)/.test(kind)) {
    const inUtc = logical?.type === "TIMESTAMP" && logical.isAdjustedToUTC;
    const write = timeWriter(zone ?? (inUtc ? "+00:00" : undefined));
    // The library converts only what has the older name of its type as well.
    const scale = kind === "DATE" && !converted ? 86_400_000 : 1;
    return (value) => write(scale * Number(value));
  }
  if (logical?.type === "DECIMAL") Object.assign(element, { converted_type: "DECIMAL", scale: logical.scale });
  if (/^(?:DECIMAL|DOUBLE|FLOAT|U?INT_?\d|INTEGER|NULL)/.test(kind)) return undefined;
  // A time of day, or raw bytes, is neither a price nor a ticker.
  if (/^TIME/.test(kind)) return () => "";
  return (value) =>
    typeof value === "object" ? "" : typeof value === "boolean" ? String(value).toUpperCase() : String(value);
}

/** pandas stores a period as its number since 1970, which could pass for an Excel date. */
function periodWriter(name: string, type: string = ""): Column["spell"] {
  if (!type.startsWith("period[")) return undefined;
  if (type === "period[D]") return (days) => isoDate(Number(days));
  if (type === "period[M]") return (months) => new Date(Date.UTC(1970, Number(months))).toISOString().slice(0, 7);
  throw unreadable(
    `its column ${quoted(name)} is of pandas's type ${type}`,
    'Convert it with to_timestamp(how="end").',
  );
}
