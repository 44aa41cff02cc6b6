// No request may name a path or a host. Three rules see to that, and they go by the declarations, so that they hold for
// any option that is added:
// 1. An operation runs in an empty folder of its own, into which only uploads and kept lists are put.
// 2. An option that is declared to take a file takes only those. One that takes a URL, or writes a file, takes nothing.
// 3. No other text may be one that, if it were taken for a path, would lead out of that folder.
import { existsSync, linkSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { InputError } from "../../core/errors.js";
import { type Declarations, type Option, refuseUnknown } from "../../core/options.js";
import { only } from "../../core/plain.js";
import { readList } from "../../operations/lists.js";
import { showStored } from "../../operations/show.js";
import type { Store } from "../../store/store.js";
import { type Body, RESULT_PREFIX, takesFile, UPLOAD_PREFIX } from "../protocol.js";
import { noUpload } from "../uploads.js";

/** Placeholders: that of another host, and that of something stored, which is only ever looked up in the database. */
const ADDRESS = /url|host|address/i;
const LOOKED_UP = /^(name|id|portfolio)$/;

/** Such as "/etc/x", "../x", "a/../..", "~/x", "-" (standard input) and "redis://host". */
function leadsOut(text: string): boolean {
  return parse(text).root !== "" || /^~|^-$|:\/\/|(^|[\\/])\.\.([\\/]|$)/.test(text);
}

/** Whether a request can give the option at all. */
export function isOpen(name: string, { hidden, placeholder = "" }: Option): boolean {
  return !hidden && name !== "out" && !ADDRESS.test(placeholder);
}

/** The working folder of one request. */
export class RequestFolder {
  constructor(
    private readonly uploads: string,
    private readonly store: Store,
  ) {}

  /** Puts an upload's files here, or in a subfolder, and gives the names of those at its top. */
  placeUpload(id: unknown, subfolder: string = "."): string[] {
    if (id === undefined) {
      throw new InputError("[[upload]] is missing.", "Upload the files first, and give their id.", "missing-option");
    }
    const source = join(this.uploads, String(id));
    if (!/^[\da-f-]{36}$/.test(String(id)) || !existsSync(source)) throw noUpload();
    linkAll(source, subfolder);
    return readdirSync(source).sort();
  }

  /** The same, for an upload that must be one file. */
  placeFile(id: unknown): string {
    const names = this.placeUpload(id);
    if (names.length === 1) return names[0];
    throw new InputError(`[[upload]] holds ${names.length} files.`, "Upload one.", "invalid-option");
  }

  /** The options as the operation should get them, with the files that they name in place. */
  admit(table: Declarations, body: Body): Body {
    refuseUnknown(table, body);
    const options: Body = {};
    for (const [name, value] of Object.entries(body)) {
      if (!isOpen(name, table[name])) {
        const fix = name === "out" ? "Leave it out, and add /file to the route." : "Leave it out, or use the command.";
        throw new InputError(`[[${name}]] cannot be given to the app.`, fix, "invalid-option");
      }
      Object.assign(options, this.admitOne(name, table, value));
    }
    return options;
  }

  private admitOne(name: string, table: Declarations, value: unknown): Body {
    const option = table[name];
    const { type, placeholder = "", read } = option;
    if (takesFile(option)) {
      // What the file would hold may come in its place, as in the library.
      if (type === "file" && typeof value === "object") return { [name]: value };
      const placed = typeof value === "string" ? this.placeNamed(name, table, value) : undefined;
      if (placed) return placed;
      // "file|ticker" takes either.
      if (!placeholder.includes("|")) throw noPaths(name);
    }
    const texts = [value].flat(Infinity).filter((each) => typeof each === "string");
    if ((read || !LOOKED_UP.test(placeholder)) && texts.some(leadsOut)) throw noPaths(name);
    return { [name]: value };
  }

  private placeNamed(name: string, table: Declarations, value: string): Body | undefined {
    const list = readList(this.store, value);
    if (list && !leadsOut(value)) {
      if (!existsSync(value)) writeFileSync(value, list, { flag: "wx" });
      return { [name]: value };
    }
    if (value.startsWith(UPLOAD_PREFIX)) {
      const subfolder = `${name}-files`;
      const names = this.placeUpload(value.slice(UPLOAD_PREFIX.length), subfolder);
      return { [name]: names.length === 1 ? `${subfolder}/${names[0]}` : subfolder };
    }
    if (!value.startsWith(RESULT_PREFIX)) return undefined;
    const recorded: Body = { ...showStored(this.store, value.slice(RESULT_PREFIX.length)).options };
    // With the content come the file's name and whatever else was read from it, such as the names of companies.
    const others = Object.keys(table).filter((other) => table[other].hidden && table[other].type === "file");
    // A path that was recorded is the user's file, and is not read again.
    if (typeof recorded[name] === "object") return only(recorded, [name, `${name}File`, ...others]);
    throw new InputError(`That result did not record [[${name}]].`, "Choose a kept list.", "not-found");
  }
}

function noPaths(name: string): InputError {
  return new InputError(
    `[[${name}]] names nothing that the app holds, and the app takes no path or address.`,
    "Add the file on the Data page, and choose it by its name.",
    "invalid-option",
  );
}

/** Hard links cost no room, and need no privilege on any system. */
function linkAll(source: string, target: string): void {
  mkdirSync(target, { recursive: true });
  for (const entry of readdirSync(source, { withFileTypes: true })) {
    (entry.isDirectory() ? linkAll : linkSync)(join(source, entry.name), join(target, entry.name));
  }
}
