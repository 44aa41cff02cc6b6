import { dirname } from "node:path";
import { listed } from "../../core/text.js";

import type { Conventions, Settings } from "./options.js";
import { readSource } from "./source-reader.js";
import type { Source } from "./sources.js";
import { newJob, type Outcome } from "./text-file.js";

const KEYS = ["order", "mark"] as const;
const NAMES = {
  ymd: "dates with the year first",
  dmy: "dates with the day first",
  mdy: "dates with the month first",
  ".": "a decimal point",
  ",": "a decimal comma",
};

/**
 * Reads again the files that leave their date order or decimal mark open, where the other files of their folder that
 * have the same columns prove one and none proves another. Changes `outcomes`, and says what it did.
 */
export async function askSiblings(sources: Source[], outcomes: Outcome[][], settings: Settings): Promise<string[]> {
  if (!outcomes.some((members) => members.some(({ open }) => open.length > 0))) return [];
  const familyOf = (at: number, { family }: Outcome): string => `${dirname(sources[at].path)}\n${family}`;
  const proofs = new Map<string, Set<string>>();
  for (const [at, members] of outcomes.entries()) {
    for (const outcome of members) {
      for (const key of KEYS) {
        const [name, value] = [`${key} ${familyOf(at, outcome)}`, outcome.proven[key]];
        if (value) proofs.set(name, (proofs.get(name) ?? new Set<string>()).add(value));
      }
    }
  }
  const agreed = (at: number, outcome: Outcome): Conventions =>
    Object.fromEntries(
      KEYS.flatMap((key) => {
        const values = [...(proofs.get(`${key} ${familyOf(at, outcome)}`) ?? [])];
        return values.length === 1 ? [[key, values[0]]] : [];
      }),
    );

  const job = newJob(settings);
  for (const [at, members] of outcomes.entries()) {
    const again = new Map<string, Outcome[]>();
    for (const [member, outcome] of members.entries()) {
      const siblings = agreed(at, outcome);
      const mark = outcome.read?.report.decimal;
      const changes = outcome.open.some((key) => siblings[key] && siblings[key] !== mark);
      if (!changes || sources[at].piped) continue;
      const family = familyOf(at, outcome);
      const reread = again.get(family) ?? (await readSource(sources[at], { ...job, siblings }));
      again.set(family, reread);
      members[member] = reread[member] ?? outcome;
    }
  }
  return Object.entries(NAMES).flatMap(([value, name]) => {
    const paths = outcomes.flat().filter(({ read, borrowed }) => read && Object.values(borrowed).includes(value));
    const which = listed(
      paths.map(({ path }) => path),
      3,
    );
    return paths.length
      ? [`${which}: read with ${name}, as other files there with the same columns prove for themselves.`]
      : [];
  });
}
