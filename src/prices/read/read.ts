import { InputError } from "../../core/errors.js";
import { noticed } from "../../core/notices.js";
import { asFlag, nameOptions } from "../../core/option-names.js";
import type { RunContext } from "../../core/tasks.js";
import { combinePieces } from "./combine.js";
import { readFiles } from "./files.js";
import { finishTable } from "./finish.js";
import { checkReadOptions } from "./options.js";
import { gatherParticulars } from "./particulars.js";
import { toFractions } from "./returns.js";
import type { ReadOptions, ReadResult } from "./types.js";
import { startVolumes, withVolumes } from "./volume-file.js";

/**
 * Reads price files, workbooks and folders into one table; "-" is standard input. The layout of each is found from its
 * content, and what cannot be told is refused with the option that settles it.
 */
export async function readPrices(
  paths: string | readonly string[],
  options: ReadOptions = {},
  context: RunContext = {},
): Promise<ReadResult> {
  const given = [paths].flat();
  if (given.length === 0) throw new InputError("No file was given.", "Name a price file or a folder of them.");
  const settings = await checkReadOptions(options);
  const [volumes, forPrices] =
    settings.volume === undefined ? [undefined, context] : startVolumes(String(settings.volume), settings, context);
  const { pieces, reports, skipped, notices } = await readFiles(given, settings, forPrices);
  if (settings.returns) notices.push(...toFractions(pieces, settings.returnsUnit));
  const particulars = gatherParticulars(pieces);
  // The pieces are let go, to make room for the volumes.
  let { table, returns } = combinePieces(pieces.splice(0));
  if (volumes) {
    const traded = withVolumes(table, await volumes());
    table = traded.table;
    notices.push(...traded.notices);
  }
  const finished = finishTable(table, returns, particulars, settings);
  return {
    table: finished.table,
    files: reports,
    skipped: skipped.map(({ path, reason }) => ({ path, reason: nameOptions(reason, asFlag) })),
    ...noticed(notices, finished.notices),
  };
}
