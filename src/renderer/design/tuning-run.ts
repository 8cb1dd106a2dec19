import { create } from 'zustand'
import type { Events } from '../../shared/api'
import { encode } from '../../shared/codec'
import type { Design } from '../../shared/design/design'
import { tunableDesign, type TunableDesign } from '../../shared/design/tunable'
import { messageOf } from '../../shared/input-error'
import type { HistoryRow } from '../../shared/optimizers/history'
import { call, onEvent } from '../host/client'
import { followJobs, joinedHistory, stopJob } from '../host/jobs'
import { notify } from '../shell/messages'
import { onRunCommand } from '../shell/run-commands'
import { afterOffer, loadDesign, loadSession, showController, showSession, useDesign } from './design-store'
import { replaceForm } from './replace-form'

export interface TuningRun {
  job: string
  session?: string
  design: TunableDesign
  history: HistoryRow[]
  /** When the run began, or its best so far was last drawn. */
  shownAt: number
  showsBest?: boolean
  /** It is of another design than the form's, so it leaves the form alone. */
  isForeign?: boolean
}

/** Drawing the best so far takes a core that the search could use. */
const SHOW_INTERVAL_MS = 400

const STILL_SAVING = 'the database is busy, and Gainsmith is still trying'

export const useRun = create<{ run?: TuningRun }>(() => ({}))

function updateRun(job: string, change: (run: TuningRun) => Partial<TuningRun>): void {
  const { run } = useRun.getState()
  if (run?.job === job) useRun.setState({ run: { ...run, ...change(run) } })
}

function finish({ job, session, saveError, deleted }: Events['tuning.finished']): void {
  const { run } = useRun.getState()
  if (run?.job !== job) return
  // First, so that the result's curves are being computed while the page is rendered.
  if (!deleted && !run.isForeign) showSession(session, saveError)
  useRun.setState({ run: undefined })
  if (deleted) return notify('info', 'The run was stopped, because its session was deleted.')
  if (!run.isForeign) return
  const open = (): void =>
    replaceForm(() => {
      loadSession(session)
      useDesign.setState({ saveError })
    })
  notify('info', `The run of “${session.name}” has ended.`, { label: 'Open', run: open })
}

export function startTuning(): void {
  const { design, issues, awaited } = useDesign.getState()
  if (useRun.getState().run) return
  if (awaited) return afterOffer(startTuning)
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
  if (run) stopJob(run.job)
}

function revealFirstFault(): void {
  document.querySelector('.setup .field-error')?.scrollIntoView({ block: 'center' })
  document.querySelector<HTMLElement>('.setup [aria-invalid="true"]')?.focus()
}

function isInForm(tuned: TunableDesign): boolean {
  const { design, issues } = useDesign.getState()
  return design !== undefined && issues.length === 0 && encode(tunableDesign(design)) === encode(tuned)
}

// Gains that are being found for one plant or controller must not land in a form that now holds another.
useDesign.subscribe(({ design }, old) => {
  const { run } = useRun.getState()
  if (!run || run.isForeign || !design || design === old.design) return
  const loopOf = ({ plant, target }: Design): string => encode([plant, target?.name])
  if (old.design && loopOf(design) === loopOf(old.design)) return
  if (loopOf(design) !== loopOf(run.design)) updateRun(run.job, () => ({ isForeign: true, showsBest: false }))
})

onEvent('tuning.progress', ({ job, rows, controller }) => {
  updateRun(job, ({ history, shownAt, isForeign }) => {
    const due = !isForeign && performance.now() - shownAt > SHOW_INTERVAL_MS
    if (due) showController(controller)
    return { history: joinedHistory(history, rows), ...(due && { shownAt: performance.now(), showsBest: true }) }
  })
})

onEvent('tuning.saving', (unsaved) => finish({ ...unsaved, saveError: STILL_SAVING }))
onEvent('tuning.finished', (ending) => {
  const { session, saveError } = useDesign.getState()
  if (session?.id === ending.session.id && saveError === STILL_SAVING) useDesign.setState({ saveError: ending.saveError })
  finish(ending)
})
onRunCommand('design', 'tune', startTuning)
onRunCommand('design', 'stop', stopTuning)

followJobs('tuning', {
  followed: () => [useRun.getState().run?.job ?? []].flat(),
  adopt: (job, { session, design, history, controller }, asked) => {
    const { run } = useRun.getState()
    if (run && (!asked || (run.job === job && !run.isForeign))) return
    if (asked && !isInForm(design)) replaceForm(() => loadDesign(design))
    const isForeign = !asked && !isInForm(design)
    const showsBest = !isForeign && controller !== undefined
    if (showsBest) showController(controller)
    useRun.setState({ run: { job, session, design, history, shownAt: performance.now(), showsBest, isForeign } })
  },
  catchUp: async (job, state) => {
    if (state?.ending) return finish(state.ending)
    if (state) return updateRun(job, ({ history }) => ({ history: joinedHistory(state.history, history) }))
    const id = useRun.getState().run?.session
    // Its start has not been answered yet.
    if (id === undefined) return
    const session = await call('sessions.get', { id }).catch(() => undefined)
    if (session) finish({ job, session })
    else if (useRun.getState().run?.job === job) useRun.setState({ run: undefined })
  },
})
