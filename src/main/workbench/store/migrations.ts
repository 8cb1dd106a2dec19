import { STUDY_TABLES } from './study-tables'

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
  ${STUDY_TABLES}`,
  // A row for each short run cost a tenth as much as the run. A row now has a line for each of `runs`, and `position` is the first's index.
  `ALTER TABLE study_runs ADD COLUMN runs INTEGER NOT NULL DEFAULT 1;
  CREATE INDEX study_run_counts ON study_runs (study, runs);`,
]
