/** Entry i takes the schema from version i to i + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [
  // A list reads `sessions` alone, so the bulk of each session is kept out of it.
  `CREATE TABLE sessions (
    id          TEXT PRIMARY KEY,
    name        TEXT NOT NULL,
    notes       TEXT NOT NULL,
    starred     INTEGER NOT NULL,
    created_at  TEXT NOT NULL,
    deleted_at  TEXT,
    status      TEXT NOT NULL,
    owner       TEXT,
    seed        INTEGER NOT NULL,
    plant       TEXT NOT NULL,
    optimizer   TEXT NOT NULL,
    summary     TEXT
  ) STRICT;
  CREATE INDEX sessions_by_creation ON sessions (created_at);
  CREATE INDEX running_sessions ON sessions (owner) WHERE status = 'running';
  CREATE TABLE session_details (
    id          TEXT PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
    app_version TEXT NOT NULL,
    error       TEXT,
    design      TEXT NOT NULL,
    result      TEXT,
    history     BLOB NOT NULL
  ) STRICT;
  CREATE TABLE drafts (
    name        TEXT PRIMARY KEY,
    content     TEXT NOT NULL
  ) STRICT;
  CREATE TABLE studies (
    id           TEXT PRIMARY KEY,
    name         TEXT NOT NULL,
    created_at   TEXT NOT NULL,
    status       TEXT NOT NULL,
    app_version  TEXT NOT NULL,
    owner        TEXT,
    error        TEXT,
    seconds      REAL NOT NULL,
    planned_runs INTEGER NOT NULL,
    cec_data     TEXT,
    spec         TEXT NOT NULL,
    plan         TEXT NOT NULL
  ) STRICT;
  CREATE TABLE study_runs (
    study    TEXT NOT NULL REFERENCES studies (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    record   TEXT NOT NULL,
    PRIMARY KEY (study, position)
  ) STRICT;`,
  // A row holds `runs` runs, a line each, from the index `position` on: a row for each would slow short runs by a tenth.
  `ALTER TABLE study_runs ADD COLUMN runs INTEGER NOT NULL DEFAULT 1;
  CREATE INDEX study_run_counts ON study_runs (study, runs);`,
]
