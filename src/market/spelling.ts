import { type Notice, notice } from "../core/notices.js";
import { listed } from "../core/text.js";

/** An exchange's suffix, as in 7203.T or SAP.DE. */
const SUFFIX = /\.[A-Z]{1,3}$/;

/** BRK.B, brk-b and "BRK B" come to the same. A mark is never dropped, since AB may be another stock than A.B. */
const plain = (ticker: string): string => ticker.toUpperCase().replace(/[\s./_-]/g, "-");

/** Gives a list's ticker as the prices spell it, or as it is if no one stock of theirs fits. */
export type Speller = (ticker: string) => string;

/** A list may differ from the prices in case, in the mark before a share class, and in a suffix that most of them have. */
export function spellerFor(tickers: readonly string[]): Speller {
  const known = new Set(tickers);
  let spellings: Map<string, string | undefined> | undefined;
  return (ticker) => {
    if (known.has(ticker)) return ticker;
    spellings ??= spellingsOf(tickers);
    return spellings.get(plain(ticker)) ?? ticker;
  };
}

function spellingsOf(tickers: readonly string[]): Map<string, string | undefined> {
  const suffixes = tickers.map((ticker) => SUFFIX.exec(ticker)?.[0] ?? "");
  const middle = suffixes.toSorted()[tickers.length >>> 1];
  const usual = 2 * suffixes.filter((suffix) => suffix === middle).length > tickers.length ? middle : "";
  const spellings = new Map<string, string | undefined>();
  for (const [stock, ticker] of tickers.entries()) {
    const stem = usual && suffixes[stock] === usual ? [ticker.slice(0, -usual.length)] : [];
    for (const key of [ticker, ...stem].map(plain)) spellings.set(key, spellings.has(key) ? undefined : ticker);
  }
  return spellings;
}

/** Says which of a list's tickers were taken for others. */
export function spellingNotices(listedTickers: readonly string[], spell: Speller): Notice[] {
  const tickers = [...new Set(listedTickers)].filter((ticker) => spell(ticker) !== ticker);
  if (tickers.length === 0) return [];
  const pairs = listed(
    tickers.map((ticker) => `${ticker} as ${spell(ticker)}`),
    3,
  );
  return [
    notice("tickers-respelled", `Listed tickers were matched to the prices' spelling: ${pairs}.`, {
      severity: "info",
      tickers,
    }),
  ];
}
