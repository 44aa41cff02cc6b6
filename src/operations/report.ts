import { switchOption, textOption } from "../core/option-types.js";
import { SECTOR_OPTIONS } from "../portfolio/options.js";
import type { Report } from "../report/report.js";
import { THREAD_OPTIONS, withThreads } from "../runner/threads.js";
import type { Store } from "../store/store.js";
import type { Reference } from "../store/types.js";
import type { OperationContext } from "./support/context.js";
import { type PlainOptions, readOptions } from "./support/options.js";
import { checkOutput, type Written, writeOutput } from "./support/output.js";

export const REPORT_OPTIONS = {
  out: textOption({
    help: "the file to write, or - for standard output",
    placeholder: "file",
    otherwise: "the first result's name, as .html",
  }),
  title: textOption({ help: "the report's heading", placeholder: "text", otherwise: "the first result's name" }),
  backtests: switchOption({ help: "leave out a portfolio's backtests, but for those that you name", default: true }),
  sectors: {
    ...SECTOR_OPTIONS.sectors,
    help: "a table of tickers, sectors and company names, for a portfolio that was picked without one",
    group: undefined,
  },
  sectorsFile: SECTOR_OPTIONS.sectorsFile,
  companies: SECTOR_OPTIONS.companies,
  ...THREAD_OPTIONS,
};

export type ReportOptions = PlainOptions<typeof REPORT_OPTIONS>;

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
  const { out, threads, ...shown } = (await readOptions(REPORT_OPTIONS, given)).options;
  const [first] = [references].flat();
  checkOutput(out ?? (first === undefined ? undefined : fileNameFor(store.getFinished(first))), store, context);
  const { renderReport } = await import("../report/report.js");
  const { html, ...report } = await withThreads(threads, context, (threaded) =>
    renderReport(store, references, threaded, shown),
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
