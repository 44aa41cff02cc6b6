import { showStored } from "../operations/show.js";
import { commandFor } from "../report/reproduce.js";
import type { Stored, Unfinished } from "../store/types.js";
import type { Call, CommandSpec } from "./support/command.js";
import { paragraphs } from "./support/print.js";
import { formatStored } from "./views/stored.js";

export const command: CommandSpec<object, Stored | Unfinished> = {
  arguments: { "<id>": "the id or name of a portfolio or study" },
  examples: ["growth", "3 --json"],
  run: async ({ store, args: [reference] }: Call<object>): Promise<Stored | Unfinished> =>
    showStored(await store(), reference),
  show: (item: Stored | Unfinished): string =>
    paragraphs(
      formatStored(item),
      !item.unfinished &&
        `Made on ${item.createdAt.slice(0, 10)} by coplex ${item.version}. To make it again:\n${commandFor(item)}`,
    ),
};
