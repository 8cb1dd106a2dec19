export const STUDY_TABLES = `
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
  ) STRICT;`
