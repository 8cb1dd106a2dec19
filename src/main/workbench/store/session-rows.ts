import { deflateSync, inflateSync } from 'node:zlib'
import type { Database } from 'better-sqlite3'
import { decode, encode } from '../../../shared/codec'
import { mapFigures } from '../../../shared/control/figures'
import { inputUnitOf } from '../../../shared/design/design'
import { plantText } from '../../../shared/sessions/differences'
import type { ResultSummary, Session, SessionSummary } from '../../../shared/sessions/session'

type HeadRow = Pick<Session, 'id' | 'name' | 'notes' | 'createdAt' | 'status' | 'seed'> & { starred: number }

export interface SummaryRow extends HeadRow {
  plant: string
  optimizer: string
  summary: string | null
}

interface FullRow extends HeadRow {
  deletedAt: string | null
  appVersion: string
  error: string | null
  design: string
  result: string | null
  history: Buffer
}

const HEAD_COLUMNS = 'id, name, notes, starred, created_at AS createdAt, status, seed'
export const SUMMARY_COLUMNS = `${HEAD_COLUMNS}, plant, optimizer, summary`

export function toSummary({ summary, starred, ...head }: SummaryRow): SessionSummary {
  return { ...head, starred: starred === 1, ...(summary !== null && { summary: decode(summary) as ResultSummary }) }
}

export function readSession(database: Database, id: string): { session: Session; deletedAt: string | null } | undefined {
  const row = database
    .prepare<[string], FullRow>(
      `SELECT ${HEAD_COLUMNS}, deleted_at AS deletedAt, app_version AS appVersion, error, design, result, history
       FROM sessions JOIN session_details USING (id) WHERE id = ?`,
    )
    .get(id)
  if (!row) return undefined
  const { deletedAt, starred, error, design, result, history, ...head } = row
  try {
    const session: Session = {
      ...head,
      starred: starred === 1,
      design: decode(design) as Session['design'],
      history: decode(inflateSync(history).toString()) as Session['history'],
      ...(result !== null && { result: decode(result) as Session['result'] }),
      ...(error !== null && { error }),
    }
    return { session, deletedAt }
  } catch (cause) {
    throw new Error(`session ${id} is damaged and cannot be read`, { cause })
  }
}

/**
 * Inserts the session, or records its outcome; call it within a transaction.
 * The name, notes and star of an existing one stay, since the user may have changed them during the run.
 */
export function writeSession(database: Database, session: Session, owner: string | null): void {
  const { id, name, notes, starred, createdAt, status, seed, appVersion, design, result, history, error } = session
  const summary: ResultSummary | undefined = result && {
    feasible: result.feasible,
    inputUnit: inputUnitOf(design),
    figures: mapFigures((key) => result.figures[key]),
  }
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
