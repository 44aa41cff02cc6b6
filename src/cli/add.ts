import { ADD_OPTIONS, type AddOptions, addHoldings } from "../operations/add.js";
import type { Stored } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { paragraphs } from "./support/print.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<AddOptions, Stored> = {
  arguments: {
    "<name>": "a name to store the holdings under",
    "<file>": "a broker's or fund's export, or a line for each holding with its ticker and weight, shares or value",
  },
  options: ADD_OPTIONS,
  examples: ["mine Portfolio_Positions.csv --skip-unpriced", "mine holdings.csv --as-of 2023-12-29"],
  long: true,
  run: async ({ store, options, args: [name, file], context }: Call<AddOptions>): Promise<Stored> =>
    addHoldings(await store(), name, file, options, context),
  show: (portfolio: Stored): string => paragraphs(formatStored(portfolio), formatReading(portfolio)),
};

/** The notices that say how the file was understood, which the analyst should check at once. */
const OF_READING = [
  ...["positions-read", "weights-assumed", "positions-dated", "cash-read"],
  ...["rows-joined", "tickers-respelled", "passed-over"],
];

function formatReading({ notices }: Stored): string | false {
  const told = notices.filter(({ code, severity }) => severity === "info" && OF_READING.includes(code));
  return told.length > 0 && ["How the file was read", ...told.map(({ text }) => `- ${text}`)].join("\n");
}
