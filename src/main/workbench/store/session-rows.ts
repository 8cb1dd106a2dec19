import { deflateSync } from 'node:zlib'
import type { Database } from 'better-sqlite3'
import { decode, encode } from '../../../shared/codec'
import type { Level } from '../../../shared/design/verdict'
import { plantText } from '../../../shared/sessions/differences'
import { withPlantAsJudged } from '../../../shared/sessions/released-plants'
import type { ResultSummary, Session, SessionSummary } from '../../../shared/sessions/session'
import { summaryOf } from '../../../shared/sessions/summary'
import { HEAD_COLUMNS, readStoredSession, type HeadRow, type StoredSession } from './stored-session'

export interface SummaryRow extends HeadRow {
  plant: string
  optimizer: string
  summary: string | null
  level: Level | null
  gains: string | null
}

/** The summaries of release 0.1 have no level or gains. Those follow from the result, which had no target and no remarks. */
const fromResult = (expression: string): string =>
  `(SELECT ${expression} FROM session_details AS details WHERE details.id = sessions.id AND json_valid(result))`

export const LEVEL = `coalesce(summary ->> 'level', CASE summary ->> 'feasible' WHEN 0 THEN 'fail' WHEN 1 THEN coalesce(${fromResult(
  `CASE WHEN json_array_length(result, '$.limits') = 0 THEN 'unchecked' WHEN json_array_length(result, '$.notices') = 0 THEN 'pass' END`,
)}, 'doubt') END)`
const GAINS = `coalesce(summary -> 'gains', ${fromResult("result -> 'controller'")})`
export const SUMMARY_COLUMNS = `${HEAD_COLUMNS}, plant, optimizer, summary, ${LEVEL} AS level, ${GAINS} AS gains`

export function toSummary({ summary, level, gains, starred, ...head }: SummaryRow): SessionSummary {
  const whole = summary !== null && ({ ...(decode(summary) as object), level, gains: decode(gains ?? '{}') } as ResultSummary)
  return { ...head, starred: starred === 1, ...(whole && { summary: whole }) }
}

export function readSession(database: Database, id: string): StoredSession | undefined {
  return readStoredSession(database, id, withPlantAsJudged)
}

/**
 * Inserts the session, or records its outcome; call it within a transaction.
 * The name, notes and star of an existing one stay, since the user may have changed them during the run.
 */
export function writeSession(database: Database, session: Session, owner: string | null): void {
  const { id, name, notes, starred, createdAt, status, seed, appVersion, design, result, history, error } = session
  const summary = summaryOf(session)
  database
    .prepare(
      `INSERT INTO sessions (id, name, notes, starred, created_at, status, owner, seed, plant, optimizer, summary)
       VALUES (@id, @name, @notes, @starred, @createdAt, @status, @owner, @seed, @plant, @optimizer, @summary)
       ON CONFLICT (id) DO UPDATE SET status = @status, owner = @owner, summary = @summary`,
    )
    .run({
      id,
      name,
      notes,
      starred: Number(starred),
      createdAt,
      status,
      owner,
      seed,
      plant: plantText(design.plant),
      optimizer: status === 'manual' ? 'by hand' : design.optimizer.name,
      summary: summary ? encode(summary) : null,
    })
  database
    .prepare(
      `INSERT INTO session_details (id, app_version, error, design, result, history)
       VALUES (@id, @appVersion, @error, @design, @result, @history)
       ON CONFLICT (id) DO UPDATE SET error = @error, result = @result, history = @history`,
    )
    .run({
      id,
      appVersion,
      error: error ?? null,
      design: encode(design),
      result: result ? encode(result) : null,
      history: deflateSync(encode(history)),
    })
}
