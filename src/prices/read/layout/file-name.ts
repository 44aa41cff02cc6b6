import { parseDate, parseNumericDate } from "../cells/dates.js";
import { fold } from "../cells/fold.js";
import { ORDERS } from "../types.js";

/**
 * Words that vendors and people put around the ticker. They are never all capitals, as tickers are.
 * @example "daily", "HistoricalPrices", "Kurse", "Sheet1", "1wk"
 */
const NOISE = new RegExp(
  "^(?:(?:historical|history|historic|hist|stocks?|shares?|prices?|quotes?|data|daily|weekly|monthly|adjusted|adj|close|" +
    "download|export|table|equity|chart|ohlcv?|eod|timeseries|output|yahoo|barchart|macrotrends|bloomberg|refinitiv|df|wkn|copy|sheet\\d*)+|" +
    "historische|daten|kurse|donnees|historiques?|cours|datos|dados|historicos?|precios|cotacoes|dane|historyczne|" +
    "dati|storici|gecmis|verileri|прошлые|данные|(?:tabelle|feuil|hoja|planilha|arkusz|foglio)\\d*|1(?:d|wk|mo))$",
);
/** The start of "WIKI-AAPL" or "NASDAQ_DLY_AAPL". */
const SOURCE_PREFIX = /^(?:WIKI|EOD|NASDAQ|NYSE|AMEX|BATS)(?:_DLY)?[-_](?=[A-Z])/;
/** The interval in "wig20_d", "GBPJPY1440", "GBPJPY_D1", "ACME, 1D"; and India's series in "ACME-EQ-01-01-2020". */
const INTERVAL_SUFFIX =
  /_[dwm]$|(?<=^[A-Z]{6})(?:1440|10080|43200)$|_(?:D1|W1|MN1)(?=_|$)|, 1?[DWM](?:_\w+)?$|-EQ(?=-\d)/;
/** Noise that is not one word between separators: the "del" of "Datos históricos del IBEX", the end of "上证指数历史数据". */
const PHRASES =
  /(?<=históricos|historyczne|historiques|storici) (?:de la|del|de|dla|da|do|du|di)(?= )|历史数据|歷史數據|历史行情|過去データ|過去のデータ|과거 데이터|Données historiques|Historical Data/gi;
/** From the first date on: the end of "ACME_2019-01-01_2020-01-01", "ACME_20190101" or "ACME_2019". */
const DATES =
  /[-_ ]+(?:\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}|(?:19|20)\d{6}(?:\d{4,6})?|\d{13})(?![\d.]).*|[-_](?:19|20)\d\d(?:[-_]\d+)*$/;
/** A file name cannot always hold the point of 1398.HK, and has "1398-HK-1d". */
const YAHOO_SUFFIX = /-(HK|L|T|DE|PA|AS|MI|MC|SW|ST|OL|CO|HE|TO|AX|NS|BO|KS|SS|SZ|TW|SA|JO|TA)(?=-1(?:d|wk|mo)\b)/;

/** The ticker is the group: "Acme Inc (ACME) prices", or India's "01-01-2020-TO-01-01-2021-ACME-ALL-N". */
const ENCLOSED_TICKER = /.+\(([A-Z][A-Z\d.]*)\).*|^\d\d-\d\d-\d{4}-TO-\d\d-\d\d-\d{4}-(.+)-(?:ALL|EQ)-N$/;
/** The "_us" of Stooq's "acme_us_d", which is ACME.US. */
const STOOQ_COUNTRY = /_(us|uk|de|jp|hk|hu)(?=_[dwm]$)/;
/** A browser's number for a second download, "ACME (2)"; or the key of a partition, "ticker=ACME". */
const COPY_OR_KEY = / ?\(\d+\)$|^(?:ticker|symbol)=/;
/** All but the ticker in MarketWatch's "STOCK_US_XNYS_ACME". */
const MARKETWATCH_PREFIX = /\b(?:STOCK|FUND|INDEX)_[A-Z]{2}_[A-Z]{4}_/;
/** "2021-03-25", "25032021", "250321", "25MAR2021", "March 25, 2021". */
const DATE_IN_TEXT =
  /(?<!\d)(?:\d{1,4}([-_./])\d\d?\1\d{1,4}|\d{8}|\d{6}|\d\d?[-_ ]?\p{L}{3,9}[-_ ]?\d{4})(?!\d)|\p{L}{3,9} \d\d?, \d{4}/gu;

/** "ACME" for "ACME.csv.gz". */
export function stemOf(fileName: string): string {
  return fileName
    .replace(/(?:\.(?:csv|tsv|txt|tab|psv|dat|prn|xls[xm]?|parquet|parq|pq|snappy|zstd|gzip|gz|zip))+$/i, "")
    .normalize("NFC");
}

/** The ticker in a file's or sheet's name, such as IBM in "daily_adjusted_IBM". Undefined if the name has none. */
export function tickerInName(stem: string): string | undefined {
  const text = stem
    .replace(ENCLOSED_TICKER, "$1$2")
    .replace(STOOQ_COUNTRY, ".$1")
    .replace(COPY_OR_KEY, "")
    .replace(MARKETWATCH_PREFIX, "")
    .replace(YAHOO_SUFFIX, ".$1")
    .replace(SOURCE_PREFIX, "")
    .replace(INTERVAL_SUFFIX, "")
    .replace(DATES, "")
    .replace(PHRASES, " data ");
  // Words are at the even positions, and what separates them at the odd ones.
  const parts = text.trim().split(/([-_ ]+)/);
  const isNoise = (word: string): boolean => word === "" || (!/^[A-Z]+$/.test(word) && NOISE.test(fold(word)));
  const start = parts.findIndex((word, at) => at % 2 === 0 && !isNoise(word));
  if (start < 0) return undefined;
  const end = parts.findIndex((word, at) => at > start && at % 2 === 0 && isNoise(word));
  const ticker = parts.slice(start, end < 0 ? undefined : end - 1).join("");
  // A vendor that writes names in lower case, as in wig20_d, still means the usual ticker.
  return /_[dwm]$/.test(stem) && ticker === ticker.toLowerCase() ? ticker.toUpperCase() : ticker;
}

/** The one date in a name or title, as text. */
export function dateInText(text: string): string | undefined {
  const dates = (text.match(DATE_IN_TEXT) ?? [])
    .map((found) => found.replaceAll("_", "-"))
    .filter((found) => parseDate(found) ?? parseNumericDate(found));
  return dates.length === 1 ? dates[0] : undefined;
}

export function mayBeSameDay(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => {
    const date = parseDate(text) ?? parseNumericDate(text);
    return ORDERS.map((order) => date?.[order]).filter(Boolean);
  });
  return first.some((day) => second.includes(day));
}
