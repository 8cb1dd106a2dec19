import type { Session } from '../../../shared/sessions/session'
import { readDraft, writeDraft } from './drafts'
import { RunOwners } from './run-owners'
import { SessionSearch } from './session-search'
import { SessionStore } from './session-store'
import { Storage } from './storage'
import { StudyStore } from './study-store'

/** Everything that can be asked of the database, as plain data. It is synchronous, and runs on a thread of its own. */
export class Store {
  readonly storage: Storage
  readonly reads
  readonly writes
  private readonly owners: RunOwners

  constructor(directory: string) {
    const storage = new Storage(directory)
    const owners = new RunOwners(storage.database, directory)
    const sessions = new SessionStore(storage, owners)
    const search = new SessionSearch(storage)
    const studies = new StudyStore(storage.database, owners)
    /** An import arrives in pieces, since copying all of it at once would hold up the sender. */
    const staged = new Map<string, Session[][]>()
    owners.markInterrupted('sessions')
    this.storage = storage
    this.owners = owners
    this.reads = {
      notices: () => storage.notices,
      draft: (name: string) => readDraft(storage.database, name),
      session: sessions.get.bind(sessions),
      sessionList: search.list.bind(search),
      sessionIds: search.ids.bind(search),
      summaries: search.summaries.bind(search),
      points: search.points.bind(search),
      studyList: studies.list.bind(studies),
      study: studies.get.bind(studies),
      studyRuns: studies.runs.bind(studies),
      /** What other processes have done since the last call. `deleted` are those of the `running` records that are gone. */
      news: (running: { sessions: string[]; studies: string[] }) => ({
        deleted: [
          ...running.sessions.filter((id) => sessions.isDeleted(id)),
          ...running.studies.filter((id) => studies.isDeleted(id)),
        ],
        changed: storage.changedElsewhere() || owners.markInterrupted('sessions'),
      }),
    }
    this.writes = {
      saveDraft: (name: string, content: string) => writeDraft(storage.require(), name, content),
      saveSession: sessions.save.bind(sessions),
      relabel: sessions.relabel.bind(sessions),
      setDeleted: sessions.setDeleted.bind(sessions),
      purge: sessions.purge.bind(sessions),
      stage: (name: string, piece: Session[]) => void staged.set(name, [...(staged.get(name) ?? []), piece]),
      addStaged: (name: string) => sessions.addAll(staged.get(name)?.flat() ?? []),
      dropStaged: (name: string) => void staged.delete(name),
      saveStudy: studies.save.bind(studies),
      deleteStudy: studies.delete.bind(studies),
      close: () => this.close(),
    }
  }

  close(): void {
    this.owners.close()
    this.storage.database.close()
  }
}
