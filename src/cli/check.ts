import { counted, grouped } from "../core/text.js";
import { CHECK_OPTIONS, type Checked, type CheckOptions, checkPrices } from "../operations/check.js";
import { FINDING_KINDS, type Finding } from "../prices/quality/findings.js";
import type { Call, CommandSpec } from "./support/command.js";
import { formatTable, paragraphs } from "./support/print.js";

export const command: CommandSpec<CheckOptions, Checked> = {
  options: CHECK_OPTIONS,
  examples: ["", "--kind bad-tick --from 2024-01-01", "--ticker AAPL,MSFT"],
  run: async ({ store, options }: Call<CheckOptions>): Promise<Checked> => checkPrices(await store(), options),
  show: formatFindings,
};

/** The summary comes last, where a long list leaves it on the screen. */
function formatFindings({ findings, tickers: stocks }: Checked): string {
  if (findings.length === 0) return `Nothing was found in ${counted(stocks, "stock")}.`;
  const stocksIn = (some: Finding[]): number => new Set(some.map(({ ticker }) => ticker)).size;
  const byKind = FINDING_KINDS.flatMap((kind) => {
    const own = findings.filter((finding) => finding.kind === kind);
    return own.length > 0 ? [["", kind, grouped(own.length), `in ${counted(stocksIn(own), "stock")}`]] : [];
  });
  const rows = findings.map(({ ticker, date, kind, detail }) => [ticker, date, kind, detail]);
  return paragraphs(
    formatTable([["Ticker", "Date", "Kind", "Detail"], ...rows], "l"),
    `${counted(findings.length, "finding")} in ${grouped(stocksIn(findings))} of ${counted(stocks, "stock")}\n${formatTable(byKind, "llrl")}`,
  );
}
