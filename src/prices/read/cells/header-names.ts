import { fold } from "./fold.js";
import { CURRENCY_CODES } from "./numbers.js";
import { type Role, VOCABULARY } from "./vocabulary.js";

/** The roles that are prices, best first. */
export const PRICE_ROLES: readonly Role[] = ["adjusted", "close", "last", "price", "value"];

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
const MOST_REMEMBERED = 2000;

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
  // "4. close", "Close (USD)", and a web page's "Close Close price adjusted for splits."
  const bare = header.replace(/^\d\w?\. |^TR\.|(?<=Close) +(?:Adjusted c|C)lose price adjusted for .*/, "");
  const key = keyOf(bare.replace(UNIT_SUFFIX, ""));
  const role = NAMES.get(key)?.role ?? NAMES.get(key.replace(UNADJUSTED, ""))?.role;
  if (role) return header.includes("%") && PRICE_ROLES.includes(role) ? "other" : role;
  const unadjusted = NAMES.get(key.replace(ADJUSTED, ""))?.role;
  if (unadjusted) return PRICE_ROLES.includes(unadjusted) ? "adjusted" : "other";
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

/** The ticker and the field in a header such as "AAPL.Close", "Adj Close_MSFT" or "('Close', 'KO')". */
export function splitHeader(header: string, isField: (text: string) => boolean): [string, string] | undefined {
  if (header.length > LONGEST_NAME) return undefined;
  const text = header.replace(/^\((['"])(.*)\1, ?(['"])(.*)\3\)$/, "$2|$4").replace(/ ?[([]([^()[\]]+)[)\]]$/, "|$1");
  let best: [ticker: string, field: string] | undefined;
  for (const { index, 0: gap } of text.matchAll(/[\s._:|/-]+/g)) {
    const sides = [text.slice(0, index), text.slice(index + gap.length)];
    for (const [ticker, field] of [sides, sides.toReversed()]) {
      if (ticker && isField(field) && field.length > (best?.[1].length ?? 0)) best = [ticker, field];
    }
  }
  return best;
}
