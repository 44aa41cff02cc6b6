import { InputError } from "../core/errors.js";
import { fileOption, numberOption, ORIGIN, tickersOption, wholeNumbers } from "../core/option-types.js";
import type { OptionsOf, SettingsOf } from "../core/options.js";
import { checkOptions, inGroup, settle } from "../core/options.js";
import { isRecord } from "../core/plain.js";
import { listed } from "../core/text.js";
import { refuseValue } from "../core/validate.js";
import { checkDateOrder, MARKET_OPTIONS } from "../market/options.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS } from "../solver/options.js";
import type { SolveOptions } from "../solver/types.js";
import { ALLOCATION_OPTIONS } from "./allocation/methods.js";

export const K_OPTIONS = inGroup("Market graph", {
  k: { ...PROBLEM_OPTIONS.k, help: "no holding moves with more than k − 1 others" },
});

export const SECTOR_OPTIONS = inGroup("Limits", {
  sectors: fileOption<Readonly<Record<string, string>>>({
    help: "a table of tickers and their sectors",
    read: async (path: string): Promise<{ value: Record<string, string> }> => ({
      value: await (await import("../prices/lists/lists.js")).readSectors(path),
    }),
    check(sectors: unknown, name: string): void {
      if (!isRecord(sectors)) refuseValue(`[[${name}]]`, sectors, "Give each ticker's sector, as readSectors does.");
    },
  }),
  sectorsFile: ORIGIN,
});

const LIMIT_OPTIONS = inGroup("Limits", {
  maxHoldings: numberOption(wholeNumbers(1), { help: "hold at most this many stocks" }),
  include: tickersOption({ help: "always hold these stocks, whatever their score" }),
  exclude: tickersOption({ help: "never hold these stocks" }),
  ...SECTOR_OPTIONS,
  maxPerSector: numberOption(wholeNumbers(1), { help: "hold at most this many stocks of one sector" }),
});

export const PICK_OPTIONS = {
  ...MARKET_OPTIONS,
  ...K_OPTIONS,
  ...LIMIT_OPTIONS,
  ...ALLOCATION_OPTIONS,
  ...SEARCH_OPTIONS,
};

export type PickOptions = OptionsOf<typeof PICK_OPTIONS>;

/** Options as a result records them: with the defaults written in, so that they mean the same in any release. */
export type PickSettings = SettingsOf<typeof PICK_OPTIONS>;

/** Checks the options as far as is possible without prices, and fills in the defaults. */
export function pickSettings(options: PickOptions): PickSettings {
  const settings = settle(PICK_OPTIONS, options);
  checkDateOrder(settings);
  if (settings.maxPerSector !== undefined && !settings.sectors) {
    throw new InputError(
      "[[maxPerSector]] needs to know each stock's sector.",
      "Add [[sectors]], a table of tickers and their sectors.",
      "missing-option",
    );
  }
  const both = settings.include?.filter((ticker) => settings.exclude?.includes(ticker)) ?? [];
  if (both.length > 0) {
    throw new InputError(
      `[[include]] and [[exclude]] both name ${listed(both)}.`,
      "Take each stock off one of the lists.",
      "conflicting-options",
    );
  }
  return settings;
}

/** The options that the solver takes, less the limits that depend on the graph. */
export function searchOptions(settings: PickSettings): SolveOptions {
  return { ...checkOptions(SEARCH_OPTIONS, settings), k: settings.k, maxSize: settings.maxHoldings };
}

export function sectorOf({ sectors }: Pick<PickOptions, "sectors">, ticker: string): string | undefined {
  return sectors && Object.hasOwn(sectors, ticker) ? sectors[ticker] || undefined : undefined;
}
