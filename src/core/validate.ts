import { InputError } from "./errors.js";

/** `subject` is an option, as "[[theta]]", or a phrase, as "The weight of AAA". */
export function refuseValue(subject: string, value: unknown, fix: string): never {
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  throw new InputError(`${subject} cannot be ${shown}.`, fix, "invalid-option");
}

/** Refuses a value that was given and is not a finite number that `accepts`. `expected` reads after "must be". */
export function checkNumber(
  subject: string,
  value: number | undefined,
  expected: string,
  accepts: (value: number) => boolean,
): void {
  if (value === undefined || (Number.isFinite(value) && accepts(value))) return;
  refuseValue(subject, value, `It must be ${expected}.`);
}

export function checkInteger(subject: string, value: number | undefined, least: number): void {
  checkNumber(subject, value, `a whole number, ${least} or more`, (n) => Number.isSafeInteger(n) && n >= least);
}

export function checkChoice(subject: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  refuseValue(subject, value, `Choose one of: ${choices.join(", ")}.`);
}
