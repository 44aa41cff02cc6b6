import type { IsoDate } from "./dates.js";
import { asFlag, nameOptions } from "./option-names.js";

/** Something that the reader of a result should know. */
export interface Notice {
  /** Its kind, such as "survivorship". The wording may change between releases, and the code does not. */
  code: string;
  /** A warning may mean that a figure is wrong or misleading. Information only says what was done. */
  severity: "warning" | "info";
  /** The stocks and days that it is about, in full, however few the text lists. */
  tickers: string[];
  dates: IsoDate[];
  /** In words, with options named by their flags. */
  text: string;
  /** Where the text names options: the same with each as [[maxHoldings]], for `nameOptions`. */
  template?: string;
}

/** What every result carries. `warnings` is the text of each notice. */
export interface Noticed {
  warnings: string[];
  notices: Notice[];
}

export interface Subject {
  severity?: Notice["severity"];
  tickers?: readonly string[];
  dates?: readonly IsoDate[];
}

/** @example notice("not-held", "[[include]] names AAA, which was not held.", { tickers: ["AAA"] }) */
export function notice(
  code: string,
  template: string,
  { severity = "warning", tickers = [], dates = [] }: Subject = {},
): Notice {
  const text = nameOptions(template, asFlag);
  return { code, severity, tickers: [...tickers], dates: [...dates], text, ...(text !== template && { template }) };
}

/** The same notice with words before it, such as the file or the day that it is about. */
export function prefixed(prefix: string, original: Notice, subject: Subject = {}): Notice {
  return notice(original.code, prefix + (original.template ?? original.text), { ...original, ...subject });
}

/** A result's `notices` and `warnings`, with each said once. */
export function noticed(...lists: (readonly Notice[])[]): Noticed {
  const notices = [...new Map(lists.flat().map((each) => [each.text, each])).values()];
  return { warnings: notices.map(({ text }) => text), notices };
}

/** The notices of something that may have only warnings: a result of 0.1.0, or one that a program has added to. */
export function noticesOf({ warnings, notices = [] }: { warnings: readonly string[]; notices?: Notice[] }): Notice[] {
  const known = new Map(notices.map((each) => [each.text, each]));
  return warnings.map(
    (text) => known.get(text) ?? { code: "other", severity: "warning", tickers: [], dates: [], text },
  );
}

/** These undo the whole result, the gravest first. */
const GRAVE = [
  ...["synthetic", "unfinished", "in-sample", "mixed-currencies", "prices-changed", "interrupted"],
  ...["survivorship", "members-hindsight", "later-scores", "min-price-look-ahead", "false-moves"],
];
/** These touch a few stocks or dates, the gravest first. Any other warning ranks between the two lists. */
const SLIGHT = [
  ...["data-findings", "pinned", "members-without-prices", "delisted", "suspended", "never-bought", "old-price"],
  ...["no-sector", "theta-raised", "late-start"],
];
/** As information, these change nothing that a reader would act on. */
const MINOR = [
  ...["data-findings", "filled-days", "padded", "tickers-respelled", "members-suffixes", "members-empty-spells"],
  // `add` shows these beside the holdings.
  ...["positions-read", "weights-assumed", "positions-dated", "cash-read", "rows-joined", "passed-over"],
];

function rankOf({ code, severity }: Notice): number {
  if (severity === "info") return GRAVE.length + SLIGHT.length + 1;
  return GRAVE.includes(code) ? GRAVE.indexOf(code) : GRAVE.length + 1 + SLIGHT.indexOf(code);
}

/**
 * The notices that bear on a result, worst first, and the minor ones, which are shown on request.
 * @example triage(portfolio.notices).telling[0]?.text
 */
export function triage(notices: readonly Notice[]): { telling: Notice[]; minor: Notice[] } {
  const isMinor = ({ code, severity }: Notice): boolean => severity === "info" && MINOR.includes(code);
  const ranked = notices.toSorted((a, b) => rankOf(a) - rankOf(b));
  return { telling: ranked.filter((each) => !isMinor(each)), minor: ranked.filter(isMinor) };
}
