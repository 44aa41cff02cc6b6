import { dirname } from "node:path";
import { type Notice, notice } from "../../core/notices.js";
import { listed } from "../../core/text.js";
import type { Conventions, Settings } from "./options.js";
import { readSource } from "./source-reader.js";
import type { Source } from "./sources.js";
import { newJob, type ReadAttempt } from "./text-file.js";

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
 * have the same columns prove one and none proves another. Changes `attempts`, and says what it did.
 */
export async function askSiblings(sources: Source[], attempts: ReadAttempt[][], settings: Settings): Promise<Notice[]> {
  if (!attempts.some((members) => members.some(({ open }) => open.length > 0))) return [];
  const familyOf = (at: number, { family }: ReadAttempt): string => `${dirname(sources[at].path)}\n${family}`;
  const proofs = new Map<string, Set<string>>();
  for (const [at, members] of attempts.entries()) {
    for (const attempt of members) {
      for (const key of KEYS) {
        const [name, value] = [`${key} ${familyOf(at, attempt)}`, attempt.proven[key]];
        if (value) proofs.set(name, (proofs.get(name) ?? new Set<string>()).add(value));
      }
    }
  }
  const agreed = (at: number, attempt: ReadAttempt): Conventions =>
    Object.fromEntries(
      KEYS.flatMap((key) => {
        const values = [...(proofs.get(`${key} ${familyOf(at, attempt)}`) ?? [])];
        return values.length === 1 ? [[key, values[0]]] : [];
      }),
    );

  const job = newJob(settings);
  for (const [at, members] of attempts.entries()) {
    const again = new Map<string, ReadAttempt[]>();
    for (const [member, attempt] of members.entries()) {
      const siblings = agreed(at, attempt);
      const mark = attempt.read?.report.decimal;
      const changes = attempt.open.some((key) => siblings[key] && siblings[key] !== mark);
      if (!changes || sources[at].piped) continue;
      const family = familyOf(at, attempt);
      const reread = again.get(family) ?? (await readSource(sources[at], { ...job, siblings }));
      again.set(family, reread);
      members[member] = reread[member] ?? attempt;
    }
  }
  return Object.entries(NAMES).flatMap(([value, name]) => {
    const paths = attempts.flat().filter(({ read, borrowed }) => read && Object.values(borrowed).includes(value));
    const which = listed(
      paths.map(({ path }) => path),
      3,
    );
    const text = `${which}: read with ${name}, as other files there with the same columns prove for themselves.`;
    return paths.length ? [notice("read-like-other-files", text, { severity: "info" })] : [];
  });
}
