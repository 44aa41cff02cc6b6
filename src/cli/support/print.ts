import { type Noticed, noticesOf, triage } from "../../core/notices.js";
import { counted } from "../../core/text.js";
import { layOutTable, type TableLayout } from "./table.js";
import { columnsOf, wrapText } from "./wrap.js";

/** Text from files must not steer the terminal, so control characters are shown, not sent. */
export function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Sends text to stdout as it is, as fast as the reader takes it. */
export async function printChunks(chunks: Iterable<string>): Promise<void> {
  const [{ Readable }, { pipeline }] = await Promise.all([import("node:stream"), import("node:stream/promises")]);
  await pipeline(Readable.from(chunks), process.stdout, { end: false });
}

/** To stdout, wrapped between words. */
export function printText(text: string): void {
  process.stdout.write(`${wrapText(inert(text), columnsOf())}\n`);
}

/**
 * To stderr, with later lines indented under the first. Unless `wrapped` says otherwise, it is wrapped only on a
 * terminal, so that a log or a script finds each message whole.
 */
export function printLabelled(label: string, message: string, wrapped: boolean = process.stderr.isTTY === true): void {
  const clear = process.stderr.isTTY ? "\r\x1b[K" : "";
  const indent = " ".repeat(label.length + 2);
  const text = wrapText(inert(message), wrapped ? columnsOf(process.stderr) - indent.length : Infinity);
  process.stderr.write(`${clear}${label}: ${text.replaceAll("\n", `\n${indent}`)}\n`);
}

/** Worst first. Unless `all` are asked for, a last line stands for the minor ones that are not in `shown`. */
export function printWarnings(
  result: Partial<Noticed> & Pick<Noticed, "warnings">,
  { all, json, shown = "" }: { all: boolean; json: boolean; shown?: string },
): void {
  const { telling, minor: slight } = triage(noticesOf(result));
  const minor = slight.filter(({ text }) => !shown.includes(text));
  const wrapped = json ? undefined : true;
  for (const { text } of all ? [...telling, ...minor] : telling) printLabelled("warning", text, wrapped);
  if (!all && minor.length > 0) {
    printLabelled("note", `Add --all-warnings to see ${counted(minor.length, "minor warning")}.`, wrapped);
  }
}

/**
 * Columns two spaces apart, fitted to the screen. `align` has an "l" or an "r" for each; further columns follow its
 * last letter.
 * @example formatTable([["θ", "Density", "k = 1"], ["0.3", "12%", "4.21"]], "r", { keys: 2 })
 */
export function formatTable(rows: readonly (readonly string[])[], align: string, layout: TableLayout = {}): string {
  const cells = rows.map((row) => row.map((cell) => inert(cell).replaceAll("\n", " ")));
  return layOutTable(cells, align, layout);
}

/** Joins the parts that are there, with a blank line between them. */
export function paragraphs(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}
