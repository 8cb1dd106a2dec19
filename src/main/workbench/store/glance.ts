// What the first view needs, read without the store's thread. Undefined leaves the answer to the store, as does any doubt.
import { existsSync } from 'node:fs'
import path from 'node:path'
import Database from 'better-sqlite3'
import { withListsAsArithmetic } from '../../../shared/plants/expression/notation'
import type { Session } from '../../../shared/sessions/session'
import { DATABASE_FILE, versionOf } from './database'
import { readDraft } from './drafts'
import { MIGRATIONS } from './migrations'
import { readStoredSession } from './stored-session'

export function glanceAtDraft(directory: string, name: string): string | null | undefined {
  return existsSync(path.join(directory, DATABASE_FILE)) ? glance(directory, (database) => readDraft(database, name)) : null
}

export function glanceAtSession(directory: string, id: string): Session | undefined {
  const found = glance(directory, (database) => readStoredSession(database, id, (design) => design))
  // Only the store can tell whether a run is still alive, and how a plant with lists was judged.
  if (!found || found.deletedAt !== null || found.session.status === 'running') return undefined
  const { plant } = found.session.design
  return typeof plant === 'string' && withListsAsArithmetic(plant) !== plant ? undefined : found.session
}

/** It neither writes nor waits. */
function glance<Value>(directory: string, read: (database: Database.Database) => Value): Value | undefined {
  let database: Database.Database | undefined
  try {
    database = new Database(path.join(directory, DATABASE_FILE), { readonly: true, fileMustExist: true, timeout: 0 })
    return versionOf(database) === MIGRATIONS.length ? read(database) : undefined
  } catch {
    return undefined
  } finally {
    database?.close()
  }
}
