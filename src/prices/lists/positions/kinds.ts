// What a row of a table of positions is: a stock, cash, something that cannot be held here, or no position at all.
import { parseDate } from "../../read/cells/dates.js";
import { fold } from "../../read/cells/fold.js";
import { looksLikeTicker } from "../../read/cells/header-names.js";
import { isTickerLike, TOTAL as PLAIN_TOTAL } from "../names.js";
import type { Known } from "../types.js";
import { cellOf, type Entry } from "./entries.js";
import { currencyIn } from "./headers.js";
import { isSectioned, MEASURE_NAMES } from "./tables.js";

export type Kind = "stock" | "cash" | "derivative" | "bond" | "unnamed" | "lot" | "total" | "note";

// The patterns see folded text.
/** "Total", "Account Total", "AAA Total", "Total Equities", "Summe:". */
const TOTAL =
  /^(?:(?:\S+ ){0,3}(?:sub-?)?totals?|(?:sub-?)?total(?: \S+){1,4}|sum|(?:gesamt|zwischen)?summe|gesamt|totaal|totale|合计|合計):?$/;
const CASH =
  /(?<![a-z])(?:cash|money (?:market|mkt|accounts?|fund)|pending activity|sweep|bank deposit|fdic|u\.?s\.? dollars?|barbestand|bargeld|geldmarkt|liquidit(?:at|es|a)|efectivo|contanten)(?![a-z])|现金|現金/;
const DERIVATIVE_CLASS = /option|^(?:opt|fop|fut|cfd|war)$|futures?$|forward|swap|warrant|^(?:fx|forex)$/;
/** "-AAA230721C50", "AAA 07/21/2023 50.00 C", "AAA Jul 21 '23 $50 Call", "AAA#G2123C500000", "/ES". */
const DERIVATIVE_SYMBOL =
  /^[-.]?[a-z.]{1,6}\d? *\d{6}[cp][\d.]+$|\d.* [\d.]+ [cp]$|\d.*\b(?:call|put)\b|^[a-z]+#[a-z]\d{4}|^\/[a-z]|^futures /;
const BOND_CLASS = /bond|fixed income|treasur|^bill|anleihe|renten|^cds?\b/;
/** A share of a money-market fund is worth 1, to within this. */
const PAR_DRIFT = 0.01;
/** A CUSIP has nine characters, and starts with digits. */
const CUSIP = /^\d{3}[A-Z\d]{5}\d$/;

export function kindOf(entry: Entry, isLast: boolean, known: Known | undefined): Kind {
  const { ticker, name, row, columns, table } = entry;
  const isPlain = columns.value === undefined && columns.shares === undefined;
  const hasAmount = MEASURE_NAMES.some((measure) => entry[measure] !== undefined);
  const label = fold(ticker || name || (row.cells.find(Boolean) ?? ""));
  // "Cash" and "Sum" are words, though CASH and SUM may be in the prices.
  const isWord = ticker !== ticker.toUpperCase() && (CASH.test(label) || TOTAL.test(label));
  // With no prices to go by, whatever a plain list names is taken at its word.
  const isListed = isPlain && (hasAmount || columns.weight === undefined || looksLikeTicker(ticker));
  const spelled = known ? known(ticker) : isListed ? ticker : undefined;
  const priced = ticker !== "" && (isWord ? spelled === ticker : spelled !== undefined);
  if (isSectioned(table.header) && row.cells[1] !== "Data") return "total";
  if (priced ? isLast && PLAIN_TOTAL.test(ticker) : TOTAL.test(label)) return "total";
  if (/^lot/i.test(cellOf(entry, "level")) || (!priced && !/^\d+$/.test(ticker) && parseDate(ticker))) return "lot";
  if (isCash(entry, priced, label)) return hasAmount || row.kinds.includes("number") || isPlain ? "cash" : "note";
  if (!hasAmount && !priced && isProse(entry)) return "note";

  const kinds = [cellOf(entry, "assetClass"), cellOf(entry, "type")].map(fold);
  if (kinds.some((kind) => DERIVATIVE_CLASS.test(kind))) return "derivative";
  if (!priced && (DERIVATIVE_SYMBOL.test(label) || /^(?:call|put) .*\d/i.test(name))) return "derivative";
  // A fund of bonds has a ticker, and can be held like any stock.
  if (!priced && !isSymbol(ticker) && kinds.some((kind) => BOND_CLASS.test(kind))) return "bond";
  if (ticker === "") return name ? "unnamed" : "total";
  return "stock";
}

export const isMoneySymbol = (ticker: string): boolean => ticker === "CASH" || currencyIn(ticker) === ticker;
const isSymbol = (ticker: string): boolean => looksLikeTicker(ticker) && !CUSIP.test(ticker);

/** Whether a row without amounts is a title or a note, and not a holding that lacks them. */
function isProse({ ticker, row, columns }: Entry): boolean {
  if (ticker === "") return true;
  // Among tickers alone, "Coca Cola" may be how the prices name a stock.
  if (MEASURE_NAMES.every((measure) => columns[measure] === undefined)) return /: |:$|(?:\S+ +){3}/.test(ticker);
  return !(row.cells.filter(Boolean).length === 1 ? isTickerLike(ticker) : looksLikeTicker(ticker));
}

function isCash(entry: Entry, priced: boolean, label: string): boolean {
  const { ticker, name, shares, value, price, columns } = entry;
  const isNamed = CASH.test(fold(name));
  const isClassed = CASH.test(fold(cellOf(entry, "assetClass")));
  const isAtPar = price === 1 || (value !== undefined && value === shares);
  const isCurrency = isMoneySymbol(ticker);
  // The tickers of US money-market funds have five letters, and end in XX. Fidelity stars the one that holds the cash.
  const each = price || (value ?? 0) / (shares ?? 0);
  const isFund =
    /^[A-Z]{3}XX$|\*\*$/.test(ticker) && !(Number.isFinite(each) && each > 0 && Math.abs(each - 1) > PAR_DRIFT);
  if (priced) {
    const isUncounted = columns.shares !== undefined && shares === undefined;
    return isCurrency ? isNamed || isClassed || isAtPar || isUncounted : isAtPar && (isNamed || isClassed || isFund);
  }
  if (isClassed || isFund) return true;
  if (isCurrency) return isNamed || isAtPar || !price;
  if (isSymbol(ticker) && !CASH.test(label)) return isNamed && (isAtPar || /money m/i.test(name));
  // A note may speak of cash too, at greater length.
  return isNamed || (ticker === "" && price === 1) || (CASH.test(label) && label.split(" ").length <= 10);
}
