import { listPrices, PRICES_OPTIONS, type PricesOptions } from "../operations/prices.js";
import type { Written } from "../operations/support/output.js";
import type { Call, CommandSpec } from "./support/command.js";

export const command: CommandSpec<PricesOptions, Written> = {
  options: PRICES_OPTIONS,
  examples: ["--ticker AAPL --from 2024-01-01", "--dataset europe --out europe.csv"],
  run: async ({ store, options, json, context }: Call<PricesOptions>): Promise<Written> =>
    listPrices(await store(), { out: "-", format: json ? "json" : undefined, ...options }, context),
};
