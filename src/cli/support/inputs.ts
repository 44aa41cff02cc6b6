import { existsSync } from "node:fs";
import { InputError } from "../../core/errors.js";
import type { PickOptions } from "../../portfolio/options.js";
import type { TradingOptions } from "../../study/backtest/test-period.js";
import { printWarnings } from "./print.js";

/** Options as flags give them: files by their paths. */
export type AsFlags<Options> = Omit<Options, "sectors" | "benchmark"> & { sectors?: string; benchmark?: string };

export async function sectorOptions(
  path: string | undefined,
): Promise<{ sectors: PickOptions["sectors"]; sectorsFile?: string }> {
  if (path === undefined) return { sectors: undefined };
  const { readSectors } = await import("../../prices/lists/lists.js");
  return { sectors: await readSectors(path), sectorsFile: path };
}

/** A benchmark is a file if there is one of that name, and otherwise a ticker. */
export async function benchmarkOptions(
  benchmark: string | undefined,
): Promise<{ benchmark: TradingOptions["benchmark"]; benchmarkFile?: string }> {
  if (benchmark === undefined) return { benchmark };
  if (!existsSync(benchmark)) {
    if (!/\.(csv|tsv|txt|xlsx|gz)$/i.test(benchmark)) return { benchmark };
    throw new InputError(
      `There is no benchmark file ${benchmark}.`,
      "Check the path, or give a ticker of the dataset.",
    );
  }
  const { table, warnings } = await (await import("../../prices/read/read.js")).readPrices(benchmark);
  printWarnings(warnings);
  return { benchmark: table, benchmarkFile: benchmark };
}
