import { deflateSync, inflateSync } from 'node:zlib'
import type { Database } from 'better-sqlite3'
import { decode, encode } from '../../../shared/codec'
import { mapFigures } from '../../../shared/control/figures'
import { InputError } from '../../../shared/input-error'
import { inputUnitOf } from '../../../shared/plants/plant-spec'
import type { ResultSummary, Session, SessionStatus, SessionSummary } from '../../../shared/sessions/session'
import type { RunOwners } from './run-owners'

interface HeadRow {
  id: string
  name: string
  createdAt: string
  status: SessionStatus
  seed: number
  notes: string
}

interface FullRow extends HeadRow {
  appVersion: string
  error: string | null
  design: string
  result: string | null
  history: Buffer
}

const HEAD_COLUMNS = "id, name, created_at AS createdAt, status, seed, '' AS notes"

export class SessionStore {
  constructor(
    private readonly database: Database,
    private readonly owners: RunOwners,
  ) {}

  /** Inserts the session, or records its outcome. */
  save(session: Session): void {
    const { id, name, createdAt, status, seed, appVersion, design, result, history, error } = session
    const summary: ResultSummary | undefined = result && {
      feasible: result.feasible,
      inputUnit: inputUnitOf(design.plant),
      figures: mapFigures((key) => result.figures[key]),
    }
    this.database
      .prepare(
        `INSERT INTO sessions (id, name, created_at, status, seed, app_version, owner, error, summary, design, result, history)
         VALUES (@id, @name, @createdAt, @status, @seed, @appVersion, @owner, @error, @summary, @design, @result, @history)
         ON CONFLICT (id) DO UPDATE SET
           status = @status, owner = @owner, error = @error, summary = @summary, result = @result, history = @history`,
      )
      .run({
        id,
        name,
        createdAt,
        status,
        seed,
        appVersion,
        owner: status === 'running' ? this.owners.claim() : null,
        error: error ?? null,
        summary: summary ? encode(summary) : null,
        design: encode(design),
        result: result ? encode(result) : null,
        history: deflateSync(encode(history)),
      })
  }

  list(): SessionSummary[] {
    return this.database
      .prepare<[], HeadRow & { summary: string | null }>(
        `SELECT ${HEAD_COLUMNS}, summary FROM sessions ORDER BY created_at DESC, rowid DESC`,
      )
      .all()
      .map(({ summary, ...head }) =>
        summary === null ? { ...head, starred: false } : { ...head, starred: false, summary: decode(summary) as ResultSummary },
      )
  }

  get(idOrPrefix: string): Session {
    const rows = this.database
      .prepare<[string, string], FullRow>(
        `SELECT ${HEAD_COLUMNS}, app_version AS appVersion, error, design, result, history
         FROM sessions WHERE id >= ? AND id < ? || '~' LIMIT 2`,
      )
      .all(idOrPrefix, idOrPrefix)
    if (rows.length === 0) throw InputError.at('', `there is no session ${JSON.stringify(idOrPrefix)}`)
    if (rows.length > 1) throw InputError.at('', `several sessions begin with ${JSON.stringify(idOrPrefix)}; give more of the ID`)
    const { error, design, result, history, ...head } = rows[0]
    return {
      ...head,
      starred: false,
      design: decode(design) as Session['design'],
      history: decode(inflateSync(history).toString()) as Session['history'],
      ...(result !== null && { result: decode(result) as Session['result'] }),
      ...(error !== null && { error }),
    }
  }
}
