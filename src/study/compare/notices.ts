import type { IsoDate } from "../../core/dates.js";
import { type Notice, notice, noticesOf, prefixed } from "../../core/notices.js";
import { counted, grouped, percent, together } from "../../core/text.js";
import { LEAST_DAYS } from "../../market/window.js";
import type { Named, Source } from "./sources.js";

/** The warnings that say a result is flattered, which a reader of the comparison alone must also see. */
const FLATTERING = ["synthetic", "survivorship", "in-sample", "members-hindsight", "prices-changed"];

export function studyNotices(studies: readonly Named[]): Notice[] {
  const found = studies.flatMap((study) =>
    noticesOf(study)
      .filter(({ code }) => FLATTERING.includes(code))
      .map((each) => ({ each, name: study.name })),
  );
  return found.map(({ each }) => {
    const names = found.filter((other) => other.each.text === each.text).map(({ name }) => name);
    return names.length === studies.length ? each : prefixed(`In ${together(names)}: `, each);
  });
}

/** Where the studies were not run on the same terms. */
export function termsNotices(studies: readonly Named[], given: { riskFree?: number }, riskFree: number): Notice[] {
  const differing = (read: (study: Named) => string | undefined): string | false =>
    new Set(studies.map(read)).size > 1 && together(studies.map((study) => `${read(study)} in ${study.name}`));
  const costs = differing(({ options }) => `${options.costBps} bps`);
  const datasets = differing(({ dataset }) => `"${dataset ?? "unnamed"}"`);
  const rates = given.riskFree === undefined && differing(({ options }) => String(options.riskFree));
  const said = [
    costs && notice("costs-differ", `Trading costs differ, which favours the cheaper: ${costs}.`),
    datasets &&
      notice(
        "datasets-differ",
        `The datasets differ, so a difference may come from the prices or their currency: ${datasets}.`,
      ),
    rates &&
      notice(
        "rates-differ",
        `The risk-free rates differ. All are measured here against ${percent(riskFree)}, that of ${studies[0].name}.`,
      ),
  ];
  return said.filter((each) => typeof each === "object");
}

export function ownDatesNotices(own: readonly IsoDate[][], shared: readonly IsoDate[]): Notice[] {
  if (own.every(({ length }) => length === shared.length)) return [];
  const cause = shared.length < LEAST_DAYS ? "They have too few dates in common, so each" : "Each";
  const text = `${cause} is measured on its own dates. The figures then differ with the market of the time, and cannot say which is better.`;
  return [notice("different-periods", text)];
}

export function sharedDatesNotices(
  sources: readonly Source[],
  own: readonly IsoDate[][],
  shared: readonly IsoDate[],
): Notice[] {
  const cut = sources.flatMap(({ label }, index) => {
    const dates = own[index];
    return dates.length > shared.length
      ? `${label} has ${grouped(dates.length)}, from ${dates[0]} to ${dates.at(-1)}`
      : [];
  });
  if (cut.length === 0) return [];
  const text = `All are measured on the ${counted(shared.length, "date")} that they share, so these figures differ from their own: ${cut.join("; ")}.`;
  return [notice("shared-dates", text, { dates: [shared[0], shared[shared.length - 1]] })];
}

/** `chosen` is the study whose benchmark serves for all, if any does. */
export function benchmarkNotices(studies: readonly Named[], chosen: Named | undefined): Notice[] {
  const names = [...new Set(studies.flatMap(({ benchmark }) => benchmark?.name ?? []))];
  if (names.length === (chosen ? 1 : 0)) return [];
  const text = chosen
    ? `The benchmarks differ. All are measured here against ${chosen.benchmark?.name}, that of ${chosen.name}.`
    : `No benchmark is shown, because ${together(names)} ${names.length > 1 ? "do" : "does"} not cover these dates.`;
  return [notice("benchmarks-differ", text, { severity: "info" })];
}
