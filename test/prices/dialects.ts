import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const GERMAN = "Jan. Feb. März Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez.".split(" ");

export const DATE_STYLES = {
  iso: (y, m, d) => `${y}-${m}-${d}`,
  dayFirst: (y, m, d) => `${d}/${m}/${y}`,
  monthFirst: (y, m, d) => `${Number(m)}/${Number(d)}/${y}`,
  dotted: (y, m, d) => `${d}.${m}.${y}`,
  shortYear: (y, m, d) => `${m}/${d}/${y.slice(2)}`,
  named: (y, m, d) => `${d}-${MONTHS[m - 1]}-${y.slice(2)}`,
  american: (y, m, d) => `${MONTHS[m - 1]} ${Number(d)}, ${y}`,
  german: (y, m, d) => `${Number(d)}. ${GERMAN[m - 1]} ${y}`,
  compact: (y, m, d) => y + m + d,
  serial: (y, m, d) => String(Date.UTC(y, m - 1, d) / 86_400_000 + 25_569),
  offset: (y, m, d) => `${y}-${m}-${d}T23:30:00-08:00`,
};

const grouped = (separator, mark) => (price) => {
  const [whole, fraction] = String(price).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, separator) + (fraction ? mark + fraction : "");
};
export const NUMBER_STYLES = {
  plain: String,
  comma: grouped("", ","),
  dollars: (price) => `$${grouped(",", ".")(price)}`,
  euros: (price) => `${grouped(".", ",")(price)} €`,
  points: grouped(".", ","),
  spaces: grouped("\u00a0", ","),
  swiss: grouped("'", "."),
  exponent: (price) => price.toExponential(),
};

export const LANGUAGES = {
  english: ["Date", "Ticker", "Adj Close", "Volume"],
  german: ["Datum", "Kürzel", "Schlusskurs", "Umsatz"],
  french: ["Date", "Symbole", "Clôture", "Volume"],
  spanish: ["Fecha", "Símbolo", "Cierre", "Volumen"],
  portuguese: ["Data", "Ativo", "Fechamento", "Volume"],
  polish: ["Data", "Walor", "Zamknięcie", "Wolumen"],
  chinese: ["日期", "股票代码", "收盘", "成交量"],
};

const PLAIN = {
  shape: "wide",
  delimiter: ",",
  end: "\n",
  encoding: "utf-8",
  dates: "iso",
  numbers: "plain",
  language: "english",
  missing: "",
};

export const dialects = fc.record({
  shape: fc.constantFrom("wide", "long", "longByTicker", "twoRows", "blocks", "transposed", "perTicker", "perDay"),
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  end: fc.constantFrom("\n", "\r\n", "\r"),
  encoding: fc.constantFrom("utf-8", "utf-8", "utf-16le", "utf-16be", "legacy"),
  dates: fc.constantFrom(...Object.keys(DATE_STYLES)),
  numbers: fc.constantFrom(...Object.keys(NUMBER_STYLES)),
  language: fc.constantFrom(...Object.keys(LANGUAGES)),
  missing: fc.constantFrom("", "NA", "null", "#N/A", "-"),
  bom: fc.boolean(),
  quoteAll: fc.boolean(),
  title: fc.boolean(),
  footer: fc.boolean(),
  newestFirst: fc.boolean(),
  finalEnd: fc.boolean(),
  gzip: fc.boolean(),
});

/** The rows of each file that holds `prices`, given as {ticker: {date: price}}, by the file's name. */
function sheetsOf(prices, { shape, dates: style, numbers, language, missing, newestFirst }) {
  const tickers = Object.keys(prices);
  const dates = [...new Set(Object.values(prices).flatMap(Object.keys))].sort();
  if (newestFirst) dates.reverse();
  const [dateName, tickerName, priceName, volumeName] = LANGUAGES[language];
  const day = (date) => DATE_STYLES[style](...date.split("-"));
  const price = (ticker, date) => (date in prices[ticker] ? NUMBER_STYLES[numbers](prices[ticker][date]) : missing);
  const header = [dateName, tickerName, volumeName, priceName];
  const row = (ticker, date) => [day(date), ticker, "1200", price(ticker, date)];
  const across = (cells) => dates.map((date) => cells(date));
  const shapes = {
    wide: () => [
      [dateName, ...tickers],
      ...across((date) => [day(date), ...tickers.map((ticker) => price(ticker, date))]),
    ],
    long: () => [header, ...dates.flatMap((date) => tickers.map((ticker) => row(ticker, date)))],
    longByTicker: () => [header, ...tickers.flatMap((ticker) => across((date) => row(ticker, date)))],
    twoRows: () => [
      [tickerName, ...tickers.flatMap((ticker) => [ticker, ticker])],
      [dateName, ...tickers.flatMap(() => [volumeName, priceName])],
      ...across((date) => [day(date), ...tickers.flatMap((ticker) => ["1200", price(ticker, date)])]),
    ],
    blocks: () => [
      tickers.flatMap((ticker) => [dateName, ticker]),
      ...across((date) => tickers.flatMap((ticker) => [day(date), price(ticker, date)])),
    ],
    transposed: () => [
      [tickerName, ...dates.map(day)],
      ...tickers.map((ticker) => [ticker, ...across((date) => price(ticker, date))]),
    ],
  };
  if (shape === "perDay")
    return dates.map((date) => [
      `day${date.replaceAll("-", "x")}`,
      [header, ...tickers.map((ticker) => row(ticker, date))],
    ]);
  if (shape !== "perTicker") return [["prices", shapes[shape]()]];
  return tickers.map((ticker) => [
    ticker,
    [[dateName, priceName], ...across((date) => [day(date), price(ticker, date)])],
  ]);
}

/** `prices` saved in a dialect, as {file name: bytes}. */
export function saved(prices, choices) {
  const dialect = { ...PLAIN, finalEnd: true, ...choices };
  const { delimiter, end, quoteAll } = dialect;
  const quote = (cell) => (quoteAll || cell.includes(delimiter) ? `"${cell}"` : cell);
  const legacy = { polish: "windows-1250", chinese: "gb18030" }[dialect.language] ?? "windows-1252";
  const encoding = dialect.encoding === "legacy" ? legacy : dialect.encoding;
  return Object.fromEntries(
    sheetsOf(prices, dialect).map(([name, rows]) => {
      const all = [
        ...(dialect.title ? [["Price export"], []] : []),
        ...rows,
        ...(dialect.footer ? [[], ["Source: made up"]] : []),
      ];
      const text = all.map((cells) => cells.map(quote).join(delimiter)).join(end) + (dialect.finalEnd ? end : "");
      const bytes = iconv.encode(text, encoding, { addBOM: Boolean(dialect.bom) });
      return [`${name}.csv`, dialect.gzip ? gzipSync(bytes) : bytes];
    }),
  );
}
