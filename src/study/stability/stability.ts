import { mean } from "simple-statistics";
import type { IsoDate } from "../../core/dates.js";
import { InputError } from "../../core/errors.js";
import { type Notice, type Noticed, notice, noticed } from "../../core/notices.js";
import { numberOption, wholeNumbers } from "../../core/option-types.js";
import { inGroup, type OptionsOf, type SettingsOf, settle } from "../../core/options.js";
import { omit, only } from "../../core/plain.js";
import { compareText, counted } from "../../core/text.js";
import { type Provenance, pricesChanged, provenance } from "../../market/fingerprint.js";
import { syntheticNotices } from "../../market/sample.js";
import type { Window } from "../../market/window.js";
import { pickSettings } from "../../portfolio/options.js";
import { pickableUniverse } from "../../portfolio/pick.js";
import { changeSettings } from "../../portfolio/rebalance/options.js";
import type { AnyPortfolio, Portfolio } from "../../portfolio/types.js";
import type { PriceTable } from "../../prices/table.js";
import { SEARCH_OPTIONS } from "../../solver/options.js";
import { blockLength } from "../differences/bootstrap.js";
import { overlapOf } from "../overlap.js";
import { runSteps, type StudyContext } from "../steps.js";
import { type SampleInput, type SamplePick, sampleTask } from "./pick-sample.js";
import { type Frequency, stabilityInWords, standingOf } from "./standing.js";

export const STABILITY_OPTIONS = inGroup("Resamples", {
  samples: numberOption(wholeNumbers(1, 10_000), {
    help: "how many resamples of the window to pick from",
    default: 200,
    spelledOut: true,
  }),
  seed: { ...SEARCH_OPTIONS.seed, help: "the seed of the resamples; the same seed gives the same result" },
  iterations: {
    ...SEARCH_OPTIONS.iterations,
    help: "how many iterations to search each resample",
    otherwise: "as the portfolio was searched",
  },
});

export type StabilityOptions = OptionsOf<typeof STABILITY_OPTIONS>;
export type StabilitySettings = SettingsOf<typeof STABILITY_OPTIONS>;

export interface Stability extends Provenance, Noticed {
  kind: "stability";
  portfolio: { id: number | null; name: string; asOf: IsoDate };
  window: Window;
  /** The resamples on which the rule could be kept, which is what the shares are of. */
  samples: number;
  /** How many returns in a row are drawn together. */
  blockLength: number;
  /** Every holding, and every other stock that was ever picked, the most often first. */
  frequency: Frequency[];
  /** The mean, over the resamples, of the stocks that both it and the portfolio hold as a share of those that either does. */
  meanOverlap: number;
  /** The findings in plain sentences, the answer first. */
  verdicts: string[];
  options: StabilitySettings;
}

type Named<Kind> = Kind & { id?: number; name?: string };

export function stabilitySettings(options: StabilityOptions): StabilitySettings {
  return settle(STABILITY_OPTIONS, options);
}

/** Refuses holdings that no rule picked. */
export function requirePicked(portfolio: Named<AnyPortfolio>): asserts portfolio is Named<Portfolio> {
  if (portfolio.source === "pick") return;
  throw new InputError(
    `${portfolio.name ?? "The portfolio"} is your own list of holdings, so there is no rule to pick by again.`,
    portfolio.previous === undefined
      ? "Name a portfolio that coplex pick or coplex rebalance made."
      : `Name the portfolio that it follows: coplex stability ${portfolio.previous}`,
    "wrong-kind",
  );
}

/** Picks again by a portfolio's rule on block-bootstrap resamples of its window, and counts how often each stock is. */
export async function assessStability(
  prices: PriceTable,
  portfolio: Named<AnyPortfolio>,
  options: StabilityOptions = {},
  context: StudyContext = {},
): Promise<Stability> {
  const settings = stabilitySettings(options);
  requirePicked(portfolio);
  const rule = ruleOf(portfolio, settings);
  const { window, returns } = pickableUniverse(prices, rule);
  const held = [...(portfolio.kept ?? []), ...(portfolio.sold ?? [])].map(({ ticker }) => ticker);
  const steps = Array.from({ length: settings.samples }, (_, sample) => ({
    key: `sample ${sample}`,
    input: { prices, rule, held, seed: settings.seed, sample },
  }));
  const found = await runSteps("picking on resamples", sampleTask, steps, context);
  const picks = found.flatMap(({ tickers }) => (tickers ? [tickers] : []));
  if (picks.length === 0) {
    throw new InputError(
      "The portfolio's limits could not be kept on any resample.",
      "Give more [[samples]], or pick with fewer included stocks.",
      "conflicting-limits",
    );
  }
  const frequency = countPicks(portfolio, picks);
  const tickers = portfolio.holdings.map(({ ticker }) => ticker);
  return {
    kind: "stability",
    portfolio: { id: portfolio.id ?? null, name: portfolio.name ?? "portfolio", asOf: portfolio.asOf },
    window,
    samples: picks.length,
    blockLength: blockLength(returns.days),
    frequency,
    meanOverlap: mean(picks.map((pick) => overlapOf(tickers, pick))),
    verdicts: stabilityInWords(frequency, picks.length),
    options: settings,
    ...provenance(prices, window),
    ...noticed(syntheticNotices(prices), portfolioNotices(prices, portfolio, rule), sampleNotices(found)),
  };
}

/** On the portfolio's own dates. A proof or a time limit for every resample would take hours, and would not repeat. */
function ruleOf({ options, window }: Portfolio, settings: StabilitySettings): SampleInput["rule"] {
  const dated = { ...omit(options, ["lookback", "exact", "timeLimit"]), ...only(window, ["from", "to"]) };
  return {
    ...pickSettings({ ...dated, ...only(settings, ["iterations"]) }),
    ...only(changeSettings(options), ["maxChanges"]),
  };
}

function countPicks({ holdings, options }: Portfolio, picks: readonly string[][]): Frequency[] {
  const weights = new Map(holdings.map(({ ticker, weight }) => [ticker, weight]));
  const counts = new Map(holdings.map(({ ticker }) => [ticker, 0]));
  for (const ticker of picks.flat()) counts.set(ticker, (counts.get(ticker) ?? 0) + 1);
  return [...counts]
    .map(([ticker, count]): Frequency => {
      const [share, held] = [count / picks.length, weights.has(ticker)];
      const standing = options.include?.includes(ticker) ? "required" : standingOf(share);
      return { ticker, count, share, held, weight: weights.get(ticker) ?? 0, standing: held ? standing : null };
    })
    .sort((a, b) => b.count - a.count || compareText(a.ticker, b.ticker));
}

/** What makes the shares mean less than they seem to. */
function portfolioNotices(prices: PriceTable, portfolio: Portfolio, rule: SampleInput["rule"]): Notice[] {
  const said = [
    pricesChanged(prices, portfolio) &&
      notice("other-prices", "These are not the prices that the portfolio was picked from, which lowers its shares."),
    rule.maxChanges !== undefined &&
      notice(
        "held-by-limit",
        `Each resample starts from the same old holdings, with at most ${counted(rule.maxChanges, "purchase")}. So a stock that was kept may be firm only because of that limit: judge the purchases.`,
      ),
    rule.score === "own" &&
      notice(
        "fixed-scores",
        "Your own scores are the same in every resample, so only chance in the correlations is tested.",
      ),
    rule.score === "equal" &&
      notice("tied-scores", "All stocks score the same, so many portfolios tie, and low shares are to be expected."),
  ];
  return said.filter((each) => each !== false);
}

/** With fewer, a share near a half is uncertain by more than 10 points either way. */
const TRUSTED_SAMPLES = 100;

function sampleNotices(found: readonly SamplePick[]): Notice[] {
  const failed = found.filter(({ tickers }) => !tickers).length;
  const eased = found.filter((each) => each.eased).length;
  const used = found.length - failed;
  const of = (count: number): string => `In ${count} of ${counted(found.length, "resample")}`;
  const said = [
    used < TRUSTED_SAMPLES &&
      notice(
        "few-samples",
        `With only ${counted(used, "resample")}, chance moves a share by up to ${Math.round(100 / Math.sqrt(used))} points either way. Give [[samples=200]] for a firmer answer.`,
      ),
    failed > 0 &&
      notice(
        "samples-left-out",
        `${of(failed)} the stocks in [[include]] could not all be held, so those are left out.`,
      ),
    eased > 0 &&
      notice("samples-eased", `${of(eased)} the holdings did not fit, so a limit was eased as in a walk-forward.`, {
        severity: "info",
      }),
  ];
  return said.filter((each) => each !== false);
}
