import type { DecimalMark } from "../types.js";

export const CURRENCY_CODES =
  "USD|EUR|GBP|GBX|JPY|CHF|CAD|AUD|NZD|HKD|CNY|CNH|RMB|INR|BRL|MXN|ARS|CLP|COP|PLN|CZK|HUF|RON|SEK|NOK|DKK|RUB|TRY|" +
  "ZAR|ZAC|KRW|TWD|SGD|THB|IDR|MYR|PHP|VND|ILS|SAR|AED";
const CURRENCY = `(?:[A-Z]{0,3}\\p{Sc}|${CURRENCY_CODES}|zł|zl|kr\\.?|Kč|Ft|S?Fr\\.|Rs\\.?|Rp|RM|TL|руб\\.?|元|円|원)`;
const AMOUNT = new RegExp(
  `^([-+]?) ?(?:${CURRENCY} ?)?([-+]?)([\\d.,](?:[\\d.,' ]*[\\d.,])?(?:e[-+]?\\d+)?) ?(?:(%)|${CURRENCY}|p)?$`,
  "iu",
);
const PLAIN = /^-?\d+(?:\.\d+)?$/;
const LONGEST = 400;

/** Groups of three, or in the Indian way of two before the last three. */
const form = (mark: string, separators: string): RegExp =>
  new RegExp(
    `^(?=.*\\d)(?:\\d*(?:[${mark}]\\d*)?(?:e[-+]?\\d+)?|` +
      `[1-9]\\d{0,2}([${separators}])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)*)\\d{3}(?:[${mark}]\\d*)?)$`,
    "i",
  );
const FORMS = { ".": form(".", ",' "), ",": form(",", ".' ") };

const MISSING = new RegExp(
  "^(?:\\p{Sc}? ?[-–—−.?*_]* ?\\p{Sc}?|#.*|\\$\\$ER.*|@?n[./]? ?[acdv]\\.?|[ks][./] ?[ad]\\.?|b[./]d\\.?|-?nan|nat|<na>|\\\\n|" +
    "\\(?(?:null|none|nil|blank|empty)\\)?|missing|undefined|no data|no trades?|not available|holiday|(?:market )?closed|halted|suspended|delisted|n/a n/a|brak|停牌|无|н/д)$",
  "iu",
);

interface Amount {
  negative: boolean;
  /** Digits, marks and any exponent. */
  body: string;
  percent: boolean;
}

function amountOf(cell: string): Amount | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = /[^ -~]/.test(cell)
    ? cell
        .normalize("NFKC")
        .replace(/\p{Cf}/gu, "")
        .replace(/[−–]/, "-")
        .replaceAll("’", "'")
        .trim()
    : cell;
  const bracketed = text.startsWith("(") && text.endsWith(")");
  const match = AMOUNT.exec(bracketed ? text.slice(1, -1) : text.replace(/^'/, ""));
  if (!match) return undefined;
  return { negative: bracketed || match[1] === "-" || match[2] === "-", body: match[3], percent: Boolean(match[4]) };
}

/** Whether the cell is blank or one of the usual spellings of "no value". */
export function isMissing(cell: string): boolean {
  return cell === "" || MISSING.test(cell);
}

/** The cell's value with the given decimal mark, or NaN. 5% is 0.05. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  const value = mark === "." && PLAIN.test(cell) ? Number(cell) : parseAmount(amountOf(cell), mark);
  return Number.isFinite(value) ? value : Number.NaN;
}

function parseAmount(amount: Amount | undefined, mark: DecimalMark): number {
  if (!amount || !FORMS[mark].test(amount.body)) return Number.NaN;
  const digits = amount.body.replace(mark === "." ? /[,' ]/g : /[.' ]/g, "").replace(",", ".");
  return (amount.negative ? -Number(digits) : Number(digits)) / (amount.percent ? 100 : 1);
}

/** The decimal marks with which the cell is a number. Volumes such as 3,31B count, as they show the file's mark. */
export function possibleMarks(cell: string): DecimalMark[] {
  const amount = amountOf(cell.replace(/(?<=\d) ?[KMB]$/, ""));
  return amount ? ([".", ","] as const).filter((mark) => FORMS[mark].test(amount.body)) : [];
}

/** The decimal mark that the cell proves. 1.234 proves none. */
export function provenMark(cell: string): DecimalMark | undefined {
  const marks = possibleMarks(cell);
  return marks.length === 1 ? marks[0] : undefined;
}

export function isNumber(cell: string): boolean {
  return PLAIN.test(cell) || possibleMarks(cell).length > 0;
}
