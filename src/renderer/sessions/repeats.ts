import { create } from 'zustand'
import type { Events } from '../../shared/api'
import type { HistoryRow } from '../../shared/optimizers/history'
import { checkRepeat, designToRepeat } from '../../shared/sessions/repeat'
import type { Session } from '../../shared/sessions/session'
import { stopTuning } from '../design/tuning-run'
import { call, onEvent } from '../host/client'
import { followJobs, stopJob } from '../host/jobs'
import { attempt, notify } from '../shell/messages'
import { onRunCommand } from '../shell/run-commands'

interface Repeat {
  job: string
  original: Session
  /** The share of the budget used so far. */
  progress: number
}

/** The sessions that are being run again. They run beside the design view, and leave its form alone. */
export const useRepeats = create<{ repeats: Repeat[] }>(() => ({ repeats: [] }))

const followed = (): string[] => useRepeats.getState().repeats.map(({ job }) => job)

function follow(job: string, original: Session): void {
  if (!followed().includes(job)) useRepeats.setState(({ repeats }) => ({ repeats: [...repeats, { job, original, progress: 0 }] }))
}

function forget(job: string): void {
  useRepeats.setState(({ repeats }) => ({ repeats: repeats.filter((repeat) => repeat.job !== job) }))
}

export function repeatSession(original: Session): void {
  const job = crypto.randomUUID()
  follow(job, original)
  attempt('The run could not start', async () => {
    try {
      await call('tuning.start', { job, design: designToRepeat(original), repeats: original.id })
    } catch (error) {
      forget(job)
      throw error
    }
  })
}

function advance(job: string, rows: HistoryRow[]): void {
  const used = rows.at(-1)?.evaluations ?? 0
  useRepeats.setState(({ repeats }) => ({
    repeats: repeats.map((old) => (old.job === job ? { ...old, progress: used / old.original.design.optimizer.budget } : old)),
  }))
}

function finish({ job, session, saveError, deleted }: Events['tuning.finished']): void {
  const original = useRepeats.getState().repeats.find((repeat) => repeat.job === job)?.original
  if (!original) return
  forget(job)
  if (deleted) return
  if (session.status === 'failed') return notify('fail', `The run failed: ${session.error}`)
  const { same, message } = checkRepeat(original, session)
  if (saveError) notify('fail', `${message} It could not be saved: ${saveError}`)
  else notify(same === undefined ? 'info' : same ? 'pass' : 'warn', `${message} It is saved as a new session.`)
}

onEvent('tuning.progress', ({ job, rows }) => advance(job, rows))
onEvent('tuning.finished', finish)
// Without a repeat, the run that the list shows is the design view's.
onRunCommand('sessions', 'stop', () => (followed().length > 0 ? followed().forEach(stopJob) : stopTuning()))

followJobs('repeat', {
  followed,
  adopt: async (job, state) => {
    // The original may have been removed for good; the repeat is then only in the list of jobs.
    const [original] = await call('sessions.getMany', { ids: [state.original] }).catch(() => [])
    if (original) follow(job, original)
  },
  catchUp: (job, state) => (!state ? forget(job) : state.ending ? finish(state.ending) : advance(job, state.history)),
})
