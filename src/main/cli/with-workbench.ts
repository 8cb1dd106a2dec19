import type { Session } from '../../shared/sessions/session'
import type { Workbench } from '../workbench/workbench'
import { printable } from './output'

export async function withWorkbench<Result>(work: (workbench: Workbench) => Promise<Result>): Promise<Result> {
  const { openWorkbench } = await import('../workbench/open')
  const workbench = openWorkbench()
  try {
    // The database opens on its own thread, and the work need not wait for that.
    const [result] = await Promise.all([work(workbench), printNotices(workbench)])
    return result
  } finally {
    await workbench.close()
  }
}

export function getSessions(ids: string[]): Promise<Session[]> {
  return withWorkbench((workbench) => Promise.all(ids.map((id) => workbench.call('sessions.get', { id }))))
}

async function printNotices(workbench: Workbench): Promise<void> {
  for (const { message } of await workbench.call('storage.notices', null)) console.error(printable(`gainsmith: ${message}`))
}

/** Calls `listener` at the first Ctrl+C or termination request; a later one ends the process. Returns the undo. */
export function onInterrupt(listener: () => void): () => void {
  const signals = ['SIGINT', 'SIGTERM'] as const
  const forget = (): void => signals.forEach((signal) => process.off(signal, handle))
  const handle = (): void => {
    // npm passes on the signal that the terminal has already sent, so an immediate repeat does not count.
    setTimeout(forget, 1000).unref()
    listener()
  }
  signals.forEach((signal) => process.on(signal, handle))
  return forget
}
