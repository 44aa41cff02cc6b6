// Files from the page wait in a private folder, a subfolder for each upload, until a command reads them.
import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../core/errors.js";
import { grouped } from "../core/text.js";
import { LIMITS, sizeName } from "../prices/limits.js";

/** A page uses two at once, for prices and volumes. The rest are for other tabs. */
const MOST_UPLOADS = 16;
/** In bytes: what file systems allow a name. */
const LONGEST_NAME = 255;
const DEEPEST = 32;

export interface Arrival {
  /** The upload to add the file to. Without it, one is begun. */
  upload?: string;
  /** Such as "prices.csv", or "downloads/IBM.csv" for a file of a folder. */
  name: string;
  /** As far as the sender has said. */
  bytes: number;
  content: AsyncIterable<Uint8Array>;
}

export class Uploads {
  private readonly sizes = new Map<string, { files: number; bytes: number }>();

  /** `mostBytes` is for all the files of one upload. */
  constructor(
    private readonly folder: string,
    private readonly mostBytes: number = LIMITS.fileBytes,
  ) {}

  /** Gives the upload's id. If the file does not arrive whole, all of the upload is dropped: part of a folder would mislead. */
  async receive({ upload, name, bytes, content }: Arrival): Promise<string> {
    const id = upload ?? (await this.begin());
    const size = this.sizes.get(id);
    if (!size) throw noUpload();
    const check = (more: number): void => {
      if (size.bytes + more > this.mostBytes) throw tooLarge(sizeName(this.mostBytes));
    };
    const counted = async function* (): AsyncGenerator<Uint8Array> {
      for await (const chunk of content) {
        check(chunk.length);
        size.bytes += chunk.length;
        yield chunk;
      }
    };
    try {
      if (++size.files > LIMITS.tickers) throw tooLarge(`${grouped(LIMITS.tickers)} files`);
      check(bytes);
      const path = join(this.folder, id, ...partsOf(name));
      await mkdir(dirname(path), { recursive: true });
      await pipeline(counted, createWriteStream(path, { flags: "wx" }));
      return id;
    } catch (error) {
      await this.discard(id);
      if (!["EEXIST", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      throw new InputError(`Two of the files are called ${name}.`, "Rename one, or put them in folders.");
    }
  }

  async discard(id: string): Promise<void> {
    if (this.sizes.delete(id)) await rm(join(this.folder, id), { recursive: true, force: true, maxRetries: 3 });
  }

  private async begin(): Promise<string> {
    const id = randomUUID();
    this.sizes.set(id, { files: 0, bytes: 0 });
    for (const old of [...this.sizes.keys()].slice(0, -MOST_UPLOADS)) await this.discard(old);
    return id;
  }
}

export function noUpload(): InputError {
  return new InputError("Those files are no longer here.", "Upload them again.", "not-found");
}

function tooLarge(limit: string): InputError {
  return new InputError(`The upload is over the limit of ${limit}.`, "Import it in parts.", "too-large");
}

/** A name is kept, since it may be a stock's ticker, but it can lead nowhere. */
function partsOf(name: string): string[] {
  const parts = name.split("/");
  // On Windows a colon names a drive or a stream.
  const forbidden = process.platform === "win32" ? /[\p{Cc}\\:]/u : /[\p{Cc}\\]/u;
  const isPlain = (part: string): boolean =>
    !/^[. ]*$/.test(part) && part !== "-" && !forbidden.test(part) && Buffer.byteLength(part) <= LONGEST_NAME;
  if (parts.length <= DEEPEST && parts.every(isPlain)) return parts;
  throw new InputError(`"${name}" cannot be the name of an uploaded file.`, "Give a plain name, such as prices.csv.");
}
