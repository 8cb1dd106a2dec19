import { existsSync, mkdirSync, rm, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import type { Database } from 'better-sqlite3'
import type { StorageNotice } from '../../../shared/api/sessions'
import { messageOf } from '../../../shared/input-error'
import { DATABASE_FILE, emptyDatabase, isLocked, migratedCopy, openDatabase } from './database'
import { causeOf, isBusy, isDamage, isWriteRefused } from './faults'
import { MIGRATIONS } from './migrations'
import { salvage, setAside } from './recovery'

/** The user's database, whatever state it is in. Opening never throws, because tuning must work without it. */
export class Storage {
  /** If the file cannot be used, a stand-in that refuses every write: a copy if it can be read, else an empty one. */
  readonly database: Database
  /** What the user must be told about the opening. */
  readonly notices: StorageNotice[] = []
  private readonly file: string
  /** While this file exists, a start checks the whole database. */
  private readonly damageMark: string
  private refusal?: string
  private isCopy = false
  private wasLockedOut = false
  private seenVersion: unknown

  constructor(directory: string, migrations: readonly string[] = MIGRATIONS) {
    this.file = path.join(directory, DATABASE_FILE)
    this.damageMark = `${this.file}.check`
    try {
      mkdirSync(directory, { recursive: true })
      this.database = this.openOrReplace(migrations)
    } catch (error) {
      this.refusal = `the database ${this.file} cannot be used: ${causeOf(error)}`
      this.wasLockedOut = isBusy(error)
      this.notices.push({ kind: 'unavailable', message: `Nothing can be saved, because ${this.refusal}.` })
      this.database = (isWriteRefused(error) ? this.copy(migrations) : undefined) ?? emptyDatabase()
      this.database.pragma('query_only = ON')
    }
  }

  /** The database itself; throws the reason if there is only an empty stand-in. */
  require(): Database {
    if (this.refusal && !this.isCopy) throw new Error(this.refusal)
    return this.database
  }

  /** The cause of a failed read or write, in the user's words. Damage is noted for the next start. */
  explain(error: unknown): string {
    if (!isDamage(error)) return this.refusal ?? causeOf(error)
    try {
      writeFileSync(this.damageMark, '')
    } catch {
      // The user is told all the same.
    }
    return `the database is damaged (${messageOf(error)}). Restart Gainsmith: it will check the file and recover what it can`
  }

  /** Whether another process has written since the last call; true at the first. */
  changedElsewhere(): boolean {
    const seen = this.seenVersion
    this.seenVersion = this.database.pragma('data_version', { simple: true })
    return this.seenVersion !== seen
  }

  /** Whether only a lock kept it from opening, and that lock is gone. */
  isWorthReopening(): boolean {
    return this.wasLockedOut && !isLocked(this.file)
  }

  private copy(migrations: readonly string[]): Database | undefined {
    try {
      const copy = migratedCopy(this.file, migrations)
      this.isCopy = true
      return copy
    } catch {
      return undefined
    }
  }

  private openOrReplace(migrations: readonly string[]): Database {
    const identity = (): number | undefined => statSync(this.file, { throwIfNoEntry: false })?.ino
    const opened = identity()
    const thorough = existsSync(this.damageMark)
    let database: Database
    try {
      database = openDatabase(this.file, { migrations, thorough })
    } catch (error) {
      if (!isDamage(error)) throw error
      // A process that started at the same time may have replaced it already.
      database = identity() === opened ? this.replace(error, migrations) : openDatabase(this.file, { migrations })
    }
    // On a read-only disk the mark stays, which only costs time.
    if (thorough) rm(this.damageMark, () => {})
    return database
  }

  private replace(damage: unknown, migrations: readonly string[]): Database {
    const kept = setAside(this.file)
    const notice: StorageNotice = {
      kind: 'set-aside',
      message: `The database was damaged (${messageOf(damage)}) and has been set aside as ${kept}.`,
    }
    this.notices.push(notice)
    const database = openDatabase(this.file, { migrations })
    const count = salvage(kept, database)
    notice.message += ` A new one was started, with ${count} recovered session${count === 1 ? '' : 's'}.`
    return database
  }
}
