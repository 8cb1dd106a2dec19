import { mkdirSync } from 'node:fs'
import path from 'node:path'
import Database from 'better-sqlite3'
import { messageOf } from '../../../shared/input-error'
import { MIGRATIONS } from './migrations'

export const DATABASE_FILE = 'gainsmith.db'

export function openDatabase(directory: string, migrations: readonly string[] = MIGRATIONS): Database.Database {
  const file = path.join(directory, DATABASE_FILE)
  let database: Database.Database | undefined
  try {
    mkdirSync(directory, { recursive: true })
    database = new Database(file)
    migrate(database, migrations)
    database.pragma('journal_mode = WAL')
    database.pragma('synchronous = FULL')
    return database
  } catch (error) {
    database?.close()
    throw new Error(`The database ${file} cannot be opened: ${messageOf(error)}`, { cause: error })
  }
}

function migrate(database: Database.Database, migrations: readonly string[]): void {
  const version = (): number => Number(database.pragma('user_version', { simple: true }))
  if (version() > migrations.length) throw new Error('a newer version of Gainsmith wrote it')
  if (version() === migrations.length) return
  database
    .transaction(() => {
      // Read again under the lock: another process may have just migrated.
      for (const migration of migrations.slice(version())) database.exec(migration)
      database.pragma(`user_version = ${migrations.length}`)
    })
    .immediate()
}
