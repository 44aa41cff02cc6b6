import { asProperty, nameOptions, optionsNamedIn } from "./option-names.js";

/** What kind of fault an `InputError` is. docs/library.md says what each means. */
export type ErrorCode =
  | "invalid-input"
  | "invalid-option"
  | "unknown-option"
  | "missing-option"
  | "conflicting-options"
  | "unreadable-file"
  | "unwritable-file"
  | "too-large"
  | "unknown-ticker"
  | "too-few-prices"
  | "nothing-to-pick"
  | "conflicting-limits"
  | "not-found"
  | "wrong-kind"
  | "name-taken"
  | "in-use"
  | "unfinished"
  | "prices-changed"
  | "database";

/** An `InputError` as plain data, which can cross a thread or a queue. Its texts name options as [[maxHoldings]]. */
export interface Fault {
  code: ErrorCode;
  cause: string;
  fix?: string;
}

/** A fault in what the user gave. The message names the cause, then on its own line the fix. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly code: ErrorCode;
  readonly fix: string | undefined;
  /** The option at fault, or else the one that mends it, by its name in the library. */
  readonly option: string | undefined;
  /** The same, for a face that has its own names for options. */
  readonly fault: Fault;

  constructor(cause: string, fix?: string, code: ErrorCode = "invalid-input") {
    super(nameOptions(templateOf({ code, cause, fix }), asProperty));
    this.fault = { code, cause, fix };
    this.code = code;
    this.fix = fix && nameOptions(fix, asProperty);
    this.option = optionsNamedIn(templateOf(this.fault))[0];
  }

  static from({ code, cause, fix }: Fault): InputError {
    return new InputError(cause, fix, code);
  }
}

/** The cause and the fix, with their options still to be named. */
export function templateOf({ cause, fix }: Fault): string {
  return fix ? `${cause}\n${fix}` : cause;
}

export function isInputError(error: unknown): error is InputError {
  return error instanceof InputError;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
