import { STUDY_TABLES } from './study-tables'

/** Entry i takes the schema from version i to i + 1. A released entry never changes. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE sessions (
    id          TEXT PRIMARY KEY,
    name        TEXT NOT NULL,
    created_at  TEXT NOT NULL,
    status      TEXT NOT NULL,
    seed        INTEGER NOT NULL,
    app_version TEXT NOT NULL,
    owner       TEXT,
    error       TEXT,
    summary     TEXT,
    design      TEXT NOT NULL,
    result      TEXT,
    history     BLOB
  ) STRICT;
  ${STUDY_TABLES}`,
]
