import { fold } from "./fold.js";
import { CURRENCY_CODES } from "./numbers.js";
import { type Role, VOCABULARY } from "./vocabulary.js";

/** The roles that are prices, best first. */
export const PRICE_ROLES: readonly Role[] = ["adjusted", "close", "unadjusted", "last", "price", "value"];

/** The word for "adjusted" in a key: the "adj" of "adjclose", the "bereinigter" of "bereinigterschlusskurs". */
export const ADJUSTED = new RegExp(
  "(?:splits?|div(?:idend)?s?)?(?:adjusted|adjustment|adj)|ajustad[oa]s?|ajustee?|ajus|aj$|(?:bereinigt|berichtigt|angepasst)(?:er|e)?|" +
    "skorygowan[aey]|rettificat[ao]|aggiustat[ao]|[前后]?复权|[前後]?復權|经?调整后?|經?調整後?|還原|수정",
);
export const UNADJUSTED = /unadj(?:usted)?|^raw|不复权/;
const UNIT = `(?:${CURRENCY_CODES}|\\p{Sc}|元|円|원|zł|rs\\.?|pence|unit curr)`;
/** The end of "Close (USD)" or "Kurs in €". */
export const UNIT_SUFFIX = new RegExp(`(?:[([](?:in )?${UNIT}[)\\]]|[ _-](?:in |en |em )?${UNIT})$`, "iu");
/** "USD", "(in €)", "%", "float64". */
const UNIT_ALONE = new RegExp(`^[([]?(?:in )?(?:${UNIT}|[-–%]*|units?|float(?:64)?|double|numeric)[)\\]]?$`, "iu");
const LONGEST_NAME = 120;
/** Datastream's codes, which stand in brackets after a stock's, as in "U:IBM(RI)". Alone they would pass for tickers. */
const FIELD_CODES: Record<string, Role> = {
  RI: "adjusted",
  P: "close",
  UP: "unadjusted",
  PI: "price",
  PO: "open",
  PH: "high",
  PL: "low",
  VO: "volume",
  VA: "volume",
  MV: "measure",
  DY: "measure",
  PE: "measure",
  NOSH: "measure",
};
/** The group is the code in "(RI)", "(P#T)" or "(MV)~U$". */
const FIELD_CODE = /\(([A-Z]+)(?:#[A-Z])?\)(?:~\S+)?$/;

/** A header reduced to its letters and digits. */
export function keyOf(header: string): string {
  return fold(header).replace(/[^\p{L}\p{M}\d]/gu, "");
}

const NAMES = new Map<string, { role: Role; rank: number }>();
for (const [role, names] of Object.entries(VOCABULARY)) {
  for (const [rank, name] of names.split(",").map(keyOf).entries()) {
    if (!NAMES.has(name)) NAMES.set(name, { role: role as Role, rank });
  }
}

/** The layout rules ask about the same few headers again and again. */
const REMEMBERED = new Map<string, Role | undefined>();
const MOST_REMEMBERED = 30_000;

export function roleOf(header: string): Role | undefined {
  if (header === "" || header.length > LONGEST_NAME) return undefined;
  if (REMEMBERED.has(header)) return REMEMBERED.get(header);
  if (REMEMBERED.size === MOST_REMEMBERED) REMEMBERED.clear();
  const role = lookUp(header);
  REMEMBERED.set(header, role);
  return role;
}

function lookUp(header: string): Role | undefined {
  // Without their punctuation, tickers such as ^IDX and BA.S would spell known names.
  if (/^\^|^[A-Z\d]{1,6}(?:\.[A-Z]{1,3}|[-=][A-Z])$/.test(header)) return undefined;
  if (/^[A-Z]{1,5}$/.test(header)) return NAMES.get(header.toLowerCase())?.role;
  if (header.startsWith("(") && FIELD_CODE.test(header)) return FIELD_CODES[FIELD_CODE.exec(header)?.[1] ?? ""];
  // "4. close", "Close (USD)", and a web page's "Close Close price adjusted for splits."
  const bare = header.replace(/^\d\w?\. |^TR\.|(?<=Close) +(?:Adjusted c|C)lose price adjusted for .*/, "");
  const key = keyOf(bare.replace(/\s+/g, " ").replace(UNIT_SUFFIX, ""));
  const raw = NAMES.get(key.replace(UNADJUSTED, ""))?.role;
  const role = NAMES.get(key)?.role ?? (raw === "close" ? "unadjusted" : raw);
  if (role) return header.includes("%") && PRICE_ROLES.includes(role) ? "other" : role;
  const unadjusted = NAMES.get(key.replace(ADJUSTED, ""))?.role;
  if (unadjusted) return PRICE_ROLES.includes(unadjusted) ? "adjusted" : "other";
  // Further lines of a cell qualify its first, unless they end in a stock or a field.
  const [first, ...more] = header.split(/\s*\n\s*/);
  if (more.length > 0 && !more.some((line) => looksLikeTicker(line) || lookUp(line))) return lookUp(first);
  return NAMES.get(keyOf(bare.replace(/[([].*/, "")))?.role === "date" ? "date" : undefined;
}

/** Where a name stands among those of its role: the lower, the more telling. */
export function rankOf(header: string): number {
  return NAMES.get(keyOf(header))?.rank ?? 0;
}

/** Whether the cell is a currency or the like, as in a row of units. */
export function isUnit(cell: string): boolean {
  return UNIT_ALONE.test(cell);
}

/** "BRK.B", "^GSPC", "005930", "VOD LN Equity". */
export function looksLikeTicker(text: string): boolean {
  return /^[\^A-Z\d][A-Z\d.=^/&:-]{0,14}$/.test(text) || /^\S+(?: \w\w)? (?:equity|index|curncy|comdty)$/i.test(text);
}

/** Drops the apostrophe that keeps a spreadsheet from taking text for a formula or a number. */
export function tickerText(cell: string): string {
  return cell.replace(/^'(?='*(?:\s*[-+=@]|[\t\r])|\d+$)/, "");
}

/** A header that names both a stock and a field. */
export interface Compound {
  ticker: string;
  field: string;
  /** More than a space stands between them, which any name may have. */
  marked: boolean;
}

/** The ways to part a header such as "AAPL.Close", "Adj Close_MSFT", "ALPHA - MARKET VALUE" or "('Close', 'KO')". */
export function waysToSplit(header: string): Compound[] {
  if (header.length > LONGEST_NAME) return [];
  const code = FIELD_CODE.exec(header);
  if (code?.index && FIELD_CODES[code[1]])
    return [{ ticker: header.slice(0, code.index).trim(), field: code[0], marked: true }];
  const text = header.replace(/^\((['"])(.*)\1, ?(['"])(.*)\3\)$/, "$2|$4").replace(/ ?[([]([^()[\]]+)[)\]]$/, "|$1");
  // Where there is a plain divider, no word is cut out of what it sets apart.
  const gaps = / - |\n/.test(text) ? /\s+-\s+|\s*[\n|]\s*/g : /[\s._:|/-]+/g;
  return [...text.matchAll(gaps)].flatMap(({ index, 0: gap }) => {
    const [left, right, marked] = [text.slice(0, index), text.slice(index + gap.length), gap !== " "];
    return left && right
      ? [
          { ticker: left, field: right, marked },
          { ticker: right, field: left, marked },
        ]
      : [];
  });
}
