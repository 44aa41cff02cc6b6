/** "CPLX": marks a SQLite file as coplex's. */
export const APPLICATION_ID = 0x43504c58;

/**
 * Step n takes a database from format n to n + 1, and the format is SQLite's `user_version`. A released step is
 * never edited: a change to the tables, or to the JSON in them, is a new step.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    revision INTEGER NOT NULL,
    import_order INTEGER NOT NULL,
    imported_at TEXT NOT NULL,
    tickers INTEGER NOT NULL,
    days INTEGER NOT NULL,
    first_date TEXT NOT NULL,
    last_date TEXT NOT NULL,
    dates TEXT NOT NULL
  );
  CREATE TABLE series (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    position INTEGER NOT NULL,
    ticker TEXT NOT NULL,
    first_day INTEGER NOT NULL,
    prices BLOB NOT NULL,
    PRIMARY KEY (dataset_id, position)
  );
  CREATE TABLE results (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT UNIQUE,
    kind TEXT NOT NULL,
    dataset_id INTEGER NOT NULL REFERENCES datasets,
    dataset_revision INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    version TEXT NOT NULL,
    finished INTEGER NOT NULL,
    from_date TEXT,
    to_date TEXT,
    seed INTEGER,
    fingerprint TEXT,
    options TEXT NOT NULL,
    document TEXT NOT NULL
  );
  CREATE TABLE portfolios (
    id INTEGER PRIMARY KEY REFERENCES results ON DELETE CASCADE,
    source TEXT NOT NULL,
    as_of TEXT NOT NULL,
    theta REAL,
    k INTEGER NOT NULL,
    objective REAL,
    upper_bound REAL,
    optimal INTEGER,
    interrupted INTEGER NOT NULL,
    mean_correlation REAL,
    max_correlation REAL,
    volatility REAL
  );
  CREATE TABLE holdings (
    portfolio_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    ticker TEXT NOT NULL,
    score REAL,
    weight REAL NOT NULL,
    total_return REAL,
    volatility REAL,
    sector TEXT,
    PRIMARY KEY (portfolio_id, ticker)
  );
  CREATE TABLE cells (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    cell INTEGER NOT NULL,
    theta REAL NOT NULL,
    k INTEGER NOT NULL,
    density REAL NOT NULL,
    objective REAL NOT NULL,
    upper_bound REAL NOT NULL,
    size INTEGER NOT NULL,
    mean_correlation REAL,
    max_correlation REAL,
    volatility REAL,
    overlap REAL,
    PRIMARY KEY (study_id, cell)
  );
  CREATE TABLE cell_holdings (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    cell INTEGER NOT NULL,
    ticker TEXT NOT NULL,
    weight REAL NOT NULL,
    PRIMARY KEY (study_id, cell, ticker)
  );
  CREATE TABLE runs (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    run INTEGER NOT NULL,
    label TEXT NOT NULL,
    portfolio_id INTEGER REFERENCES results ON DELETE SET NULL,
    in_sample INTEGER NOT NULL,
    total_return REAL,
    cagr REAL,
    volatility REAL,
    sharpe REAL,
    sortino REAL,
    max_drawdown REAL,
    calmar REAL,
    var95 REAL,
    cvar95 REAL,
    alpha REAL,
    beta REAL,
    turnover REAL,
    mean_correlation REAL,
    PRIMARY KEY (study_id, run)
  );
  CREATE TABLE equity (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    run INTEGER NOT NULL,
    date TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (study_id, run, date)
  ) WITHOUT ROWID;
  CREATE TABLE rebalances (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    date TEXT NOT NULL,
    theta REAL,
    ticker TEXT NOT NULL,
    weight REAL NOT NULL,
    PRIMARY KEY (study_id, date, ticker)
  );
  CREATE TABLE steps (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    key TEXT NOT NULL,
    result TEXT NOT NULL,
    preview TEXT,
    PRIMARY KEY (study_id, key)
  );
  `,
  // A revision's row outlives its prices, and an undone dataset, so that its number is not used again.
  `
  CREATE TABLE revisions (
    dataset TEXT NOT NULL,
    revision INTEGER NOT NULL,
    previous INTEGER,
    import_order INTEGER NOT NULL,
    imported_at TEXT NOT NULL,
    base INTEGER,
    shape BLOB,
    PRIMARY KEY (dataset, revision)
  );
  CREATE TABLE deltas (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    measure TEXT NOT NULL,
    ticker TEXT NOT NULL,
    delta BLOB NOT NULL,
    PRIMARY KEY (dataset_id, revision, measure, ticker)
  );
  CREATE TABLE traded_values (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    position INTEGER NOT NULL,
    ticker TEXT NOT NULL,
    first_day INTEGER NOT NULL,
    amounts BLOB NOT NULL,
    PRIMARY KEY (dataset_id, position)
  );
  INSERT INTO revisions (dataset, revision, previous, import_order, imported_at)
    SELECT name, revision, nullif(revision - 1, 0), import_order, imported_at FROM datasets;
  `,
  // A list is kept as the file that it came in, so that it is read just as a command would read it.
  `
  CREATE TABLE lists (
    name TEXT PRIMARY KEY,
    option TEXT NOT NULL,
    summary TEXT NOT NULL,
    added_at TEXT NOT NULL,
    content BLOB NOT NULL
  );
  `,
];

/**
 * The step as it would be taken in temporary tables, which leaves the file as it is. Undefined if it does more than
 * create tables and fill them.
 */
export function asTemporary(step: string): string | undefined {
  // Finds "deltas" in "CREATE TABLE deltas (".
  const created = Array.from(step.matchAll(/CREATE TABLE (\w+)/g), ([, table]) => table);
  const starts = created.flatMap((table) => [`CREATE TABLE ${table} `, `INSERT INTO ${table} `]);
  const statements = step.split(";").flatMap((statement) => statement.trim() || []);
  if (!statements.every((statement) => starts.some((start) => statement.startsWith(start)))) return undefined;
  return step.replaceAll("CREATE TABLE", "CREATE TEMP TABLE");
}
