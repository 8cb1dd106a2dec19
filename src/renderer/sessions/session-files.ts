import { releaseProxy, type Remote } from 'comlink'
import type { SaveFileRequest } from '../../shared/api'
import { SESSIONS_PER_REQUEST } from '../../shared/api/sessions'
import { safeFileName } from '../../shared/files'
import { messageOf } from '../../shared/input-error'
import { type ImportedSession, importReport, sessionCount } from '../../shared/sessions/import-report'
import { MAX_SESSION_FILE_BYTES, SESSION_FILE_EXTENSION } from '../../shared/sessions/session-file'
import { call, openFile, saveFile } from '../host/client'
import { attempt, notify } from '../shell/messages'
import { background } from './background'
import type { SessionWork } from './sessions.worker'

/** Collecting more takes long enough to be announced. */
const QUICK_COUNT = 20

function batchesOf<Item>(items: Item[]): Item[][] {
  const size = SESSIONS_PER_REQUEST
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size))
}

async function collected(work: Remote<SessionWork>, ids: string[]): Promise<SaveFileRequest> {
  const writer = await new work.SessionFileWriter()
  try {
    let title = 'gainsmith'
    for (const batch of batchesOf(ids)) {
      const sessions = await call('sessions.getMany', { ids: batch })
      if (ids.length === 1) title = sessions[0].name
      await writer.add(sessions)
    }
    return { name: safeFileName(title, SESSION_FILE_EXTENSION), content: await writer.bytes() }
  } finally {
    writer[releaseProxy]()
  }
}

export function saveSessionFile(ids: string[]): void {
  attempt('The session file was not saved', async () => {
    if (ids.length > QUICK_COUNT) notify('info', `Collecting ${sessionCount(ids.length)}…`)
    const name = await saveFile(await background.run((work) => collected(work, ids)))
    if (name) notify('pass', `Saved ${sessionCount(ids.length)} to ${name}`)
  })
}

export function importSessionFile(): void {
  attempt('The session file was not imported', async () => {
    const file = await openFile({ title: 'Session file', extensions: ['json'], maxBytes: MAX_SESSION_FILE_BYTES })
    if (!file) return
    // The whole file is checked before any of it is sent.
    const entries = await background.run((work) => work.readSessionFile(file.bytes))
    const imported: ImportedSession[] = []
    try {
      for (const sessions of batchesOf(entries)) imported.push(...(await call('sessions.import', { sessions })))
    } catch (error) {
      if (imported.length === 0) throw error
      return notify('fail', `${importReport(imported)} The rest could not be imported: ${messageOf(error)}`)
    }
    notify(imported.some(({ corrected }) => corrected) ? 'warn' : 'pass', importReport(imported))
  })
}
