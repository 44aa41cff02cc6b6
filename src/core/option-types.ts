// One function for each type of option: it adds that type's check to what the declaration says.
import { checkDate, type IsoDate } from "./dates.js";
import { InputError } from "./errors.js";
import type { Option, OptionType } from "./options.js";
import { checkChoice, checkNumber, refuseValue } from "./validate.js";

type Spec<Value> = Omit<Option<Value>, "type" | "check" | "choices"> & Partial<Pick<Option<Value>, "check">>;

/** An option whose type shows whether it has a default, or is required. */
export type Declared<Value, Given> = Option<Value> & {
  [Trait in keyof Given & ("default" | "required" | "insteadOf")]: Trait extends "default" ? Value : Given[Trait];
};

/** The numbers that an option takes. `expected` reads after "It must be". */
export interface Range {
  expected: string;
  accepts(value: number): boolean;
}

export function wholeNumbers(least: number, most: number = Number.MAX_SAFE_INTEGER): Range {
  return {
    expected: `a whole number${most < Number.MAX_SAFE_INTEGER ? ` from ${least} to ${most}` : `, ${least} or more`}`,
    accepts: (value: number): boolean => Number.isInteger(value) && value >= least && value <= most,
  };
}

export const NOT_NEGATIVE: Range = { expected: "0 or more", accepts: (value: number): boolean => value >= 0 };
export const PART_OF_ONE: Range = {
  expected: "a share above 0 and at most 1, such as 0.1 for 10%",
  accepts: (value: number): boolean => value > 0 && value <= 1,
};
export const SECONDS: Range = {
  expected: "a number of seconds above 0",
  accepts: (value: number): boolean => value > 0,
};

function declare<Value, Given extends Spec<Value>>(
  type: OptionType,
  placeholder: string | undefined,
  spec: Given,
  checkType: Option<Value>["check"],
): Declared<Value, Given> {
  const check = (value: Value, name: string): void => {
    checkType(value, name);
    spec.check?.(value, name);
  };
  return { type, placeholder, ...spec, check } as Declared<Value, Given>;
}

function within({ expected, accepts }: Range): Option<number>["check"] {
  return (value, name) => checkNumber(`[[${name}]]`, value, expected, accepts);
}

export function numberOption<const Given extends Spec<number>>(range: Range, spec: Given): Declared<number, Given> {
  return declare("number", "n", spec, within(range));
}

/** A fraction, such as 0.05. */
export function shareOption<const Given extends Spec<number>>(range: Range, spec: Given): Declared<number, Given> {
  return declare("share", "share", spec, within(range));
}

type Numbers = number | readonly number[];

/** One or more values of the number option `single`. */
export function numbersOption<const Given extends Spec<Numbers>>(
  single: Option<number>,
  spec: Given,
): Declared<Numbers, Given> {
  return declare("numbers", "values", spec, (values: Numbers, name) => {
    for (const value of [values].flat()) single.check(value, name);
  });
}

/** One of the keys of `choices`. */
export function choiceOption<Choice extends string, const Given extends Spec<Choice>>(
  choices: Readonly<Record<Choice, { help: string }>>,
  spec: Given,
): Declared<Choice, Given> {
  const check = (value: Choice, name: string): void => checkChoice(`[[${name}]]`, value, Object.keys(choices));
  return { ...declare("choice", "kind", spec, check), choices };
}

export function textOption<const Given extends Spec<string>>(spec: Given): Declared<string, Given> {
  return declare("text", "text", spec, (value: string, name) => {
    // A column's number or a result's id may come as a number.
    if (typeof value !== "string" && typeof value !== "number") refuseValue(`[[${name}]]`, value, "It must be text.");
  });
}

export function dateOption<const Given extends Spec<IsoDate>>(spec: Given): Declared<IsoDate, Given> {
  return declare("text", "date", spec, (value: IsoDate, name) => checkDate(`[[${name}]]`, value));
}

export function switchOption<const Given extends Spec<boolean>>(spec: Given): Declared<boolean, Given> {
  return declare("switch", undefined, spec, (value: boolean, name) => {
    if (typeof value !== "boolean") refuseValue(`[[${name}]]`, value, "It must be true or false.");
  });
}

export function tickersOption<const Given extends Spec<readonly string[]>>(
  spec: Given,
): Declared<readonly string[], Given> {
  return declare("tickers", "tickers", spec, (value: readonly string[], name) => {
    if (Array.isArray(value)) return;
    throw new InputError(`[[${name}]] is one of the lists of tickers.`, `Write ${name}: ["AAA"].`, "invalid-option");
  });
}

/** What a file holds. An operation takes the path too, reads it with `read`, and records it as NAMEFile. */
export function fileOption<Value>(spec: Spec<Value> & Required<Pick<Option<Value>, "read" | "check">>): Option<Value> {
  return { type: "file", placeholder: "file", ...spec };
}

/** The NAMEFile that goes with a file option. */
export const ORIGIN: Option<string> = textOption({ help: "the file that it was read from", hidden: true });
