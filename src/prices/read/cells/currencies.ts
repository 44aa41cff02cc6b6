import { CURRENCY_CODES, isMissing } from "./numbers.js";

/** Other ways to write a currency. Pence and cents are currencies of their own here: they cannot be added to pounds. */
const SPELLINGS = new Map(
  Object.entries({
    GBp: "GBp|GBX|GBx|gbx|pence|Pence|p",
    ZAc: "ZAc|ZAC|ZAX",
    ILA: "ILA|ILa|ILs",
    USD: "US$|U$|US Dollar|U.S. Dollar|United States Dollar",
    EUR: "€|Euro|EURO",
    GBP: "£|Pound Sterling|British Pound",
    JPY: "円|Yen|Japanese Yen",
    CNY: "RMB|人民币",
    CAD: "C$|CA$",
    AUD: "A$|AU$",
    HKD: "HK$|K$",
    BRL: "R$",
    KRW: "₩|원",
    INR: "₹",
    PLN: "zł",
    $: "$",
    "¥": "¥|￥",
  }).flatMap(([currency, spellings]) => spellings.split("|").map((spelling) => [spelling, currency])),
);
const CODE = new RegExp(`^(?:${CURRENCY_CODES})$`, "i");

/**
 * The currency that the text names. Where it is `declared` to be one, an unknown name counts too.
 * @example currencyNamed("€") // "EUR"
 */
export function currencyNamed(text: string, declared: boolean = false): string | undefined {
  const known = SPELLINGS.get(text) ?? SPELLINGS.get(text.toUpperCase());
  if (known || CODE.test(text)) return known ?? text.toUpperCase();
  if (!declared || !/^\p{L}[^\d]{0,30}$/u.test(text) || isMissing(text) || /^(?:unknown|local|xxx)$/i.test(text))
    return undefined;
  return text.length <= 3 ? text.toUpperCase() : text;
}

/** The currency that a number is written with: "EUR" for "10,50 €". */
export function currencyBeside(cell: string): string | undefined {
  const sign = cell.replace(/[-+\d.,'\s()]/g, "");
  return sign === "" ? undefined : currencyNamed(sign);
}
