export type CsvValue = string | number | boolean | null | undefined;

/** Text as one CSV field. An apostrophe goes before what a spreadsheet would run as a formula. */
export function csvField(text: string): string {
  const inert = /^'*(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One row, with its line end. Numbers keep every digit; null and undefined are empty. */
export function csvLine(values: readonly CsvValue[]): string {
  return `${values.map((value) => (typeof value === "string" ? csvField(value) : (value ?? ""))).join(",")}\n`;
}
