/** The width of output that goes to a file or a pipe. */
const USUAL_COLUMNS = 80;
/** Below this, wrapping does more harm than a long line. */
const FEWEST_COLUMNS = 40;

/** Stands for a space at which no line may break. It is a noncharacter, so no file's text has a use for it. */
const GLUE = "\uFDD0";

/** Chinese, Japanese and Korean characters, full-width forms and emoji, which take two columns. */
const WIDE = /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60\uFFE0-\uFFE6\p{Emoji_Presentation}]/gu;

/** A space between words, but not in "θ = 0.3" or after a flag such as "--theta". */
const BREAK = /(?<! =|(?:^| )-k|--[a-z-]+(?= \d)) +(?!= )/;

/** A line such as "  coplex pick --theta 0.3", which is there to be copied. */
const COMMAND = /^ *(?:npx )?coplex [a-z-]+ (?:.* )?--?[a-z]/;

/** How many columns there are to fill: $COLUMNS, else the terminal's, else 80. */
export function columnsOf(stream: { columns?: number } = process.stdout): number {
  return Math.max(FEWEST_COLUMNS, Math.floor(Number(process.env.COLUMNS)) || stream.columns || USUAL_COLUMNS);
}

/** @example widthOf("トヨタ") // 6 */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}

/**
 * Keeps text on one line, however long: a path, or a command within a sentence.
 * @example `Wrote ${unbroken(path)}`
 */
export function unbroken(text: string): string {
  return text.replaceAll(" ", GLUE);
}

/** The pieces between which a line may break. */
export function wordsOf(text: string): string[] {
  return text.split(BREAK);
}

/** @example wrapWords("a long line", 6) // ["a long", "line"] */
export function wrapWords(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const indent = " ".repeat(text.length - text.trimStart().length);
  const [first, ...words] = wordsOf(text.trim());
  const lines = [indent + first];
  let used = widthOf(lines[0]);
  for (const word of words) {
    used += 1 + widthOf(word);
    if (used <= width) lines[lines.length - 1] += ` ${word}`;
    else used = widthOf(lines[lines.push(indent + word) - 1]);
  }
  return lines;
}

/**
 * Breaks long lines between words. An indented line, or an item of a list, hangs under its start.
 * A command stays whole, so that it can be copied.
 * @example wrapText("- a long item", 8) // "- a long\n  item"
 */
export function wrapText(text: string, width: number): string {
  const lines = text.split("\n").flatMap((line) => {
    if (widthOf(line) <= width || COMMAND.test(line)) return line;
    const [lead] = line.match(/^ *(?:[-*^] )?/) as RegExpMatchArray;
    const hang = " ".repeat(lead.length === 0 || lead.trim() ? lead.length : lead.length + 2);
    return wrapWords(line.slice(lead.length), width - hang.length).map((part, index) => (index ? hang : lead) + part);
  });
  return lines.join("\n").replaceAll(GLUE, " ");
}
