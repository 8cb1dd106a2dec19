import { create } from 'zustand'
import { tunableDesign, type TunableDesign } from '../../shared/design/tunable'
import { messageOf } from '../../shared/input-error'
import type { HistoryRow } from '../../shared/optimizers/history'
import type { Session } from '../../shared/sessions/session'
import { call, onEvent } from '../host/client'
import { attempt, notify } from '../shell/messages'
import { showController, showSession, useDesign } from './design-store'

export interface TuningRun {
  job: string
  session?: string
  design: TunableDesign
  history: HistoryRow[]
  /** When the run began, or its best so far was last drawn. */
  shownAt: number
  showsBest?: boolean
}

/** Drawing the best so far takes a core that the search could use. */
const SHOW_INTERVAL_MS = 400

export const useRun = create<{ run?: TuningRun }>(() => ({}))

function updateRun(job: string, change: (run: TuningRun) => Partial<TuningRun>): void {
  const { run } = useRun.getState()
  if (run?.job === job) useRun.setState({ run: { ...run, ...change(run) } })
}

function finish(job: string, session: Session, saveError?: string): void {
  if (useRun.getState().run?.job !== job) return
  useRun.setState({ run: undefined })
  showSession(session, saveError)
}

export function startTuning(): void {
  const { design, issues } = useDesign.getState()
  if (useRun.getState().run) return
  if (!design || issues.length > 0) return revealFirstFault()
  const job = crypto.randomUUID()
  useRun.setState({ run: { job, design: tunableDesign(design), history: [], shownAt: performance.now() } })
  call('tuning.start', { job, design }).then(
    ({ session }) => updateRun(job, () => ({ session })),
    (error: unknown) => {
      useRun.setState({ run: undefined })
      notify('fail', `The run could not start: ${messageOf(error)}`)
    },
  )
}

export function stopTuning(): void {
  const { run } = useRun.getState()
  if (run) attempt('The run could not be stopped', () => call('tuning.stop', { job: run.job }))
}

function revealFirstFault(): void {
  document.querySelector('.setup .field-error')?.scrollIntoView({ block: 'center' })
  document.querySelector<HTMLElement>('.setup [aria-invalid="true"]')?.focus()
}

onEvent('tuning.progress', ({ job, rows, controller }) => {
  updateRun(job, ({ history, shownAt }) => {
    const due = performance.now() - shownAt > SHOW_INTERVAL_MS
    if (due) showController(controller)
    return { history: [...history, ...rows], ...(due && { shownAt: performance.now(), showsBest: true }) }
  })
})

onEvent('tuning.finished', ({ job, session, saveError }) => finish(job, session, saveError))

// A run may have ended while the connection was down.
onEvent('host.connection', ({ connected }) => {
  const { job, session: id } = useRun.getState().run ?? {}
  if (!connected || !job || !id) return
  attempt('The run could not be looked up', async () => {
    const session = await call('sessions.get', { id })
    if (session.status !== 'running') finish(job, session)
  })
})
