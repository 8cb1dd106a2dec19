import { existsSync, renameSync, rmSync, statSync } from 'node:fs'
import Database from 'better-sqlite3'
import { DamageError, isBusy } from './faults'
import { MIGRATIONS } from './migrations'

export const DATABASE_FILE = 'gainsmith.db'
/** While it is opened, which may have to wait for another process's migration. */
const BUSY_TIMEOUT_MS = 10_000
/** Checking a larger file whole would slow every start; it is checked once a read has met damage. */
const CHECKED_BYTES = 16_000_000

export interface OpenOptions {
  migrations?: readonly string[]
  /** Checks the whole file, however large. */
  thorough?: boolean
}

/** Opens, checks and migrates. If it throws, an existing file is as it was. */
export function openDatabase(file: string, { migrations = MIGRATIONS, thorough = false }: OpenOptions = {}): Database.Database {
  const database = new Database(file, { timeout: BUSY_TIMEOUT_MS })
  try {
    database.transaction(() => check(database, migrations, thorough || statSync(file).size <= CHECKED_BYTES))()
    // Not WAL, which has to write even to read: this way a full or read-only disk still shows every session.
    database.pragma('journal_mode = TRUNCATE')
    database.pragma('synchronous = FULL')
    // On macOS an ordinary sync leaves the data in the drive's cache.
    database.pragma('fullfsync = ON')
    // In kB. The system caches the file too, and a study's runs would fill the default 16 MB with pages that nobody reads.
    database.pragma('cache_size = -2000')
    if (versionOf(database) < migrations.length) migrate(database, migrations)
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

/** Whether some connection keeps even readers out. */
export function isLocked(file: string): boolean {
  let probe: Database.Database | undefined
  try {
    probe = new Database(file, { readonly: true, fileMustExist: true, timeout: 0 })
    probe.pragma('schema_version')
    return false
  } catch (error) {
    return isBusy(error)
  } finally {
    probe?.close()
  }
}

/** An older database, brought up to date in memory, for reading when its disk takes no write. */
export function migratedCopy(file: string, migrations: readonly string[]): Database.Database {
  const source = new Database(file, { readonly: true, fileMustExist: true, timeout: BUSY_TIMEOUT_MS })
  try {
    // Bytes 18 and 19 of the header say which writers may touch it.
    const copy = new Database(source.serialize().fill(1, 18, 20))
    for (const migration of migrations.slice(versionOf(copy))) copy.exec(migration)
    return copy
  } finally {
    source.close()
  }
}

export function emptyDatabase(migrations: readonly string[] = MIGRATIONS): Database.Database {
  const database = new Database(':memory:')
  for (const migration of migrations) database.exec(migration)
  return database
}

/** A free name beside the database, such as gainsmith-damaged-20260131T120000Z.db. */
export function siblingName(file: string, label: string): string {
  const stem = `${file.replace(/\.db$/, '')}-${label}-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`
  let name = `${stem}.db`
  for (let count = 2; existsSync(name); count++) name = `${stem}-${count}.db`
  return name
}

export function versionOf(database: Database.Database): number {
  return Number(database.pragma('user_version', { simple: true }))
}

function refuseNewer(version: number, known: number): void {
  if (version <= known) return
  throw new Error(
    `a newer version of Gainsmith wrote it (format ${version}; this one reads up to ${known}). It is untouched; update Gainsmith to open it`,
  )
}

function columnsOf(database: Database.Database): string[] {
  return database
    .prepare<[], string>(
      "SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'",
    )
    .pluck()
    .all()
}

function check(database: Database.Database, migrations: readonly string[], whole: boolean): void {
  const version = versionOf(database)
  refuseNewer(version, migrations.length)
  const present = columnsOf(database)
  if (version <= 0) {
    if (version < 0 || present.length > 0) throw new DamageError('it is not a Gainsmith database')
    return
  }
  const model = emptyDatabase(migrations.slice(0, version))
  const missing = columnsOf(model).find((column) => !present.includes(column))
  model.close()
  if (missing) throw new DamageError(`the column ${missing} is missing`)
  if (whole && database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw new DamageError('it fails its integrity check')
}

function migrate(database: Database.Database, migrations: readonly string[]): void {
  let backup: string | undefined
  try {
    database
      .transaction(() => {
        // Read again under the lock: another process may have just migrated.
        const version = versionOf(database)
        refuseNewer(version, migrations.length)
        if (version === migrations.length) return
        if (version > 0) backup = backUp(database.name, version)
        for (const migration of migrations.slice(version)) database.exec(migration)
        database.pragma(`user_version = ${migrations.length}`)
      })
      .immediate()
  } catch (error) {
    // The database is unchanged, and a copy for every failed start would fill the disk.
    if (backup) rmSync(backup, { force: true })
    throw error
  }
}

/** Through a second connection, since the first holds the write lock so that nothing changes in between. */
function backUp(file: string, version: number): string {
  const backup = siblingName(file, `backup-v${version}`)
  const partial = `${file}.partial-backup`
  const reader = new Database(file, { readonly: true, timeout: BUSY_TIMEOUT_MS })
  try {
    rmSync(partial, { force: true })
    reader.prepare('VACUUM INTO ?').run(partial)
    renameSync(partial, backup)
    return backup
  } finally {
    reader.close()
    rmSync(partial, { force: true })
  }
}
