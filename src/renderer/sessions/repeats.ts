import { create } from 'zustand'
import { checkRepeat, designToRepeat } from '../../shared/sessions/repeat'
import type { Session } from '../../shared/sessions/session'
import { call, onEvent } from '../host/client'
import { attempt, notify } from '../shell/messages'

interface Repeat {
  job: string
  original: Session
  /** The share of the budget used so far. */
  progress: number
}

/** The sessions that are being run again. They run beside the design view, and leave its form alone. */
export const useRepeats = create<{ repeats: Repeat[] }>(() => ({ repeats: [] }))

function forget(job: string): void {
  useRepeats.setState(({ repeats }) => ({ repeats: repeats.filter((repeat) => repeat.job !== job) }))
}

export function repeatSession(original: Session): void {
  const job = crypto.randomUUID()
  useRepeats.setState(({ repeats }) => ({ repeats: [...repeats, { job, original, progress: 0 }] }))
  attempt('The run could not start', async () => {
    try {
      await call('tuning.start', { job, design: designToRepeat(original) })
    } catch (error) {
      forget(job)
      throw error
    }
  })
}

export function stopRepeat(job: string): void {
  attempt('The run could not be stopped', () => call('tuning.stop', { job }))
}

onEvent('tuning.progress', ({ job, rows }) => {
  const used = rows[rows.length - 1].evaluations
  useRepeats.setState(({ repeats }) => ({
    repeats: repeats.map((old) => (old.job === job ? { ...old, progress: used / old.original.design.optimizer.budget } : old)),
  }))
})

onEvent('tuning.finished', ({ job, session, saveError }) => {
  const original = useRepeats.getState().repeats.find((repeat) => repeat.job === job)?.original
  if (!original) return
  forget(job)
  if (session.status === 'failed') return notify('fail', `The run failed: ${session.error}`)
  const { same, message } = checkRepeat(original, session)
  if (saveError) notify('fail', `${message} It could not be saved: ${saveError}`)
  else notify(same === undefined ? 'info' : same ? 'pass' : 'warn', `${message} It is saved as a new session.`)
})

// Their ends may have gone unheard; the list shows what became of them.
onEvent('host.connection', ({ connected }) => {
  if (!connected) useRepeats.setState({ repeats: [] })
})
