import { reproducingCommand, showStored } from "../operations/show.js";
import type { Stored, Unfinished } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { paragraphs } from "./support/print.js";
import { formatStored } from "./views/stored.js";

type Shown = (Stored | Unfinished) & { again?: string };

export const command: CommandSpec<object, Shown> = {
  arguments: { "<id>": "the id or name of a portfolio or study" },
  examples: ["growth", "3 --json"],
  async run({ store, args: [reference], json }: Call<object>): Promise<Shown> {
    const item = showStored(await store(), reference);
    return json || item.unfinished ? item : { ...item, again: reproducingCommand(await store(), item) };
  },
  show: (item: Shown): string =>
    paragraphs(
      formatStored(item),
      item.again &&
        `Made on ${item.createdAt.slice(0, 10)} by coplex ${item.version}. To make it again:\n${item.again}`,
    ),
};
