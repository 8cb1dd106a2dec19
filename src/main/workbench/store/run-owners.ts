import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs'
import path from 'node:path'
import Database from 'better-sqlite3'
import { isLocked } from './database'
import { newId } from './ids'

/** A younger lock file may belong to a process that has made it and not yet locked it. */
const LITTER_AGE_MS = 60_000

/**
 * Tells a live run from one that was cut off. A process with runs holds a lock on a file of its own, and the system
 * releases it however the process ends. Unlike a process ID, such a lock is never reused, and holds across containers.
 *
 * A table of runs has the columns `status TEXT` and `owner TEXT`, and stores `claim()` in `owner` while 'running'.
 */
export class RunOwners {
  private readonly folder: string
  private own?: { name: string; lock: Database.Database }

  constructor(
    private readonly database: Database.Database,
    dataDirectory: string,
  ) {
    this.folder = path.join(dataDirectory, 'locks')
  }

  /** This process's name as an owner. Throws, like any write, if the disk refuses. */
  claim(): string {
    if (this.own) return this.own.name
    mkdirSync(this.folder, { recursive: true })
    this.removeLitter()
    const name = newId()
    // An empty database, because SQLite locks files on every platform and Node does not.
    const lock = new Database(this.fileOf(name))
    lock.pragma('journal_mode = MEMORY')
    lock.exec('BEGIN EXCLUSIVE')
    this.own = { name, lock }
    return name
  }

  /** Marks the runs in `table` whose process is gone, and tells whether there were any. It never throws. */
  markInterrupted(table: string): boolean {
    try {
      const gone = this.database
        .prepare<[], string | null>(`SELECT DISTINCT owner FROM ${table} WHERE status = 'running'`)
        .pluck()
        .all()
        .filter((owner) => owner === null || !this.isAlive(owner))
      const mark = `UPDATE ${table} SET status = 'interrupted', owner = NULL WHERE status = 'running' AND owner IS ?`
      for (const owner of gone) this.database.prepare(mark).run(owner)
      return gone.length > 0
    } catch {
      // A database that cannot be written must still be readable; a later call marks them.
      return false
    }
  }

  close(): void {
    if (!this.own) return
    this.own.lock.close()
    this.remove(this.own.name)
    this.own = undefined
  }

  isAlive(owner: string): boolean {
    return owner === this.own?.name || isLocked(this.fileOf(owner))
  }

  private fileOf(owner: string): string {
    return path.join(this.folder, path.basename(owner))
  }

  private removeLitter(): void {
    for (const owner of readdirSync(this.folder)) {
      const made = statSync(this.fileOf(owner), { throwIfNoEntry: false })?.mtimeMs ?? Infinity
      if (Date.now() - made > LITTER_AGE_MS && !this.isAlive(owner)) this.remove(owner)
    }
  }

  private remove(owner: string): void {
    try {
      rmSync(this.fileOf(owner))
    } catch {
      // An empty file that stays behind does no harm.
    }
  }
}
