import { create } from 'zustand'
import type { Events } from '../../../shared/api'
import type { JobStates } from '../../../shared/api/jobs'
import { buildFunction, type FunctionInfo, type FunctionSource } from '../../../shared/functions/test-function'
import { messageOf } from '../../../shared/input-error'
import type { HistoryRow } from '../../../shared/optimizers/history'
import { completeOptimizerSpec } from '../../../shared/optimizers/spec'
import type { Frame, LiveOutcome } from '../../../shared/study/live-run'
import type { RunSpec } from '../../../shared/study/spec'
import { call, onEvent } from '../../host/client'
import { joinedHistory, RESULT_LOST, stopJob } from '../../host/jobs'
import { notify } from '../../shell/messages'

export interface RunRequest {
  spec: RunSpec
  label: string
  cecData?: string
  /** For a run opened from a study: the value that the study recorded, and what computed it. */
  recorded?: number
  recordedEngine?: string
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
  engine?: string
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

const MAX_PINNED = 11

export const useRuns = create<RunState>(() => ({ pinned: [] }))

const endings = new Map<string, (ending: Events['explorer.finished']) => void>()

const isWanted = (job: string): boolean => useRuns.getState().active === job

function changeFront(job: string, change: (run: ShownRun) => Partial<ShownRun>): void {
  useRuns.setState(({ front }) => (front?.job === job ? { front: { ...front, ...change(front) } } : {}))
}

/** Puts a run in front, unless another has been asked for meanwhile. */
async function bringToFront(job: string, request: RunRequest): Promise<boolean> {
  const { spec, cecData } = request
  useRuns.setState({ active: job })
  const source = await call('explorer.source', { function: spec.function, cecData })
  if (!isWanted(job)) return false
  const { budget } = completeOptimizerSpec(spec.optimizer, spec.function.dimension)
  useRuns.setState({ front: { ...request, job, budget, source, info: buildFunction(source).info, history: [] } })
  return true
}

/** Resolves to whether the run reached its end while it was still wanted. */
function follow(job: string): Promise<boolean> {
  return new Promise((resolve) =>
    endings.set(job, ({ outcome, engine, error }) => {
      changeFront(job, ({ history }) => ({ outcome, engine, error, history: outcome?.history ?? history }))
      resolve(isWanted(job) && outcome !== undefined && outcome.stopReason !== 'cancelled')
      forget(job)
    }),
  )
}

function forget(job: string): void {
  endings.delete(job)
  if (isWanted(job)) useRuns.setState({ active: undefined })
}

/** Replaces the run in front, stopping it if need be. Resolves to whether the new one ran to its end. */
export async function startRun(request: RunRequest): Promise<boolean> {
  stopRun()
  const job = crypto.randomUUID()
  try {
    if (!(await bringToFront(job, request))) return false
    const ended = follow(job)
    await call('explorer.start', { job, run: request.spec, cecData: request.cecData })
    // A request to stop may have overtaken the one to start.
    if (!isWanted(job)) stopJob(job)
    return await ended
  } catch (error) {
    notify('fail', `The run could not start: ${messageOf(error)}`)
    forget(job)
    return false
  }
}

export async function adoptRun(job: string, request: RunRequest): Promise<void> {
  try {
    if (await bringToFront(job, request)) void follow(job)
  } catch (error) {
    forget(job)
    throw error
  }
}

export const followedRuns = (): string[] => [...endings.keys()].filter(isWanted)

export function catchUpWithRun(job: string, state?: JobStates['run']): void {
  if (!state || state.ending) endings.get(job)?.(state?.ending ?? { job, error: RESULT_LOST })
  else changeFront(job, ({ history }) => ({ history: joinedHistory(state.history, history) }))
}

export function stopRun(): void {
  const { active: job } = useRuns.getState()
  if (job === undefined) return
  if (endings.has(job)) stopJob(job)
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
  changeFront(job, ({ history, outcome }) => (outcome ? {} : { history: joinedHistory(history, rows), frame }))
  requestAnimationFrame(() => setTimeout(() => setTimeout(showProgress, 2 * Math.min(1000, performance.now() - started))))
}

onEvent('explorer.progress', (progress) => {
  if (progress.job !== useRuns.getState().front?.job) return
  unshown = { ...progress, rows: unshown?.job === progress.job ? [...unshown.rows, ...progress.rows] : progress.rows }
  if (!isDrawing) showProgress()
})

onEvent('explorer.finished', (ending) => endings.get(ending.job)?.(ending))
