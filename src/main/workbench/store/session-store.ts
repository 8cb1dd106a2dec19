import { isDeepStrictEqual } from 'node:util'
import { encode } from '../../../shared/codec'
import { InputError } from '../../../shared/input-error'
import type { Session, SessionLabels } from '../../../shared/sessions/session'
import { newId } from './ids'
import type { RunOwners } from './run-owners'
import { readSession, writeSession } from './session-rows'
import type { Storage } from './storage'

/** Reads and writes whole sessions. Wherever it takes an ID, its first letters will do. */
export class SessionStore {
  /** The runs whose start this process has saved, and whose end it has not. */
  private readonly begun = new Set<string>()

  constructor(
    private readonly storage: Storage,
    private readonly owners: RunOwners,
  ) {}

  /** Inserts the session, or records its outcome, unless it was removed for good during its run. */
  save(session: Session): void {
    const { id, status } = session
    this.write(() => {
      if (this.begun.has(id) && this.deletedAt(id) === undefined) return
      writeSession(this.storage.database, session, status === 'running' ? this.owners.claim() : null)
    })
    if (status === 'running') this.begun.add(id)
    else this.begun.delete(id)
  }

  /** For a run of this process. */
  isDeleted(id: string): boolean {
    return this.begun.has(id) && this.deletedAt(id) !== null
  }

  get(id: string, includeDeleted = false): Session {
    const found = readSession(this.storage.require(), this.resolve(id))
    if (!found) throw noSuchSession(id)
    if (found.deletedAt !== null && !includeDeleted)
      throw InputError.at('', `session ${found.session.id} is deleted; it can be restored`)
    return found.session
  }

  relabel(id: string, { name, notes, starred }: Partial<SessionLabels>): string {
    return this.write(() => {
      const whole = this.resolve(id)
      this.storage.database
        .prepare(
          'UPDATE sessions SET name = coalesce(?, name), notes = coalesce(?, notes), starred = coalesce(?, starred) WHERE id = ?',
        )
        .run(name ?? null, notes ?? null, starred === undefined ? null : Number(starred), whole)
      return whole
    })
  }

  /** Deleting only hides. Returns the whole IDs. */
  setDeleted(ids: readonly string[], deleted: boolean): string[] {
    return this.write(() => {
      const whole = [...new Set(ids.map((id) => this.resolve(id)))]
      this.storage.database
        .prepare('UPDATE sessions SET deleted_at = ? WHERE id IN (SELECT value FROM json_each(?))')
        .run(deleted ? new Date().toISOString() : null, JSON.stringify(whole))
      return whole
    })
  }

  /** Removes those of the sessions that are deleted for good, and counts them. */
  purge(ids: readonly string[]): number {
    return this.write(
      () =>
        this.storage.database
          .prepare('DELETE FROM sessions WHERE deleted_at IS NOT NULL AND id IN (SELECT value FROM json_each(?))')
          .run(JSON.stringify(ids.map((id) => this.resolve(id)))).changes,
    )
  }

  /** Adds all or none, and overwrites nothing. `added` is false for one that was here already. */
  addAll(sessions: readonly Session[]): { id: string; added: boolean }[] {
    return this.write(() => sessions.map((session) => this.add(session)))
  }

  private add(session: Session): { id: string; added: boolean } {
    const { database } = this.storage
    const known = readSession(database, session.id)
    const namesake = known?.session
    const twin = known && (isSameWork(known.session, session) ? known : this.earlierCopyOf(session))
    if (twin) {
      if (twin.deletedAt !== null) this.setDeleted([twin.session.id], false)
      return { id: twin.session.id, added: twin.deletedAt !== null }
    }
    // A run whose result could not be saved, or that was still running when an earlier file was written.
    const completes = namesake && !namesake.result && session.result && encode(namesake.design) === encode(session.design)
    const id = !namesake || completes ? session.id : newId()
    writeSession(database, { ...session, id }, null)
    if (completes) this.setDeleted([id], false)
    return { id, added: true }
  }

  /** The copy that an earlier import made under another ID, since its own was taken. */
  private earlierCopyOf(session: Session): ReturnType<typeof readSession> {
    const { database } = this.storage
    const candidates = database
      .prepare<[string, string, string], string>('SELECT id FROM sessions WHERE created_at = ? AND name = ? AND notes = ?')
      .pluck()
      .all(session.createdAt, session.name, session.notes)
    for (const id of candidates) {
      const candidate = readSession(database, id)
      if (candidate && isSameWork(candidate.session, session)) return candidate
    }
    return undefined
  }

  /** Undefined if there is no such session. */
  private deletedAt(id: string): string | null | undefined {
    return this.storage.database.prepare<[string], string | null>('SELECT deleted_at FROM sessions WHERE id = ?').pluck().get(id)
  }

  private resolve(prefix: string): string {
    const ids = this.storage
      .require()
      .prepare<[string, string], string>("SELECT id FROM sessions WHERE id >= ? AND id < ? || '~' LIMIT 2")
      .pluck()
      .all(prefix, prefix)
    if (ids.length === 0) throw noSuchSession(prefix)
    if (ids.length > 1) throw InputError.at('', `several sessions begin with ${JSON.stringify(prefix)}; give more of the ID`)
    return ids[0]
  }

  /** Takes the write lock first: a transaction that began by reading would fail instead of waiting for it. */
  private write<Result>(work: () => Result): Result {
    return this.storage.require().transaction(work).immediate()
  }
}

function noSuchSession(id: string): InputError {
  return InputError.at('', `there is no session ${JSON.stringify(id)}`)
}

function isSameWork(a: Session, b: Session): boolean {
  const workOf = ({ name, notes, design, result }: Session): unknown =>
    JSON.parse(encode([name, notes, design, result?.controller]))
  return isDeepStrictEqual(workOf(a), workOf(b))
}
