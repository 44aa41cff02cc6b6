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

const SCREENFUL = 30;
const WORST_REPEATED = 5;

/** The summary comes last, where a long list leaves it on the screen. */
function formatFindings({ findings, tickers: stocks }: Checked): string {
  if (findings.length === 0) return `Nothing was found in ${counted(stocks, "stock")}.`;
  const stocksIn = (some: Finding[]): number => new Set(some.map(({ ticker }) => ticker)).size;
  const byKind = FINDING_KINDS.flatMap((kind) => {
    const own = findings.filter((finding) => finding.kind === kind);
    return own.length > 0 ? [["", kind, grouped(own.length), `in ${counted(stocksIn(own), "stock")}`]] : [];
  });
  const [warnings, others] = ["warning", "info"].map((wanted) =>
    findings.filter(({ severity }) => severity === wanted),
  );
  const seen = new Set<string>();
  const worstOfEach = warnings.filter(({ ticker }) => seen.size < seen.add(ticker).size);
  const section = (title: string, some: Finding[]): string | false => {
    const rows = some.map(({ ticker, date, kind, detail }) => [ticker, date, kind, detail]);
    return some.length > 0 && `${title}\n${formatTable([["Ticker", "Date", "Kind", "Detail"], ...rows], "l")}`;
  };
  return paragraphs(
    section("May be wrong, worst first", warnings),
    section("Likely real, or of little effect", others),
    findings.length > SCREENFUL && section("The worst stocks, once more", worstOfEach.slice(0, WORST_REPEATED)),
    `${counted(findings.length, "finding")} in ${grouped(stocksIn(findings))} of ${counted(stocks, "stock")}\n${formatTable(byKind, "llrl")}`,
  );
}
