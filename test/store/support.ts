import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import Database from 'better-sqlite3'
import { newSession } from '../../src/main/workbench/handlers/new-session'
import { Workbench } from '../../src/main/workbench/workbench'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import type { Session } from '../../src/shared/sessions/session'
import { SessionFileWriter } from '../../src/shared/sessions/session-file'
import { ROOT } from '../support/cli'

export const QUICK = { plant: 'maglev', optimizer: { name: 'de', budget: 200 } }
/** Runs until it is stopped. */
export const ENDLESS = { name: 'Endless', plant: 'maglev', optimizer: { name: 'de', budget: 1e9 } }
export const HOSTILE = `<img src=x onerror="document.title='run'"> '); DROP TABLE sessions;-- %_ {a|b} \u001B[31m ../é😀`

export const databaseIn = (directory: string) => path.join(directory, 'gainsmith.db')

function builtChunk(stem: string) {
  const chunks = path.join(ROOT, 'out', 'main', 'chunks')
  return path.join(
    chunks,
    readdirSync(chunks).find((name) => name.startsWith(`${stem}-`))!,
  )
}

export const builtWorker = () => builtChunk('worker')

/** A workbench in this process; close it with `await using`. */
export function openWorkbench(directory: string, workerFile = builtWorker()) {
  const workbench = new Workbench({ directory, workerFile, storeFile: builtChunk('store-thread') })
  return Object.assign(workbench, { [Symbol.asyncDispose]: () => workbench.close() })
}

export async function runJob(workbench: Workbench, design: unknown, job: string = crypto.randomUUID()) {
  const finished = new Promise<{ session: Session; saveError?: string }>((resolve) =>
    workbench.subscribe((event) => event.type === 'tuning.finished' && event.payload.job === job && resolve(event.payload)),
  )
  await workbench.call('tuning.start', { job, design })
  return finished
}

/** A finished session, made without a workbench. */
export function tunedSession(input: object = QUICK, labels: Partial<Session> = {}): Session {
  const design = tunableDesign(parseDesign(input))
  return { ...newSession(design), ...tune(design), status: 'done', ...labels }
}

export function writeSessionFile(sessions: Session[]) {
  const writer = new SessionFileWriter()
  writer.add(sessions)
  return writer.bytes()
}

/** Reaches the file past the product. */
export function withSql<Result>(file: string, work: (database: Database.Database) => Result) {
  const database = new Database(file)
  try {
    return work(database)
  } finally {
    database.close()
  }
}

/** SQLite only reads a file whose header asks for a later writer. Unlike permissions, this binds root too. */
export function makeReadOnly(file: string) {
  writeFileSync(file, readFileSync(file).fill(3, 18, 19))
}
