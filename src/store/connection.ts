import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type Sqlite from "better-sqlite3";
import { InputError, messageOf } from "../core/errors.js";
import { APPLICATION_ID, asTemporary, MIGRATIONS } from "./schema.js";

export type Database = Sqlite.Database;

// Required, not imported: Node then has no need to scan the package for its exports, which short commands notice.
const Driver: typeof Sqlite = createRequire(import.meta.url)("better-sqlite3");

/** How long to wait for another process's write. The largest import takes a fraction of this. */
const BUSY_MS = 120_000;

const WRITABLE = "Give --db a file that you may write to.";

/**
 * A SQLite file that is created by the first write, so that a failed or read-only command leaves none behind. It keeps
 * SQLite's rollback journal: the database stays one file that can be copied, and an import is written once, not twice.
 * An older format is migrated as part of the first write that succeeds, so reading it, or being refused, changes nothing.
 */
export class Connection {
  readonly path: string;
  private database: Database | undefined;

  constructor(
    path: string,
    private readonly migrations: readonly string[] = MIGRATIONS,
  ) {
    if (path === "") throw new InputError("The database's name is empty.", "Give --db a file name.", "database");
    this.path = path === ":memory:" ? path : resolve(path);
    if (this.exists()) this.translating(() => this.open());
    else if (!existsSync(dirname(this.path))) {
      throw new InputError(
        `There is no folder ${dirname(this.path)} for the database.`,
        "Create it, or choose another --db.",
        "database",
      );
    }
  }

  /** Runs `work` on one consistent view of the database. */
  read<Result>(work: (database: Database) => Result): Result {
    return this.translating(() => {
      if (this.database?.inTransaction) return work(this.database);
      const database = this.database || this.exists() ? this.open() : new Driver(":memory:");
      try {
        database.exec("BEGIN");
        for (const step of this.stepsLeft(database)) database.exec(asTemporary(step) ?? step);
        return work(database);
      } finally {
        if (database.inTransaction) database.exec("ROLLBACK");
        if (database !== this.database) database.close();
      }
    });
  }

  /** Runs `work` as one transaction: all of it is stored, or none. */
  write<Result>(work: (database: Database) => Result): Result {
    return this.translating(() => this.migrating(this.open(), work));
  }

  /** Throws what a write would if the file is read-only. Its folder must take the journal, too. */
  checkWritable(): void {
    if (this.path === ":memory:") return;
    const file = existsSync(this.path) ? realpathSync(this.path) : undefined;
    for (const path of file ? [file, dirname(file)] : [dirname(this.path)]) {
      try {
        accessSync(path, constants.W_OK);
      } catch {
        const what = path === file ? "it" : "its folder";
        throw new InputError(`Nothing can be stored in ${this.path}: ${what} is read-only.`, WRITABLE, "database");
      }
    }
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private exists(): boolean {
    const stats = existsSync(this.path) ? statSync(this.path) : undefined;
    return stats !== undefined && (stats.size > 0 || stats.isDirectory());
  }

  private open(): Database {
    if (this.database) return this.database;
    const database = new Driver(this.path, { timeout: BUSY_MS });
    try {
      database.pragma("page_size = 16384");
      database.pragma("foreign_keys = ON");
      const steps = database.transaction(() => this.stepsLeft(database))();
      // Reading cannot do without a step that changes what is there.
      if (!steps.every(asTemporary)) this.migrating(database, () => {});
    } catch (error) {
      database.close();
      throw error;
    }
    this.database = database;
    return database;
  }

  /** The migrations that the database lacks. Refuses one that is another program's, or a newer coplex's. */
  private stepsLeft(database: Database): string[] {
    const application = database.pragma("application_id", { simple: true });
    const format = database.pragma("user_version", { simple: true }) as number;
    const empty = application === 0 && format === 0 && !database.prepare("SELECT 1 FROM sqlite_schema").get();
    if (!empty && application !== APPLICATION_ID) throw this.foreign();
    if (format > this.migrations.length) {
      throw new InputError(
        `${this.path} was written by a newer coplex (format ${format}; this one reads up to ${this.migrations.length}).`,
        "Upgrade coplex, or choose another file with --db.",
      );
    }
    return this.migrations.slice(format);
  }

  /** Brings the format up to date and runs `work`, in one transaction. */
  private migrating<Result>(database: Database, work: (database: Database) => Result): Result {
    const both = (): Result => {
      const steps = this.stepsLeft(database);
      if (steps.length > 0) {
        for (const step of steps) database.exec(step);
        database.pragma(`application_id = ${APPLICATION_ID}`);
        database.pragma(`user_version = ${this.migrations.length}`);
      }
      return work(database);
    };
    return database.transaction(both).immediate();
  }

  private foreign(): InputError {
    return new InputError(
      `${this.path} is not a coplex database, and was left as it is.`,
      "Choose another file with --db.",
      "database",
    );
  }

  /** Puts SQLite's errors in the user's terms. */
  private translating<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Driver.SqliteError)) throw error;
      const fault = `${this.path}: ${messageOf(error)}.`;
      const is = (...codes: string[]): boolean => codes.some((code) => error.code.startsWith(`SQLITE_${code}`));
      if (is("NOTADB")) throw this.foreign();
      if (is("CANTOPEN", "READONLY")) throw new InputError(fault, WRITABLE, "database");
      if (is("CORRUPT"))
        throw new InputError(fault, "Restore it from a copy, or choose another file with --db.", "database");
      if (is("BUSY")) throw new Error(`${fault}\nAnother program is holding it: close that, and try again.`);
      if (is("FULL", "IOERR")) throw new Error(`${fault}\nThis write was undone. Free some disk space, and try again.`);
      throw error;
    }
  }
}

export type Row = Record<string, string | number | boolean | null | undefined>;

/** Inserts rows whose keys are the table's columns. Table and column names come from code, never from users. */
export function insertRows(database: Database, table: string, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]);
  const insert = database.prepare(`INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => "?").join()})`);
  for (const row of rows) {
    insert.run(
      columns.map((column) => (typeof row[column] === "boolean" ? Number(row[column]) : (row[column] ?? null))),
    );
  }
}
