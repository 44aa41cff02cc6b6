import { InputError } from "../../core/errors.js";
import { type Noticed, noticed } from "../../core/notices.js";
import { dateOption, switchOption } from "../../core/option-types.js";
import { checkOptions, type OptionsOf } from "../../core/options.js";
import { omit } from "../../core/plain.js";
import { checkDateOrder } from "../../market/options.js";
import { LEAST_DAYS, type Window, windowOf } from "../../market/window.js";
import { withLaterFigures } from "../backtest/later-figures.js";
import { type Conventions, periodReturns } from "../backtest/metrics.js";
import { TRADING_OPTIONS } from "../backtest/options.js";
import { benchmarkOn } from "../backtest/performance.js";
import { judgeDifferences, type Track } from "../differences/differences.js";
import { benchmarkNotices, ownDatesNotices, sharedDatesNotices, studyNotices, termsNotices } from "./notices.js";
import {
  benchmarkSource,
  type Comparable,
  type ComparedRun,
  covers,
  datesOf,
  measureOn,
  periodsWithin,
  sourcesOf,
} from "./sources.js";

export const COMPARE_OPTIONS = {
  from: dateOption({ help: "the first day", otherwise: "the first that all have" }),
  to: dateOption({ help: "the last day", otherwise: "the last that all have" }),
  ownDates: switchOption({ help: "measure each on its own dates, not on those that all have" }),
  riskFree: { ...omit(TRADING_OPTIONS.riskFree, ["default", "group"]), otherwise: "that of the first" },
};

export type CompareOptions = OptionsOf<typeof COMPARE_OPTIONS>;

export interface Comparison extends Noticed {
  /** The dates on which all are measured. Null where each is measured on its own. */
  window: Window | null;
  riskFree: number;
  /** Each portfolio and rule, in order, and then a benchmark. `differences` are the first run's figures less its own. */
  runs: ComparedRun[];
}

/** Backtests and walk-forwards side by side, each measured anew on the dates that they all have. */
export function compareStudies(given: readonly Comparable[], options: CompareOptions = {}): Comparison {
  const settings = checkOptions(COMPARE_OPTIONS, options);
  checkDateOrder(settings);
  const studies = given.map((study, index) => ({
    ...withLaterFigures(study),
    name: study.name ?? `${study.kind} ${index + 1}`,
  }));
  const sources = sourcesOf(studies);
  if (sources.length < 2) {
    throw new InputError(
      "There is nothing to compare with.",
      "Name two or more backtests or walk-forwards.",
      "missing-option",
    );
  }
  const { riskFree = studies[0].options.riskFree } = settings;
  const own = sources.map((source) => datesOf(source, settings));
  const shared = own.reduce((dates, others) => dates.filter(Set.prototype.has, new Set(others)));
  const said = [...studyNotices(studies), ...termsNotices(studies, settings, riskFree)];
  if (settings.ownDates || shared.length < LEAST_DAYS) {
    const runs = sources.map((source, index) => measureOn(source, own[index], riskFree));
    return { window: null, riskFree, runs, ...noticed(ownDatesNotices(own, shared), said) };
  }

  const { window, notices: spacing } = windowOf(shared);
  const benchmarked = studies.find(({ benchmark }) => benchmark && covers(benchmark, shared));
  const market = benchmarked?.benchmark ? benchmarkOn(shared, benchmarked.benchmark) : undefined;
  const all = benchmarked?.benchmark ? [...sources, benchmarkSource(benchmarked, benchmarked.benchmark)] : sources;
  const runs = all.map((source) => measureOn(source, shared, riskFree, market));
  const conventions: Conventions = { periodsPerYear: window.periodsPerYear, riskFree };
  const spans = all.map((source) =>
    periodsWithin(source, window)
      ?.map(({ from, to }) => from + to)
      .join(),
  );
  const trackOf = (index: number): Track => ({
    returns: periodReturns(runs[index].equity.map(({ value }) => value)),
    ...(spans[index] === spans[0] && { correlations: periodsWithin(all[index], window) }),
  });
  return {
    window,
    riskFree,
    runs: runs.map((run, index) =>
      index === 0 ? run : { ...run, differences: judgeDifferences(trackOf(0), trackOf(index), conventions) },
    ),
    ...noticed(sharedDatesNotices(sources, own, shared), benchmarkNotices(studies, benchmarked), spacing, said),
  };
}
