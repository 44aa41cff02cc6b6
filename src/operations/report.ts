import { textOption } from "../core/option-types.js";
import type { OptionsOf } from "../core/options.js";
import type { Report } from "../report/report.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { takeOptions } from "./support/options.js";
import { checkOutput, type Written, writeOutput } from "./support/output.js";

export const REPORT_OPTIONS = {
  out: textOption({
    help: "the file to write, or - for standard output",
    placeholder: "file",
    otherwise: "the first result's name, as .html",
  }),
  ...THREAD_OPTIONS,
};

export type ReportOptions = OptionsOf<typeof REPORT_OPTIONS>;

export interface WrittenReport extends Written, Pick<Report, "contents"> {
  bytes: number;
}

/**
 * Writes stored results as one HTML file. A portfolio brings its backtests.
 * @example await writeReport(store, ["growth", 4], { out: "review.html" })
 */
export async function writeReport(
  store: Store,
  references: Reference | readonly Reference[],
  given: ReportOptions = {},
  context: OperationContext = {},
): Promise<WrittenReport> {
  const { out, threads } = takeOptions(REPORT_OPTIONS, given);
  const [first] = [references].flat();
  checkOutput(out ?? (first === undefined ? undefined : fileNameFor(store.getFinished(first))), store, context);
  const { renderReport } = await import("../report/report.js");
  const { html, ...report } = await withThreads(threads, context, (threaded) =>
    renderReport(store, references, threaded),
  );
  const path = out ?? fileNameFor(report.contents[0]);
  await writeOutput([html], path, store, context);
  return { path, bytes: Buffer.byteLength(html), ...report };
}

/** A name may hold anything, and must not lead out of the folder or be taken for a flag. */
function fileNameFor({ id, kind, name }: { id: number; kind: string; name: string }): string {
  const safe = name.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  const short = [...safe].slice(0, 60).join("");
  // Two names that differ only in what was taken out must not share a file.
  return `${short === name ? name : `${short || kind}-${id}`}.html`;
}
