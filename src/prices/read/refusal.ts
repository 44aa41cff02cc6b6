import { type ErrorCode, InputError } from "../../core/errors.js";

/** Why a file gave no prices. In a folder, only "unreadable" stops the import. */
export interface Problem {
  kind: "empty" | "not-prices" | "unreadable";
  /** This and `fix` name options as [[dateFormat]]. */
  cause: string;
  fix: string;
  line?: number;
  /** Where there is a more exact one than "unreadable-file". */
  code?: ErrorCode;
}

/** Thrown inside the reader, which does not carry the file's path around. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.cause);
  }
}

export function unreadable(cause: string, fix: string, line?: number): Refusal {
  return new Refusal({ kind: "unreadable", cause, fix, line });
}

export function overLimit(cause: string, fix: string, line?: number): Refusal {
  return new Refusal({ kind: "unreadable", cause, fix, line, code: "too-large" });
}

/** An option does not fit the file, as when it names a column that is not there. */
export function wrongOption(cause: string, fix: string): Refusal {
  return new Refusal({ kind: "unreadable", cause, fix, code: "invalid-option" });
}

export function notPrices(cause: string, fix: string): Refusal {
  return new Refusal({ kind: "not-prices", cause, fix });
}

export function empty(cause: string): Refusal {
  return new Refusal({ kind: "empty", cause, fix: "Export it again, or give another file." });
}

export function problemError(path: string, { cause, fix, line, code = "unreadable-file" }: Problem): InputError {
  return new InputError(`${path}${line ? ` line ${line}` : ""}: ${cause}.`, fix, code);
}

/** A cell as a message shows it: quoted, short and on one line. */
export function quoted(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 57)}...` : text).replace(/\p{Cc}/gu, " ")}"`;
}

/** The reader's words for a table of volumes. Quoted cells stay as they are. */
export function aboutVolumes(text: string): string {
  return text.replace(/"[^"]*"|\b(?:closing )?price(?=s?\b)/g, (found) => (found.startsWith('"') ? found : "volume"));
}
