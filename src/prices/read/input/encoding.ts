import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../../../core/errors.js";
import { parseDate } from "../cells/dates.js";
import { roleOf } from "../cells/header-names.js";
import { isNumber } from "../cells/numbers.js";
import { notPrices } from "../refusal.js";
import { type Chunks, type Peeked, startsWith } from "./bytes.js";

type Iconv = typeof import("iconv-lite");

/** A stream as UTF-8. The encoding may be settled only once the stream has been read. */
export interface Decoded {
  chunks: Chunks;
  encoding: string;
  /** A code page was needed, and nothing in the text told which. */
  guessed: boolean;
}

const MARKS = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];
const WINDOWS = [1252, 1250, 1251, 1254, 1253, 1255, 1256, 874].map((page) => `windows-${page}`);
const CODE_PAGES = [...WINDOWS, "gb18030", "shift_jis", "euc-kr", "big5", "iso-8859-2", "macintosh", "cp850"];
const JUDGED_BYTES = 2 ** 15;

const loadIconv = async (): Promise<Iconv> => (await import("iconv-lite")).default;

export async function checkEncoding(encoding: string): Promise<void> {
  if ((await loadIconv()).encodingExists(encoding)) return;
  throw new InputError(
    `[[encoding]] "${encoding}" is not known.`,
    "Use a name such as utf-8, windows-1252 or gbk.",
    "invalid-option",
  );
}

/** A byte-order mark outranks `declared`, which outranks what the bytes suggest. */
export function decode(bytes: Peeked, declared: string | undefined): Decoded {
  const mark = MARKS.find(([signature]) => startsWith(bytes.head, signature));
  let encoding = mark?.[1] ?? declared ?? unmarkedUtf16(bytes.head);
  if (!encoding && bytes.head.subarray(0, 512).filter((byte) => byte === 0).length > 2) {
    throw notPrices("it is not a text file", "Give CSV or other text, a workbook or a Parquet file.");
  }
  const decoded: Decoded = { chunks: convert(), encoding: encoding ?? "utf-8", guessed: false };

  async function* convert(): AsyncGenerator<Buffer> {
    let decoder: ReturnType<Iconv["getDecoder"]> | undefined;
    let skip = mark?.[0].length ?? 0;
    for await (const whole of bytes.all) {
      const chunk = whole.subarray(skip);
      skip = 0;
      // ASCII reads alike in every encoding left, so the first other bytes decide, however late they come.
      if (!encoding && !isAscii(chunk)) {
        if (!seemsUtf8(chunk)) Object.assign(decoded, guessCodePage(chunk, await loadIconv()));
        encoding = decoded.encoding;
      }
      if (encoding && encoding !== "utf-8") decoder ??= (await loadIconv()).getDecoder(encoding as "utf8");
      yield decoder ? Buffer.from(decoder.write(chunk)) : chunk;
    }
    const last = decoder?.end();
    if (last) yield Buffer.from(last);
  }
  return decoded;
}

/** The name of a file in a zip. Many programs write UTF-8 without saying so; the format's own code page is DOS's. */
export async function decodeName(name: Buffer, declared?: string): Promise<{ text: string; guessedEncoding?: string }> {
  if (isUtf8(name)) return { text: name.toString() };
  const text = (await loadIconv()).decode(name, declared ?? "cp437");
  return declared ? { text } : { text, guessedEncoding: "cp437" };
}

/** Digits and separators have a zero byte on one side in UTF-16. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(head.length, 512);
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at & 1]++;
  const side = zeros.findIndex((count, parity) => count > length / 4 && zeros[1 - parity] < length / 20);
  return ["utf-16be", "utf-16le"][side];
}

/** A chunk may end in the middle of a character, and a stray byte does not outweigh much that is sound. */
function seemsUtf8(chunk: Buffer): boolean {
  const cut = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(chunk.subarray(-3).toString("latin1"));
  if (isUtf8(chunk.subarray(0, chunk.length - (cut?.[0].length ?? 0)))) return true;
  const foreign = chunk.toString().replace(/[\0-\x7f]+/g, "");
  return foreign.replaceAll("\ufffd", "").length > 0.75 * foreign.length;
}

/** The code page under which the most cells become known headers, dates or amounts. */
function guessCodePage(chunk: Buffer, iconv: Iconv): { encoding: string; guessed: boolean } {
  const start = chunk.findIndex((byte) => byte > 127);
  const part = chunk.subarray(Math.max(0, start - 100), start + JUDGED_BYTES);
  const scores = CODE_PAGES.map((page) => {
    const cells = new Set(iconv.decode(part, page).split(/[,;|\t\r\n"]/));
    const foreign = [...cells].filter((cell) => /[^\0-\x7f]/.test(cell) && !cell.includes("\ufffd")).slice(0, 200);
    // A header counts by its letters: a wrong page can turn a word into signs around a known stump.
    const worth = (cell: string): number =>
      roleOf(cell) ? (cell.match(/[^\P{L}a-z]/giu)?.length ?? 0) : Number(Boolean(isNumber(cell) || parseDate(cell)));
    return foreign.reduce((sum, cell) => sum + worth(cell.trim()), 0);
  });
  const best = Math.max(...scores);
  return { encoding: CODE_PAGES[scores.indexOf(best)], guessed: best === 0 };
}
