import { create } from 'zustand'
import type { Events } from '../../../shared/api'
import { buildFunction, type FunctionInfo, type FunctionSource } from '../../../shared/functions/test-function'
import { messageOf } from '../../../shared/input-error'
import type { HistoryRow } from '../../../shared/optimizers/history'
import { completeOptimizerSpec } from '../../../shared/optimizers/spec'
import type { Frame, LiveOutcome } from '../../../shared/study/live-run'
import type { RunSpec } from '../../../shared/study/spec'
import { call, onEvent } from '../../host/client'
import { attempt, notify } from '../../shell/messages'

export interface RunRequest {
  spec: RunSpec
  label: string
  cecData?: string
  /** For a run opened from a study: the value that the study recorded. */
  recorded?: number
}

export interface ShownRun extends RunRequest {
  job: string
  budget: number
  source: FunctionSource
  info: FunctionInfo
  history: HistoryRow[]
  /** The newest, while it runs. */
  frame?: Frame
  outcome?: LiveOutcome
  error?: string
}

export interface PinnedRun extends Pick<ShownRun, 'job' | 'label' | 'info' | 'history'> {
  /** Its pen. The run in front has slot 0. */
  slot: number
  value: number
}

interface RunState {
  front?: ShownRun
  pinned: PinnedRun[]
  /** The job that is starting or running. */
  active?: string
}

export const MAX_PINNED = 11

export const useRuns = create<RunState>(() => ({ pinned: [] }))

const endings = new Map<string, (ending: Events['explorer.finished']) => void>()

function changeFront(job: string, change: (run: ShownRun) => Partial<ShownRun>): void {
  useRuns.setState(({ front }) => (front?.job === job ? { front: { ...front, ...change(front) } } : {}))
}

/** Replaces the run in front, stopping it if need be. Resolves to whether the new one ran to its end. */
export async function startRun(request: RunRequest): Promise<boolean> {
  stopRun()
  const { spec, cecData } = request
  const job = crypto.randomUUID()
  const isWanted = (): boolean => useRuns.getState().active === job
  useRuns.setState({ active: job })
  try {
    const source = await call('explorer.source', { function: spec.function, cecData })
    if (!isWanted()) return false
    const { budget } = completeOptimizerSpec(spec.optimizer, spec.function.dimension)
    useRuns.setState({ front: { ...request, job, budget, source, info: buildFunction(source).info, history: [] } })
    const ending = new Promise<Events['explorer.finished']>((resolve) => endings.set(job, resolve))
    await call('explorer.start', { job, run: spec, cecData })
    // A request to stop may have overtaken the one to start.
    if (!isWanted()) await call('explorer.stop', { job })
    const { outcome, error } = await ending
    changeFront(job, ({ history }) => ({ outcome, error, history: outcome?.history ?? history }))
    return isWanted() && outcome !== undefined && outcome.stopReason !== 'cancelled'
  } catch (error) {
    notify('fail', `The run could not start: ${messageOf(error)}`)
    return false
  } finally {
    endings.delete(job)
    if (isWanted()) useRuns.setState({ active: undefined })
  }
}

export function stopRun(): void {
  const { active: job } = useRuns.getState()
  if (job === undefined) return
  if (endings.has(job)) attempt('The run could not be stopped', () => call('explorer.stop', { job }))
  else useRuns.setState({ active: undefined })
}

export function pinFront(): void {
  const { front, pinned } = useRuns.getState()
  if (!front?.outcome || pinned.some(({ job }) => job === front.job)) return
  if (pinned.length >= MAX_PINNED) return notify('warn', `At most ${MAX_PINNED} runs can be pinned. Remove one first.`)
  let slot = 1
  while (pinned.some((run) => run.slot === slot)) slot++
  const { job, label, info, history, outcome } = front
  useRuns.setState({ pinned: [...pinned, { job, label, info, history, slot, value: outcome.value }] })
}

export function unpin(job: string): void {
  useRuns.setState(({ pinned }) => ({ pinned: pinned.filter((run) => run.job !== job) }))
}

let unshown: Events['explorer.progress'] | undefined
let isDrawing = false

/** Rests twice as long as it drew, so that on a slow machine reports merge rather than queue up and block the window. */
function showProgress(): void {
  isDrawing = unshown !== undefined
  if (!unshown) return
  const { job, rows, frame } = unshown
  const started = performance.now()
  unshown = undefined
  changeFront(job, ({ history, outcome }) => (outcome ? {} : { history: [...history, ...rows], frame }))
  requestAnimationFrame(() => setTimeout(() => setTimeout(showProgress, 2 * Math.min(1000, performance.now() - started))))
}

onEvent('explorer.progress', (progress) => {
  if (progress.job !== useRuns.getState().front?.job) return
  unshown = { ...progress, rows: unshown?.job === progress.job ? [...unshown.rows, ...progress.rows] : progress.rows }
  if (!isDrawing) showProgress()
})

onEvent('explorer.finished', (ending) => endings.get(ending.job)?.(ending))

let wasCutOff = false

// A single run is not stored, so what it reported while the connection was down is gone.
onEvent('host.connection', ({ connected }) => {
  if (connected && wasCutOff) {
    stopRun()
    const error = 'the connection was lost. Run it again: the same seed gives the same result.'
    for (const [job, end] of endings) end({ job, error })
  }
  wasCutOff = !connected
})
