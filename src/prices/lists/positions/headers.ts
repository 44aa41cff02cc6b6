// What the headers of a table of positions mean. The patterns see a header as its letters and digits, with % as "pct".
import { keyOf, rankOf, roleOf } from "../../read/cells/header-names.js";
import { CURRENCY_CODES } from "../../read/cells/numbers.js";

/** The three ways in which a file says how much is held. */
export type Measure = "weight" | "value" | "shares";

/**
 * How surely a header means a measure of what is held now: "Weight" is exact, "Port Weight" likely, "Target Weight"
 * doubtful, and "Benchmark Weight" a last resort.
 */
export const CERTAINTY = { exact: 0, likely: 1, doubtful: 2, lastResort: 3 };

/** A longer cell is a sentence. */
const LONGEST_HEADER = 60;
const CODE = CURRENCY_CODES.toLowerCase();

/** A header that is made of `core`, with only `others` around it. */
const madeOf = (core: string, others: string): RegExp => new RegExp(`^(?:${others})*(?:${core})(?:${others})*$`);

const WEIGHT =
  /weight|wgt|^wt(?:pct)?$|gewicht|poids|ponderation|peso|waga|weging|权重|比率|構成比|alloc|anteil(?!e)|udzial/;
const PART_OF_WHOLE = madeOf(
  "pct|percent(?:age)?",
  "of|the|my|account|acct|portfolio|port|net|assets?|nav|funds?|etf|total|holdings?|held|market|mkt|value|current|position|aum|tna|equity",
);
const CHANGE = /gain|loss|change|chn?g|return|yield|profit|pnl|unreali[sz]ed|margin|expense|weighted|veranderung/;
const OF_A_BENCHMARK = /bench|bmr?k|^bm|active|relative|diff|overweight|underweight|excess|drift|deviation/;
const OF_ANOTHER_TIME = /target|model|index|prior|prev|old|new|proposed|initial|start|beginning|min|max|ziel|soll/;

const SHARES = madeOf(
  "shares|shs|quantity|qty|units|position|pos|nominale?|holdings?|stucke?|stuckzahl|stk|anzahl|anteile|menge|bestand|aantal|antal|" +
    "quantite|quantita|quantidade|cantidad|titulos|ilosc|liczba|mnozstvi|股数|持股数|数量|株数|수량",
  "no|num|number|nr|of|total|current|held|owned|net|share|stock|position|size|count|par|value(?<=parvalue)|face|持有|持仓|保有|보유",
);
const VALUE_WORDS =
  "value|val|mv|marktwert|kurswert|(?:depot|gesamt|positions)?wert|valeur|valorisation|valor|(?:contro)?valore|waarde|" +
  "(?:marknads)?varde|wartosc|hodnota|valuation|市值|評価額|평가금액";
const VALUE = madeOf(
  VALUE_WORDS,
  `market|mkt|mark|current|cur|total|position|holdings?|net|ending|fair|base|currency|ccy|aktueller|de|mercado|marche|rynkowa|in|en|em|v|w|${CODE}`,
);
const LOCAL_VALUE = madeOf(VALUE_WORDS, "market|mkt|local|lokale?r?|locale|currency|notional");

/** How surely the header means the measure, if it may. */
export function certaintyOf(header: string, measure: Measure): number | undefined {
  const ranks = keysOf(header).flatMap((key) => MEASURES[measure](key, header) ?? []);
  return ranks.length > 0 ? Math.min(...ranks) : undefined;
}

const MEASURES: Record<Measure, (key: string, header: string) => number | undefined> = {
  weight(key: string, header: string): number | undefined {
    const whole = keysOf(header)[0];
    if (/^weights?(?:pct)?$/.test(whole)) return CERTAINTY.exact;
    if (CHANGE.test(whole)) return WEIGHT.test(whole) ? CERTAINTY.lastResort : undefined;
    // "Upside (%)" is no weight, though its brackets hold a name for one.
    const isPart = key === "share" || (PART_OF_WHOLE.test(key) && (key !== "pct" || whole === key));
    if (!WEIGHT.test(key) && !isPart) return /percent/.test(key) ? CERTAINTY.lastResort : undefined;
    if (OF_A_BENCHMARK.test(whole)) return CERTAINTY.lastResort;
    return OF_ANOTHER_TIME.test(whole) ? CERTAINTY.doubtful : CERTAINTY.likely;
  },
  value(key: string, header: string): number | undefined {
    if (key !== keysOf(header)[0] && !/^m(?:ar)?ke?tval/.test(key) && !new RegExp(`[([](?:${CODE})`, "i").test(header))
      return undefined;
    if (/^m(?:ar)?ke?tval(?:ue)?$/.test(key)) return CERTAINTY.exact;
    if (VALUE.test(key) || key === "netliq") return CERTAINTY.likely;
    return LOCAL_VALUE.test(key) || key === "equity" ? CERTAINTY.lastResort : undefined;
  },
  shares(key: string, header: string): number | undefined {
    if (header.includes("%") || /\p{Sc}/u.test(header) || !SHARES.test(key)) return undefined;
    return /^(?:position|pos|holdings?|nominale?|bestand)$/.test(key) ? CERTAINTY.lastResort : CERTAINTY.likely;
  },
};

/** The whole header, and then each side of its brackets, as in "Qty (Quantity)". */
function keysOf(header: string): string[] {
  if (header.length > LONGEST_HEADER) return [""];
  const text = header.normalize("NFKC").replaceAll("%", "pct");
  return [text, ...(/^(.+?) ?[([](.+)[)\]]$/.exec(text)?.slice(1) ?? [])].map(keyOf);
}

const DETAILS = {
  /** Shares at DEGIRO, and money elsewhere. */
  amount: /^(?:amount|balance|betrag|montant|importe)$/,
  lastPrice: new RegExp(
    `^(?:(?:last|current|close|closing|market|mkt|mark|share|latest)price|last|mark|close|closing|ltp|schlusskurs|aktuellerkurs|slotkoers|现价|現在値)(?:${CODE})?$`,
  ),
  price: new RegExp(`^(?:price|kurs|koers|cours|precio|prezzo)(?:${CODE})?$`),
  name: /^(?:(?:security|investment|company|holding|stock|instrument|product|issuer)?(?:description|name)|company|holdings?|security|produ[ck]to?|produit|bezeichnung|名称)$/,
  currency:
    /^(?:local|market|trading|price)?(?:currency|ccy)(?:primary|code)?$|^(?:markt)?wahrung$|^devise$|^divisa$|^valuta$|^币种$/,
  assetClass:
    /^(?:asset|security|sec|instrument|investment|product)(?:class|type|category)$|^anlageklasse$|^classofshares$/,
  /** Fidelity's is "Cash" for any stock that is not on margin, so it tells less than the asset class. */
  type: /^type$/,
  account:
    /^(?:client|fund)?(?:account|acct|konto|depot|compte|cuenta)(?:number|num|no|nr|nummer|id|name|alias|nickname|namenumber|numbername)?$/,
  asOf: /^(?:asof(?:date)?|(?:cob|report|position|holdings?|valuation|snapshot|statement|effective)date|stichtag)$/,
  date: /^(?:date|datum|fecha|data)$/,
  /** Whether a row is a whole position or one of its lots. */
  level: /^(?:datadiscriminator|levelofdetail)$/,
  side: /^(?:side|longshort|direction|action|trans(?:action)?(?:code|type)|buysell|activity|type)$/,
  /** What only a list of trades or payments has. */
  trade:
    /^(?:settle(?:ment)?date|activitydate|rundate|transcode|transactiontype|proceeds|datesold|closeddate|orderid|datetime)$/,
};

export type Detail = keyof typeof DETAILS;

export function isDetail(header: string, detail: Detail): boolean {
  // "Security #" holds a number, and "Security" a name.
  return DETAILS[detail].test(keysOf(header.replace("#", "number"))[0]);
}

/** How well the header names the column of tickers, if it does: the lower, the better. */
export function tickerRank(header: string): number | undefined {
  const [key] = keysOf(header);
  if (/^(?:holding|security|constituent)(?:ticker|symbol)$/.test(key)) return -1;
  if (roleOf(header) === "ticker") return rankOf(header);
  if (/^(?:fund|etf|index|benchmark|underlying|composite)/.test(key)) return undefined;
  // "Symbol/CUSIP", "Emittententicker", "Bloomberg Ticker".
  if (/^\p{L}{0,12}(?:ticker|symbol)(?:s|cusip|isin|code)?$/u.test(key)) return rankOf("stock ticker");
  if (/^(?:slice|financialinstrument|epic|tidm)$/.test(key)) return rankOf("instrument");
  return /^holdings?$/.test(key) ? rankOf("id") : undefined;
}

/** The currency that a header such as "Value in EUR" names. */
export function currencyIn(text: string): string | undefined {
  return new RegExp(`(?<![A-Za-z])(?:${CURRENCY_CODES})(?![A-Za-z])`).exec(text)?.[0];
}
