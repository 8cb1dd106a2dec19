import type { Database } from 'better-sqlite3'
import { decode, encode } from '../../../shared/codec'
import { InputError } from '../../../shared/input-error'
import { plannedRuns, type Study, type StudyHead, type StudyListing } from '../../../shared/study/study'
import type { RunBatch } from './run-batch'
import type { RunOwners } from './run-owners'

interface StudyRow extends StudyHead {
  appVersion: string
  error: string | null
  seconds: number
  cecData: string | null
  spec: string
  plan: string
}

const HEAD_COLUMNS = 'id, name, created_at AS createdAt, status'

export class StudyStore {
  /** Those that this process has saved. If one is missing, it was deleted while it ran. */
  private readonly saved = new Set<string>()

  constructor(
    private readonly database: Database,
    private readonly owners: RunOwners,
  ) {}

  /** Inserts the study or brings it up to date, and adds the runs: all or nothing. A deleted one stays deleted. */
  save(study: Omit<Study, 'runs'>, batches: readonly RunBatch[]): void {
    const { database } = this
    const { id, name, createdAt, status, appVersion, seconds, error = null, cecData = null } = study
    const state = { id, status, seconds, error, owner: status === 'running' ? this.owners.claim() : null }
    const write = database.transaction(() => {
      const { changes } = database
        .prepare('UPDATE studies SET status = @status, owner = @owner, error = @error, seconds = @seconds WHERE id = @id')
        .run(state)
      if (changes === 0) {
        if (this.saved.has(id)) return
        database
          .prepare(
            `INSERT INTO studies (id, name, created_at, status, app_version, owner, error, seconds, planned_runs, cec_data, spec, plan)
             VALUES (@id, @name, @createdAt, @status, @appVersion, @owner, @error, @seconds, @planned, @cecData, @spec, @plan)`,
          )
          .run({
            ...state,
            name,
            createdAt,
            appVersion,
            cecData,
            planned: plannedRuns(study),
            spec: encode(study.spec),
            plan: encode(study.plan),
          })
      }
      const insert = database.prepare('INSERT INTO study_runs (study, position, runs, record) VALUES (?, ?, ?, CAST(? AS TEXT))')
      for (const { position, count, records } of batches) insert.run(id, position, count, records)
    })
    write.immediate()
    this.saved.add(id)
  }

  /** For a study of this process. */
  isDeleted(id: string): boolean {
    return this.saved.has(id) && !this.database.prepare('SELECT 1 FROM studies WHERE id = ?').get(id)
  }

  list(): StudyListing[] {
    this.owners.markInterrupted('studies')
    return this.database
      .prepare<[], StudyListing>(
        `SELECT ${HEAD_COLUMNS}, planned_runs AS plannedRuns, (SELECT coalesce(sum(runs), 0) FROM study_runs WHERE study = studies.id) AS finishedRuns
         FROM studies ORDER BY created_at DESC, rowid DESC`,
      )
      .all()
  }

  get(idOrPrefix: string): Omit<Study, 'runs'> {
    const { error, cecData, spec, plan, ...head } = this.find(idOrPrefix)
    return {
      ...head,
      spec: decode(spec) as Study['spec'],
      plan: decode(plan) as Study['plan'],
      ...(cecData !== null && { cecData }),
      ...(error !== null && { error }),
    }
  }

  /** The batches whose first run has an index from `from` to below `to`. */
  runs(id: string, from: number, to: number): Pick<RunBatch, 'records'> {
    const lines = this.database
      .prepare<[string, number, number], string>(
        'SELECT record FROM study_runs WHERE study = ? AND position >= ? AND position < ? ORDER BY position',
      )
      .pluck()
      .all(id, from, to)
    return { records: Buffer.from(lines.join('\n')) }
  }

  delete(idOrPrefix: string): { id: string; name: string } {
    const { id, name } = this.find(idOrPrefix)
    this.database.prepare('DELETE FROM studies WHERE id = ?').run(id)
    return { id, name }
  }

  private find(idOrPrefix: string): StudyRow {
    this.owners.markInterrupted('studies')
    const rows = this.database
      .prepare<[string, string], StudyRow>(
        `SELECT ${HEAD_COLUMNS}, app_version AS appVersion, error, seconds, cec_data AS cecData, spec, plan
         FROM studies WHERE id >= ? AND id < ? || '~' LIMIT 2`,
      )
      .all(idOrPrefix, idOrPrefix)
    if (rows.length === 0) throw InputError.at('', `there is no study ${JSON.stringify(idOrPrefix)}`)
    if (rows.length > 1) throw InputError.at('', `several studies begin with ${JSON.stringify(idOrPrefix)}; give more of the ID`)
    return rows[0]
  }
}
