import { existsSync } from "node:fs";
import { namesFile } from "../../core/files.js";
import type { Notice } from "../../core/notices.js";
import { fileOption, ORIGIN, shareOption } from "../../core/option-types.js";
import { inGroup, type OptionsOf, type SettingsOf, settle } from "../../core/options.js";
import { isRecord } from "../../core/plain.js";
import { refuseValue } from "../../core/validate.js";
import { COST_BPS } from "../../portfolio/orders.js";
import type { PriceTable } from "../../prices/table.js";

/** A benchmark is a file if there is one of that name, and otherwise a ticker. */
async function readBenchmark(path: string): Promise<{ value: PriceTable; notices: Notice[] } | undefined> {
  // A folder that holds one stock's files will do too.
  if (!existsSync(path) && !namesFile(path, "benchmark")) return undefined;
  const read = await (await import("../../prices/read/read.js")).readPrices(path);
  return { value: read.table, notices: read.notices };
}

export const TRADING_OPTIONS = inGroup("Trading", {
  costBps: COST_BPS,
  riskFree: shareOption(
    {
      expected: "a yearly rate as a fraction, such as 0.04 for 4%",
      accepts: (x: number): boolean => x > -0.5 && x < 1,
    },
    { help: "the yearly rate against which Sharpe ratios are measured, such as 0.04", placeholder: "rate", default: 0 },
  ),
  benchmark: fileOption<string | PriceTable>({
    help: "what to compare with: a price file with one series, or a ticker of the dataset",
    placeholder: "file|ticker",
    read: readBenchmark,
    check(benchmark: unknown, name: string): void {
      if (typeof benchmark === "string" || (isRecord(benchmark) && Array.isArray(benchmark.tickers))) return;
      refuseValue(`[[${name}]]`, benchmark, "Give a ticker, or a price table with one series.");
    },
  }),
  benchmarkFile: ORIGIN,
});

export type TradingOptions = OptionsOf<typeof TRADING_OPTIONS>;

/** As a result records them: `benchmark` is the benchmark's file, or else its ticker. */
export type TradingSettings = Omit<SettingsOf<typeof TRADING_OPTIONS>, "benchmark" | "benchmarkFile"> & {
  benchmark?: string;
};

export function tradingSettings(options: TradingOptions): TradingSettings {
  const { benchmark, benchmarkFile, ...rates } = settle(TRADING_OPTIONS, options);
  const name = benchmarkFile ?? (typeof benchmark === "string" ? benchmark : benchmark?.tickers[0]);
  return { ...rates, ...(name !== undefined && { benchmark: name }) };
}
