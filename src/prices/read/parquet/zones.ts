// Parquet keeps a time in UTC, and leaves its zone to the Arrow schema that pandas and polars add to the file.
import { MS_PER_DAY } from "../../../core/dates.js";

/** The places of fields in Arrow's Message.fbs and Schema.fbs. */
const FIELDS = { header: 2, columns: 1, name: 0, kind: 2, type: 3, zone: 1 };
const TIMESTAMP = 10;
const MS_PER_MINUTE = 60_000;

/** The zone of each column of times that has one. `schema` is a FlatBuffers message in Base64. */
export function zonesIn(schema: string): Map<string, string> {
  const bytes = Buffer.from(schema, "base64");
  const follow = (at: number): number => at + bytes.readUInt32LE(at);
  /** 0 where the table lacks the field. */
  const field = (table: number, number: number): number => {
    const layout = table - bytes.readInt32LE(table);
    const offset = 4 + 2 * number < bytes.readUInt16LE(layout) ? bytes.readUInt16LE(layout + 4 + 2 * number) : 0;
    return offset && table + offset;
  };
  const text = (at: number): string =>
    at ? bytes.toString("utf8", follow(at) + 4, follow(at) + 4 + bytes.readUInt32LE(follow(at))) : "";
  // The message follows its length, and since Arrow 0.15 a marker before that.
  const message = follow(bytes.readInt32LE(0) === -1 ? 8 : 4);
  const columns = follow(field(follow(field(message, FIELDS.header)), FIELDS.columns));
  const zones = new Map<string, string>();
  for (let index = 0; index < bytes.readUInt32LE(columns); index++) {
    const column = follow(columns + 4 + 4 * index);
    if (bytes[field(column, FIELDS.kind)] !== TIMESTAMP) continue;
    const zone = text(field(follow(field(column, FIELDS.type)), FIELDS.zone));
    if (zone) zones.set(text(field(column, FIELDS.name)), zone);
  }
  return zones;
}

/** Writes milliseconds since 1970 as pandas would in a CSV: on the zone's clock, with its offset. */
export function timeWriter(zone: string | undefined): (instant: number) => string {
  const fixed = zone === undefined || /^[-+]\d\d:\d\d$/.test(zone);
  const format = fixed ? undefined : new Intl.DateTimeFormat("en-US", { timeZone: zone, timeZoneName: "longOffset" });
  return (instant) => {
    if (Number.isNaN(new Date(Math.abs(instant) + MS_PER_DAY).getTime())) return String(instant);
    // Such as "1/2/2024, GMT-05:00". Before standard time, an offset also has seconds.
    const [offset = zone && "+00:00", sign = "+", hours = 0, minutes = 0, seconds = 0] =
      /([-+])(\d\d):(\d\d)(?::(\d\d))?$/.exec(format?.format(instant).replace("−", "-") ?? zone ?? "") ?? [];
    const ahead = (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes) + Number(seconds) / 60);
    const clock = new Date(instant + Math.round(ahead * MS_PER_MINUTE)).toISOString().replace(/\.\d+Z$/, "");
    return offset ? clock + offset.slice(0, 6) : clock.replace("T00:00:00", "");
  };
}
