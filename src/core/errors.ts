/** A fault in what the user gave. The message names the cause, then on its own line the fix. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(cause: string, fix?: string) {
    super(fix ? `${cause}\n${fix}` : cause);
  }
}

/** Matches by name, because an error that has crossed a thread or a queue has lost its class. */
export function isInputError(error: unknown): error is Error {
  return error instanceof Error && error.name === "InputError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
