import { InputError } from "../../core/errors.js";
import { sizeName } from "../limits.js";
import { isArchive, type Member, openArchive } from "../read/input/archive.js";
import { type Peeked, peek, withBytes } from "../read/input/bytes.js";
import { decode } from "../read/input/encoding.js";
import { empty, overLimit, problemError, Refusal } from "../read/refusal.js";
import { displayPath } from "../read/source-reader.js";
import { listSources } from "../read/sources.js";

/**
 * Gives `use` a text file, or each sheet of a workbook that holds something, as UTF-8. A `Refusal` from `use` becomes
 * an `InputError` with the file's path.
 */
export async function withSheets<Result>(
  path: string,
  mostBytes: number,
  use: (sheets: Member[]) => Result,
): Promise<Result> {
  if (listSources([path]).sources[0]?.found !== false)
    throw new InputError(`${path} is a folder.`, "Give one file.", "unreadable-file");
  try {
    const sheets = await withBytes(path, async (file) => {
      if (!isArchive(file)) return [{ name: "", bytes: await textOf(file, mostBytes) }];
      const filled = (await openArchive(file)).members.filter(({ bytes }) => bytes.length > 0);
      return Promise.all(
        filled.map(async ({ name, bytes }) => ({ name, bytes: await textOf(await peek([bytes]), mostBytes) })),
      );
    });
    if (sheets.length === 0) throw empty("it lists no tickers");
    return use(sheets);
  } catch (error) {
    throw error instanceof Refusal ? problemError(displayPath(path), error.problem) : error;
  }
}

async function textOf(bytes: Peeked, mostBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of decode(bytes, undefined).chunks) {
    size += chunk.length;
    if (size > mostBytes)
      throw overLimit(
        `it is larger than ${sizeName(mostBytes)}`,
        "Keep only the rows and columns that the list needs.",
      );
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
