import { inflateSync } from 'node:zlib'
import type { Database } from 'better-sqlite3'
import { decode } from '../../../shared/codec'
import type { Session } from '../../../shared/sessions/session'

export type HeadRow = Pick<Session, 'id' | 'name' | 'notes' | 'createdAt' | 'status' | 'seed'> & { starred: number }

interface FullRow extends HeadRow {
  deletedAt: string | null
  appVersion: string
  error: string | null
  design: string
  result: string | null
  history: Buffer
}

export interface StoredSession {
  session: Session
  deletedAt: string | null
}

export const HEAD_COLUMNS = 'id, name, notes, starred, created_at AS createdAt, status, seed'

/** The caller brings `asJudged`, so that reading a row does not load the evaluator. */
export function readStoredSession(
  database: Database,
  id: string,
  asJudged: (design: Session['design'], result: Session['result']) => Session['design'],
): StoredSession | undefined {
  const row = database
    .prepare<[string], FullRow>(
      `SELECT ${HEAD_COLUMNS}, deleted_at AS deletedAt, app_version AS appVersion, error, design, result, history
       FROM sessions JOIN session_details USING (id) WHERE id = ?`,
    )
    .get(id)
  if (!row) return undefined
  const { deletedAt, starred, error, design, result, history, ...head } = row
  try {
    const stored = result === null ? undefined : (decode(result) as Session['result'])
    const session: Session = {
      ...head,
      starred: starred === 1,
      design: asJudged(decode(design) as Session['design'], stored),
      history: decode(inflateSync(history).toString()) as Session['history'],
      ...(stored && { result: stored }),
      ...(error !== null && { error }),
    }
    return { session, deletedAt }
  } catch (cause) {
    throw new Error(`session ${id} is damaged and cannot be read`, { cause })
  }
}
