import { InputError } from "../core/errors.js";
import { SAMPLE_PREFIX } from "../market/sample.js";
import type { Database } from "./connection.js";
import type { DatasetSummary, Listing, Reference } from "./types.js";

/** The one imported last comes first. */
export function listDatasets(database: Database): DatasetSummary[] {
  return database
    .prepare<[], DatasetSummary>(
      `SELECT name, tickers, days, first_date AS firstDate, last_date AS lastDate, imported_at AS importedAt, revision,
         EXISTS (SELECT 1 FROM traded_values WHERE dataset_id = id) AS tradedValue
       FROM datasets ORDER BY import_order DESC, id`,
    )
    .all()
    .map((row) => ({ ...row, tradedValue: Boolean(row.tradedValue), revisions: keptRevisions(database, row.name) }));
}

/** The revisions of a dataset that can be read, in ascending order. */
export function keptRevisions(database: Database, name: string): number[] {
  return database
    .prepare<[string], number>(
      `SELECT r.revision FROM revisions r JOIN datasets d ON d.name = r.dataset
       WHERE d.name = ? AND (r.base IS NOT NULL OR r.revision = d.revision) ORDER BY 1`,
    )
    .pluck()
    .all(name);
}

export function listResults(database: Database): Listing[] {
  const rows = database
    .prepare<[string], Listing>(
      `SELECT r.id, r.name, r.kind, d.name AS dataset, r.dataset_revision AS revision,
         r.created_at AS createdAt, r.version, r.finished,
         r.from_date AS "from", r.to_date AS "to", p.theta, p.k, p.objective, p.interrupted,
         (SELECT nullif(count(*), 0) FROM holdings WHERE portfolio_id = r.id) AS holdings,
         (SELECT nullif(count(*), 0) FROM cells WHERE study_id = r.id) AS cells,
         (SELECT total_return FROM runs WHERE study_id = r.id AND run = 0 AND r.kind <> 'sweep') AS totalReturn,
         (SELECT max(in_sample) FROM runs WHERE study_id = r.id) AS inSample,
         NOT EXISTS (SELECT 1 FROM series WHERE dataset_id = d.id AND ticker NOT GLOB ?) AS synthetic
       FROM results r JOIN datasets d ON d.id = r.dataset_id LEFT JOIN portfolios p ON p.id = r.id
       ORDER BY r.id`,
    )
    .all(`${SAMPLE_PREFIX}*`);
  return rows.map((row) => ({
    ...row,
    finished: Boolean(row.finished),
    interrupted: Boolean(row.interrupted),
    inSample: Boolean(row.inSample),
    synthetic: Boolean(row.synthetic),
  }));
}

const isId = (reference: Reference): boolean => /^\s*\d+\s*$/.test(String(reference));

function lookUp(database: Database, reference: Reference): number | undefined {
  const column = isId(reference) ? "id" : "name";
  return database.prepare<[Reference], number>(`SELECT id FROM results WHERE ${column} = ?`).pluck().get(reference);
}

export function resolveId(database: Database, reference: Reference): number {
  const id = lookUp(database, reference);
  if (id !== undefined) return id;
  throw new InputError(
    `Nothing is stored with the ${isId(reference) ? `id ${reference}` : `name "${reference}"`}.`,
    "Run coplex list to see what is, or name another database with --db.",
    "not-found",
  );
}

/** Refuses a name that is taken, or that could be mistaken for an id. */
export function checkName(database: Database, name: string | undefined): void {
  if (name === undefined) return;
  if (name.trim() === "" || isId(name)) {
    throw new InputError(
      `"${name}" cannot be a name: ${isId(name) ? "it would be read as an id" : "it is empty"}.`,
      "Choose one with a letter in it.",
      "invalid-option",
    );
  }
  const id = lookUp(database, name);
  if (id !== undefined)
    throw new InputError(
      `The name "${name}" is taken by id ${id}.`,
      `Choose another, or run coplex delete ${id}.`,
      "name-taken",
    );
}

/** Such as "portfolio-7", unless someone has taken that. */
export function defaultName(database: Database, kind: string, id: number): string {
  let name = `${kind}-${id}`;
  for (let copy = 2; lookUp(database, name) !== undefined; copy++) name = `${kind}-${id}-${copy}`;
  return name;
}

/** The ids of the backtests that a portfolio took part in. */
export function backtestIds(database: Database, portfolioId: number): number[] {
  return database
    .prepare<[number], number>("SELECT DISTINCT study_id FROM runs WHERE portfolio_id = ? ORDER BY 1")
    .pluck()
    .all(portfolioId);
}
