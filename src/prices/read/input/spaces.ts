// Tables whose cells are set apart by runs of spaces, as R writes them, are given tabs before they are scanned.
import { LIMITS } from "../../limits.js";
import type { Chunks } from "./bytes.js";

const JUDGED_BYTES = 2 ** 13;
/** A row of such a table ends in a number, or in R's word for none, after a space. Or it has a number after its date. */
const ROW_END = /\S +(?:-?\d*\.?\d+(?:e[-+]?\d+)?|NA|NaN)$|\d{4}-\d\d-\d\d.* \d+\.\d+ /;
/** A row of any other has its separator next to a number. Prose has a space after its commas. */
const DELIMITED = /[\t;|]|,[-\d$]|\d, *[\d,]/;
/** Quoted text, the space before a time and spaces at a line's end stay. The group is any other run of spaces. */
const GAP = /"[^"\r\n]*"| (?=\d\d?:\d\d)|( +)(?![ \r\n]|$)| +/g;

/** Where the first cell of the rows ends, if spaces separate the cells of most lines. */
export function firstCellEnd(head: Buffer): number | undefined {
  const start = head.toString("latin1", 0, JUDGED_BYTES).replace(/"[^"\r\n]*"/g, (text) => "0".repeat(text.length));
  if (DELIMITED.test(start)) return undefined;
  const lines = start.split(/[\r\n]+/).filter((line) => /\d/.test(line));
  const rows = lines.filter((line) => ROW_END.test(line.trim()));
  return 2 * rows.length >= lines.length ? /^ *\S+/.exec(rows[rows.length >> 1] ?? "")?.[0].length : undefined;
}

/** The same text with tabs. A line that is blank up to `firstEnd` has an empty first cell, as a header may. */
export async function* withTabs(chunks: Chunks, firstEnd: number): AsyncGenerator<Buffer> {
  const isRow = (line: string | undefined = ""): boolean => /^ *["\d]/.test(line) || ROW_END.test(line.trim());
  const tabbed = (text: string): Buffer => {
    const lines = text.split(/(?<=\n|\r(?!\n))/);
    const cut = lines.map((line, at) => {
      // Titles and notes stay whole. pandas prints the name of the dates on a line of its own, below the header.
      const heads = isRow(lines[at + 1]) || (/^\S+\s*$/.test(lines[at + 1] ?? "") && isRow(lines[at + 2]));
      if (!heads && !isRow(line)) return line;
      // Where the columns are aligned, one space is part of a name such as "Adj Close".
      const words = (text: string): number => text.trim().split(/ +/).length;
      if (!isRow(line) && /\S {2,}\S/.test(line) && words(line) > words(lines[at + (isRow(lines[at + 1]) ? 1 : 2)]))
        return line.replace(/ {2,}(?=\S)/g, (gap: string, start: number) =>
          start === 0 && gap.length < firstEnd ? gap : "\t",
        );
      return line.replace(GAP, (found: string, gap: string | undefined, start: number) =>
        gap && !(start === 0 && gap.length < firstEnd) ? "\t" : found,
      );
    });
    return Buffer.from(cut.join(""), "latin1");
  };
  let rest = "";
  for await (const chunk of chunks) {
    const text = rest + chunk.toString("latin1");
    // An endless line is passed on, for the scanner to refuse.
    const end =
      rest.length > LIMITS.lineBytes ? text.length : Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
    rest = text.slice(end);
    if (end > 0) yield tabbed(text.slice(0, end));
  }
  if (rest) yield tabbed(rest);
}
