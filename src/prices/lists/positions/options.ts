import { choiceOption, numberOption, type Range, switchOption, textOption } from "../../../core/option-types.js";
import { inGroup, type OptionsOf } from "../../../core/options.js";

/** It may be negative, as a debt or a withdrawal is. */
export const MONEY: Range = {
  expected: "an amount of money, of at most 1e15",
  accepts: (x: number): boolean => Math.abs(x) <= 1e15,
};

export const POSITION_OPTIONS = inGroup("Reading positions", {
  weightColumn: textOption({
    help: "take the weights from this column, by its header or its number from 1",
    placeholder: "column",
  }),
  valueColumn: textOption({ help: "weigh by the market values in this column", placeholder: "column" }),
  sharesColumn: textOption({ help: "weigh by the share counts in this column", placeholder: "column" }),
  tickerColumn: textOption({ help: "the column of tickers", placeholder: "column" }),
  decimal: choiceOption(
    { point: { help: "as in 1,234.5" }, comma: { help: "as in 1.234,5" } },
    { help: "the decimal mark", placeholder: "mark" },
  ),
  sheet: textOption({
    help: "the sheet of a workbook",
    placeholder: "name",
    otherwise: "the first with a table of positions",
  }),
  skipShort: switchOption({ help: "leave out short positions, instead of refusing the file" }),
});

export type PositionOptions = OptionsOf<typeof POSITION_OPTIONS>;

/** The options that say what the list holds. A result records those that were given, as `reading.options`. */
export const LIST_READING_OPTIONS = {
  ...POSITION_OPTIONS,
  ...inGroup("Reading positions", {
    skipUnpriced: switchOption({ help: "leave out positions that have no prices, instead of refusing the file" }),
    cash: numberOption(MONEY, { help: "the cash beside the stocks", placeholder: "amount", otherwise: "the file's" }),
  }),
};

export type ListReadingOptions = OptionsOf<typeof LIST_READING_OPTIONS>;
