import type { Database } from 'better-sqlite3'
import { decode, encode } from '../../../shared/codec'
import { InputError } from '../../../shared/input-error'
import { plannedRuns, type RunRecord, type Study, type StudyHead, type StudyListing } from '../../../shared/study/study'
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
  constructor(
    private readonly database: Database,
    private readonly owners: RunOwners,
  ) {}

  /** Inserts the study or brings it up to date, and adds `runs`: all or nothing. */
  save(study: Omit<Study, 'runs'>, runs: readonly RunRecord[]): void {
    const { database } = this
    const { id, name, createdAt, status, appVersion, seconds, error = null, cecData = null } = study
    const state = { id, status, seconds, error, owner: status === 'running' ? this.owners.claim() : null }
    const write = database.transaction(() => {
      const { changes } = database
        .prepare('UPDATE studies SET status = @status, owner = @owner, error = @error, seconds = @seconds WHERE id = @id')
        .run(state)
      if (changes === 0) {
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
      const insert = database.prepare('INSERT INTO study_runs (study, position, record) VALUES (?, ?, ?)')
      // Only `value` can be infinite. Plain JSON is faster than `encode`, and this thread competes with the study's.
      for (const run of runs) insert.run(id, run.index, Number.isFinite(run.value) ? JSON.stringify(run) : encode(run))
    })
    write.immediate()
  }

  list(): StudyListing[] {
    this.owners.markInterrupted('studies')
    return this.database
      .prepare<[], StudyListing>(
        `SELECT ${HEAD_COLUMNS}, planned_runs AS plannedRuns, (SELECT count(*) FROM study_runs WHERE study = studies.id) AS finishedRuns
         FROM studies ORDER BY created_at DESC, rowid DESC`,
      )
      .all()
  }

  get(idOrPrefix: string): Study {
    const { error, cecData, spec, plan, ...head } = this.find(idOrPrefix)
    const records = this.database
      .prepare<[string], string>('SELECT record FROM study_runs WHERE study = ? ORDER BY position')
      .pluck()
    return {
      ...head,
      spec: decode(spec) as Study['spec'],
      plan: decode(plan) as Study['plan'],
      runs: Array.from(records.iterate(head.id), (record) => decode(record) as RunRecord),
      ...(cecData !== null && { cecData }),
      ...(error !== null && { error }),
    }
  }

  idOf(prefix: string): string {
    return this.find(prefix).id
  }

  delete(idOrPrefix: string): { id: string; name: string } {
    const { id, name, status } = this.find(idOrPrefix)
    if (status === 'running') throw InputError.at('', 'the study is running; stop it first')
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
