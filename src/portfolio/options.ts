import type { IsoDate } from "../core/dates.js";
import { InputError } from "../core/errors.js";
import { namesFile } from "../core/files.js";
import {
  choiceOption,
  fileOption,
  numberOption,
  ORIGIN,
  PART_OF_ONE,
  shareOption,
  tickersOption,
  wholeNumbers,
} from "../core/option-types.js";
import {
  checkOptions,
  type FileContent,
  inGroup,
  type Option,
  type OptionsOf,
  type SettingsOf,
  settle,
} from "../core/options.js";
import { isRecord } from "../core/plain.js";
import { listed } from "../core/text.js";
import { refuseValue } from "../core/validate.js";
import { MARKET_OPTIONS, universeSettings } from "../market/options.js";
import { scoresUsedOn } from "../market/own-scores.js";
import { firstSpellings } from "../prices/spellings.js";
import { PROBLEM_OPTIONS, SEARCH_OPTIONS } from "../solver/options.js";
import type { SolveOptions } from "../solver/types.js";
import { ALLOCATION_OPTIONS } from "./allocation/methods.js";
import { expandGoal, GOALS } from "./goals.js";
import { requireRoomForWeights } from "./weights.js";

export const K_OPTIONS = inGroup("Market graph", {
  k: { ...PROBLEM_OPTIONS.k, help: "no holding moves with more than k − 1 others" },
});

const COMPANIES: Option<Readonly<Record<string, string>>> = {
  type: "file",
  help: "each ticker's company, from the file of sectors",
  hidden: true,
  check(companies: unknown, name: string): void {
    if (!isRecord(companies)) refuseValue(`[[${name}]]`, companies, "Give each ticker's company name.");
  },
};

export const SECTOR_OPTIONS = inGroup("Limits", {
  sectors: fileOption<Readonly<Record<string, string>>>({
    help: "a table of tickers and their sectors; reports show its company names too",
    read: async (path: string): Promise<FileContent<Record<string, string>>> => ({
      value: await (await import("../prices/lists/lists.js")).readSectors(path),
      others: { companies: await (await import("../prices/lists/companies.js")).readCompanies(path) },
    }),
    check(sectors: unknown, name: string): void {
      if (!isRecord(sectors)) refuseValue(`[[${name}]]`, sectors, "Give each ticker's sector, as readSectors does.");
    },
  }),
  sectorsFile: ORIGIN,
  companies: COMPANIES,
});

async function readTickerFile(path: string): Promise<{ value: string[] } | undefined> {
  if (!namesFile(path, "list")) return undefined;
  return { value: await (await import("../prices/lists/tickers.js")).readTickers(path) };
}

const LIMIT_OPTIONS = inGroup("Limits", {
  holdings: numberOption(wholeNumbers(1), {
    help: "hold exactly this many stocks; without [[theta]] or [[density]], at the lowest θ at which they fit",
    insteadOf: { option: "maxHoldings", both: "say how many stocks to hold" },
  }),
  maxHoldings: numberOption(wholeNumbers(1), { help: "hold at most this many stocks" }),
  maxDensity: shareOption(
    { expected: "a share from 0.01 to 0.99, such as 0.5", accepts: (x: number): boolean => x >= 0.01 && x <= 0.99 },
    {
      help: "with [[holdings]], lower θ no further than this density, which leaves the score more say",
      insteadOf: { option: ["theta", "density", "maxHoldings"], both: "decide θ" },
    },
  ),
  maxCorrelation: numberOption(
    {
      expected: "a correlation above -1 and at most 1, such as 0.8",
      accepts: (x: number): boolean => x > -1 && x <= 1,
    },
    { help: "no two holdings correlate above this, whatever k is", placeholder: "c" },
  ),
  topShare: shareOption(PART_OF_ONE, { help: "hold only stocks among this share of the best scorers, such as 50%" }),
  include: tickersOption({
    help: "always hold these stocks, whatever their score: tickers or files of them",
    read: readTickerFile,
  }),
  exclude: tickersOption({ help: "never hold these stocks: tickers or files of them", read: readTickerFile }),
  ...SECTOR_OPTIONS,
  maxPerSector: numberOption(wholeNumbers(1), { help: "hold at most this many stocks of one sector" }),
});

const RULE_OPTIONS = {
  ...MARKET_OPTIONS,
  ...K_OPTIONS,
  ...LIMIT_OPTIONS,
  ...ALLOCATION_OPTIONS,
  ...SEARCH_OPTIONS,
};

/** What a goal is made of. */
export type RuleOptions = OptionsOf<typeof RULE_OPTIONS>;

export const PICK_OPTIONS = {
  ...inGroup("Goal", {
    goal: choiceOption(GOALS, {
      help: "a tested set of options for 20 holdings from the last year; any other option overrides it",
      placeholder: "name",
      shorthand: true,
    }),
  }),
  ...RULE_OPTIONS,
};

export type PickOptions = OptionsOf<typeof PICK_OPTIONS>;

/** Options as a result records them: with the defaults written in, so that they mean the same in any release. */
export type PickSettings = SettingsOf<typeof PICK_OPTIONS>;

/** Checks the options as far as is possible without prices, and fills in the defaults. */
export function pickSettings(options: PickOptions): PickSettings {
  const { goal } = checkOptions(PICK_OPTIONS, options);
  const given = goal ? expandGoal(RULE_OPTIONS, goal, options) : options;
  const settings = settle(PICK_OPTIONS, { ...given, ...universeSettings(given) });
  // With an exact number of holdings, θ has no default: it is found.
  if (settings.holdings !== undefined && given.density === undefined) delete settings.density;
  checkLimits(settings);
  return settings;
}

/** The settings as a result records them, or as a task is sent them: with only the scores that picks on `dates` use. */
export function recordedOn<Settings extends Pick<PickSettings, "scores">>(
  dates: readonly IsoDate[],
  settings: Settings,
): Settings {
  return settings.scores ? { ...settings, scores: scoresUsedOn(settings.scores, dates) } : settings;
}

function checkLimits(settings: PickSettings): void {
  const { holdings, maxDensity, minWeight = 0, maxWeight = 1 } = settings;
  if (maxDensity !== undefined && holdings === undefined) {
    throw new InputError(
      "[[maxDensity]] limits the θ that [[holdings]] finds.",
      "Add [[holdings]], or give [[density]] instead.",
      "missing-option",
    );
  }
  if (minWeight > maxWeight) {
    throw new InputError(
      `[[minWeight=${minWeight}]] is above [[maxWeight=${maxWeight}]].`,
      "Swap them.",
      "conflicting-options",
    );
  }
  if (holdings !== undefined) requireRoomForWeights(holdings, settings);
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
}

/** The options that the solver takes, less the limits that depend on the graph. */
export function searchOptions(settings: PickSettings): SolveOptions {
  return { ...checkOptions(SEARCH_OPTIONS, settings), k: settings.k };
}

const SECTOR_SPELLINGS = new WeakMap<object, Map<string, string>>();

/** Sectors that differ only in case or Unicode form are one, spelled as the list first has it. */
export function sectorOf({ sectors }: Pick<PickOptions, "sectors">, ticker: string): string | undefined {
  if (!sectors || !Object.hasOwn(sectors, ticker) || !sectors[ticker]) return undefined;
  if (!SECTOR_SPELLINGS.get(sectors)?.has(sectors[ticker]))
    SECTOR_SPELLINGS.set(
      sectors,
      firstSpellings(Object.values(sectors).filter((sector) => typeof sector === "string")),
    );
  return SECTOR_SPELLINGS.get(sectors)?.get(sectors[ticker]) ?? sectors[ticker];
}

export function companyOf({ companies }: Pick<PickOptions, "companies">, ticker: string): string | undefined {
  return companies && Object.hasOwn(companies, ticker) ? companies[ticker] || undefined : undefined;
}
