// The typed cells of a workbook or a Parquet file, written as a text file would have them.

/** A fourth decimal keeps the number 1.234 from looking like the text for 1234. */
export function numberCell(value: number): string {
  return Number.isNaN(value) ? "" : String(value).replace(/\.\d{3}$/, "$&0");
}

export function textCell(text: string): string {
  return `"${text.replaceAll('"', '""').replace(/[\r\n]+/g, " ")}"`;
}
