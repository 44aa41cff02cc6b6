import { DEFAULT_MIN_COVERAGE } from "../market/options.js";
import type { Stored } from "../store/types.js";

const DEFAULTS: Record<string, unknown> = {
  ...{ algorithm: "hybrid", score: "log", correlation: "pearson", allocation: "equal" },
  ...{ minCoverage: DEFAULT_MIN_COVERAGE, screens: true, exact: false, rebalance: "none", riskFree: 0 },
};

/** Quotes a word for a POSIX shell, where it needs that. */
export function shellWord(word: string): string {
  return /^[\w.,:/@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that makes a stored result again. Its dates are written out, so newer prices do not change it. */
export function commandFor(item: Stored): string {
  const { sectors: _, sectorsFile, ...given }: Record<string, unknown> = { ...item.options };
  const options: Record<string, unknown> = { dataset: item.dataset, ...given, sectors: sectorsFile, to: item.span.to };
  let words: string[] = [item.kind];
  if (item.kind === "backtest") {
    words.push(...[item, ...item.comparisons].map(({ portfolio }) => portfolio.name));
  } else if (item.kind === "portfolio" && item.source === "own") {
    words = ["add", `${item.name}-again`, item.file ?? "holdings.csv", "--as-of", item.asOf];
    Object.assign(options, { to: undefined, seed: undefined });
  } else if (item.kind === "portfolio" && item.fromStudy !== undefined) {
    return `coplex pick --from-study ${item.fromStudy} --theta ${item.theta} -k ${item.k}`;
  } else if (item.kind === "portfolio" || (item.kind === "sweep" && !item.walkForward)) {
    words = [item.kind === "portfolio" ? "pick" : "sweep"];
    Object.assign(options, { lookback: undefined, from: item.window.from });
  } else if (item.kind === "sweep") {
    // Its cells' lookback counts from the day that was asked for, which need not be a trading day.
    options.to = item.options.to ?? item.span.to;
  }
  const { dataset, from, to, ...rest } = options;
  const flags = Object.entries({ dataset, from, to, ...rest }).flatMap(([key, value]) => {
    if (value === undefined || value === DEFAULTS[key] || String(value) === "") return [];
    const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === "boolean") return [value ? `--${name}` : `--no-${name}`];
    return [key === "k" ? "-k" : `--${name}`, String(value)];
  });
  return ["coplex", ...words, ...flags].map(shellWord).join(" ");
}
