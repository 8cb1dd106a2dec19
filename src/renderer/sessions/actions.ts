import { MAX_NAME_LENGTH } from '../../shared/design/design'
import { sessionCount } from '../../shared/sessions/import-report'
import type { Session, SessionLabels } from '../../shared/sessions/session'
import { loadDesign, loadSession, markDeleted, setFields, showController, useDesign } from '../design/design-store'
import { replaceForm } from '../design/replace-form'
import { useRun } from '../design/tuning-run'
import { call } from '../host/client'
import { attempt, notify } from '../shell/messages'
import { setSelected } from './sessions-store'

const COPY = ' (copy)'

function replaceIdleForm(load: () => void): void {
  const { run } = useRun.getState()
  if (run && !run.isForeign) notify('warn', 'A run is under way in the design view. Stop it, or wait for it, first.')
  else replaceForm(load)
}

export function openSession(id: string): void {
  attempt('The session could not be opened', async () => {
    const session = await call('sessions.get', { id })
    replaceIdleForm(() => loadSession(session))
  })
}

export function duplicateSession({ name, design, result }: Session): void {
  replaceIdleForm(() => {
    loadDesign({ ...design, name: name.slice(0, MAX_NAME_LENGTH - COPY.length) + COPY })
    if (result) showController(result.controller)
  })
}

export async function relabel(id: string, labels: Partial<SessionLabels>): Promise<void> {
  const { name, notes, starred } = await call('sessions.relabel', { id, ...labels })
  const { session, form } = useDesign.getState()
  if (session?.id !== id) return
  useDesign.setState({ session: { ...session, name, notes, starred } })
  if (form.name === session.name) setFields({ name })
}

export function setStarred(id: string, starred: boolean): void {
  attempt('The star was not saved', () => relabel(id, { starred }))
}

export function deleteSessions(ids: string[]): void {
  attempt('Nothing was deleted', async () => {
    await call('sessions.delete', { ids })
    setSelected(ids, false)
    markDeleted(ids, true)
    notify('info', `Deleted ${sessionCount(ids.length)}.`, { label: 'Undo', run: () => restoreSessions(ids) })
  })
}

export function restoreSessions(ids: string[]): void {
  attempt('Nothing was restored', async () => {
    await call('sessions.restore', { ids })
    setSelected(ids, false)
    markDeleted(ids, false)
    notify('pass', `Restored ${sessionCount(ids.length)}.`)
  })
}

export function purgeSessions(ids: string[]): void {
  attempt('Nothing was removed', async () => {
    const count = await call('sessions.purge', { ids })
    setSelected(ids, false)
    notify('info', `Removed ${sessionCount(count)} for good.`)
  })
}
