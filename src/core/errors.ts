/** A fault in what the user gave. The message names the cause, then on its own line the fix. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(cause: string, fix?: string) {
    super(fix ? `${cause}\n${fix}` : cause);
  }
}

export function isInputError(error: unknown): error is InputError {
  return error instanceof InputError;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
