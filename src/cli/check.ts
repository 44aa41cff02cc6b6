import type { Command } from "commander";
import { counted, grouped } from "../core/text.js";
import { checkChoice } from "../core/validate.js";
import { syntheticWarnings } from "../market/sample.js";
import { FINDING_KINDS, type Finding, findProblems } from "../prices/quality/findings.js";
import { formatTable, paragraphs, printResult } from "./support/print.js";
import { addScopeFlags, type ScopeFlags, tickersInScope } from "./support/scope.js";
import { addExamples, onRunWithStore } from "./support/session.js";

export function define(command: Command): void {
  addScopeFlags(command);
  command.option("--kind <kind>", `only one kind: ${FINDING_KINDS.join(", ")}`);
  addExamples(command, "", "--kind bad-tick --from 2024-01-01", "--ticker AAPL,MSFT");

  onRunWithStore<ScopeFlags & { kind?: string }>(command, (store, flags) => {
    checkChoice("--kind", flags.kind, FINDING_KINDS);
    const dataset = store.loadDataset(flags.dataset);
    const tickers = tickersInScope(dataset, flags);
    // The whole dataset is searched, as a chosen stock's near-duplicate may be any other.
    const findings = findProblems(dataset.table, { from: flags.from, to: flags.to }).filter(
      ({ ticker, kind }) => tickers.has(ticker) && kind === (flags.kind ?? kind),
    );
    const result = {
      dataset: dataset.name,
      tickers: tickers.size,
      findings,
      warnings: syntheticWarnings(dataset.table),
    };
    printResult(result, flags, () => formatFindings(findings, tickers.size));
  });
}

/** The summary comes last, where a long list leaves it on the screen. */
function formatFindings(findings: Finding[], stocks: number): string {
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
