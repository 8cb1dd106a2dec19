import { existsSync, renameSync } from 'node:fs'
import Database from 'better-sqlite3'
import { siblingName } from './database'
import { readSession, writeSession } from './session-rows'

/** Renames a damaged database, with the files that belong to it, and returns its new name. */
export function setAside(file: string): string {
  const kept = siblingName(file, 'damaged')
  // The journal goes first: left behind, it would be played into the new database.
  for (const suffix of ['-journal', '-wal', '-shm', '']) if (existsSync(file + suffix)) renameSync(file + suffix, kept + suffix)
  return kept
}

/** Copies what can still be read whole, and counts the sessions. The damaged file is only read. */
export function salvage(damagedFile: string, target: Database.Database): number {
  const source = orNothing(() => new Database(damagedFile, { readonly: true }))
  if (!source) return 0
  // Otherwise SQLite reads nothing at all from a file that was cut short.
  orNothing(() => source.unsafeMode().pragma('writable_schema = ON'))
  const copy = target.transaction((id: string): boolean => {
    const found = readSession(source, id)
    if (!found) return false
    const { session, deletedAt } = found
    writeSession(target, session.status === 'running' ? { ...session, status: 'interrupted' } : session, null)
    target.prepare('UPDATE sessions SET deleted_at = ? WHERE id = ?').run(deletedAt, id)
    return true
  })
  const copyAll = target.transaction(() => [...readableIds(source)].filter((id) => orNothing(() => copy(id))).length)
  const count = orNothing(() => copyAll.immediate()) ?? 0
  // All or nothing: a study that lacked some of its runs would show wrong statistics.
  orNothing(() => target.transaction(() => copyOtherTables(source, target)).immediate())
  source.close()
  return count
}

function copyOtherTables(source: Database.Database, target: Database.Database): void {
  target.pragma('defer_foreign_keys = ON')
  const tables = target
    .prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN ('sessions', 'session_details')")
    .pluck()
    .all()
  for (const table of tables) {
    // The source may be of an earlier version, which lacks some.
    const columns = source
      .prepare<[string], string>('SELECT name FROM pragma_table_info(?)')
      .pluck()
      .all(table)
      .map((name) => `"${name}"`)
    if (columns.length === 0) continue
    const insert = target.prepare(`INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => '?').join()})`)
    for (const row of source.prepare<[], unknown[]>(`SELECT ${columns.join()} FROM ${table}`).raw().iterate()) insert.run(row)
  }
}

/** A scan ends at the first damaged page, so the table and its index are each read from both ends. */
function readableIds(source: Database.Database): Set<string> {
  const ids = new Set<string>()
  for (const order of ['rowid', 'rowid DESC', 'id', 'id DESC']) {
    orNothing(() => {
      for (const id of source.prepare<[], string>(`SELECT id FROM sessions ORDER BY ${order}`).pluck().iterate()) ids.add(id)
    })
  }
  return ids
}

function orNothing<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}
