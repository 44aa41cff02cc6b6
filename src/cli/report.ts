import type { Command } from "commander";
import { renderReport } from "../report/report.js";
import { addThreadsFlag, type ThreadFlags } from "./support/flags.js";
import { writeOutput } from "./support/output.js";
import { printResult, printWarnings } from "./support/print.js";
import { running } from "./support/running.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  command
    .argument("<id...>", "ids or names of portfolios or studies; a portfolio brings its backtests")
    .option("--out <file>", "the file to write, or - for standard output (default: the first one's name, as .html)");
  addThreadsFlag(command);
  addExamples(command, "growth", "growth 4 --out review.html");

  onRunWithStore<ThreadFlags & { out?: string }>(command, async (store, flags, references) => {
    const { html, contents, warnings } = await running(flags.threads, (context) =>
      renderReport(store, references, context),
    );
    const path = flags.out ?? fileNameFor(contents[0]);
    await writeOutput([html], { ...flags, out: path });
    if (path === "-") printWarnings(warnings);
    else printResult({ path, bytes: Buffer.byteLength(html), contents, warnings }, flags, () => path);
  });
}

/** A name may hold anything, and must not lead out of the folder or be taken for a flag. */
function fileNameFor({ id, kind, name }: { id: number; kind: string; name: string }): string {
  const safe = name.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  const short = [...safe].slice(0, 60).join("");
  // Two names that differ only in what was taken out must not share a file.
  return `${short === name ? name : `${short || kind}-${id}`}.html`;
}
