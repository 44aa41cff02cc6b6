// Names that differ only in case, spacing or Unicode form, which a reader takes for one.
import { type Notice, notice } from "../core/notices.js";
import { listed } from "../core/text.js";

/** The same for "Utilities", "UTILITIES" and "Ｕｔｉｌｉｔｉｅｓ ". */
function plainForm(name: string): string {
  const composed = /[^ -~]/.test(name) ? name.normalize("NFKC").replace(/\p{Cf}/gu, "") : name;
  return composed.toUpperCase().replace(/\s+/g, " ").trim();
}

/** The distinct names in groups of those that look alike, each in the order given. */
function lookalikes(names: Iterable<string>): string[][] {
  const groups = new Map<string, string[]>();
  for (const name of new Set(names)) {
    const form = plainForm(name);
    groups.set(form, [...(groups.get(form) ?? []), name]);
  }
  return [...groups.values()];
}

/** Gives each name the first spelling that it has among `names`. */
export function firstSpellings(names: Iterable<string>): Map<string, string> {
  return new Map(lookalikes(names).flatMap((group) => group.map((name) => [name, group[0]])));
}

/** Such tickers stay apart, since some exchanges tell a preferred share from a common one by case alone. */
export function lookalikeTickerNotices(tickers: readonly string[]): Notice[] {
  const groups = lookalikes(tickers).filter((group) => group.length > 1);
  const text = `Some tickers differ only in case or in Unicode form, and count as different stocks: ${listed(groups.map((group) => group.join(" and ")))}. If they are one stock, spell it one way.`;
  return groups.length > 0 ? [notice("lookalike-tickers", text, { tickers: groups.flat() })] : [];
}
