/** Text from files must not steer the terminal, so control characters are shown, not sent. */
export function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Sends text to stdout as it is, as fast as the reader takes it. */
export async function printChunks(chunks: Iterable<string>): Promise<void> {
  const [{ Readable }, { pipeline }] = await Promise.all([import("node:stream"), import("node:stream/promises")]);
  await pipeline(Readable.from(chunks), process.stdout, { end: false });
}

/** To stderr, with later lines indented under the first. */
export function printLabelled(label: string, message: string): void {
  const clear = process.stderr.isTTY ? "\r\x1b[K" : "";
  process.stderr.write(`${clear}${label}: ${inert(message).replaceAll("\n", `\n${" ".repeat(label.length + 2)}`)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printLabelled("warning", warning);
}

/** Columns two spaces apart. `align` has an "l" or an "r" for each; further columns follow its last letter. */
export function formatTable(rows: readonly (readonly string[])[], align: string): string {
  const cells = rows.map((row) => row.map((cell) => inert(cell).replaceAll("\n", " ")));
  const widths = cells[0].map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    (align[column] ?? align.at(-1)) === "r" ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** Joins the parts that are there, with a blank line between them. */
export function paragraphs(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
