import { setMaxListeners } from 'node:events'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { FunctionSource } from '../../../shared/functions/test-function'
import { messageOf } from '../../../shared/input-error'
import { plannedRuns, type RunRecord, type Study, type StudyStatus, type StudyUpdate } from '../../../shared/study/study'
import { unpackRuns, type RunBatch } from '../store/run-batch'
import { DELETED } from './job-list'
import type { Pool } from './pool'

type StudyState = Pick<StudyUpdate, 'id' | 'status' | 'seconds' | 'error'>

export interface StudyServices {
  pool: Pick<Pool, 'runInTurn'>
  /** Kept up to date, for whoever opens the study while it runs. */
  unsaved: RunBatch[]
  save(study: Omit<Study, 'runs'>, runs: RunBatch[]): Promise<void>
  onUpdate: (update: StudyUpdate) => void
}

const UPDATE_INTERVAL_MS = 500

/** Runs a study on up to `threads` threads, saving and reporting its runs as they finish. It keeps only the unsaved ones. */
export async function runStudy(
  services: StudyServices,
  study: Study,
  sources: FunctionSource[],
  threads: number,
  stop: AbortSignal,
): Promise<void> {
  const started = performance.now() - 1000 * study.seconds
  const total = plannedRuns(study)
  const slice = { id: study.id, spec: study.spec, plan: study.plan, sources, next: new Int32Array(new SharedArrayBuffer(4)) }
  const failure = new AbortController()
  const signal = AbortSignal.any([stop, failure.signal])
  setMaxListeners(0, signal)
  const { unsaved } = services
  let finished = 0
  let error: string | undefined
  let saveError: string | undefined
  let saving: Promise<void> | undefined
  let reporting = Promise.resolve()

  const stateOf = (status: StudyStatus): StudyState => ({
    id: study.id,
    status,
    seconds: (performance.now() - started) / 1000,
    error,
  })
  const report = (state: StudyState, runs: RunRecord[] = []): void => services.onUpdate({ ...state, runs, saveError })
  const save = async (state: StudyState): Promise<void> => {
    const batches = [...unsaved]
    try {
      await services.save({ ...study, ...state }, batches)
      unsaved.splice(0, batches.length)
      saveError = undefined
    } catch (cause) {
      saveError = messageOf(cause)
    }
  }
  const saveProgress = (): void => {
    saving ??= save(stateOf('running')).finally(() => (saving = undefined))
  }
  const take = (batch: RunBatch): void => {
    finished += batch.count
    unsaved.push(batch)
    // One at a time, since batches that have piled up would all be unpacked in one turn.
    reporting = reporting.then(() => nextTurn()).then(() => report(stateOf('running'), unpackRuns(batch)))
  }
  const work = async (): Promise<void> => {
    while (!signal.aborted && Atomics.load(slice.next, 0) < total) {
      await services.pool.runInTurn('studySlice', slice, { signal, onProgress: take }).catch((cause: unknown) => {
        error ??= messageOf(cause)
        failure.abort()
      })
    }
  }

  saveProgress()
  const timer = setInterval(() => {
    // After a failed write, the next try is the last one: a full disk would otherwise be offered ever more, twice a second.
    if (unsaved.length > 0 && saveError === undefined) saveProgress()
    report(stateOf('running'))
  }, UPDATE_INTERVAL_MS)
  await Promise.all(Array.from({ length: Math.min(threads, total) }, work))
  await reporting
  clearInterval(timer)
  const ending = stateOf(error !== undefined ? 'failed' : finished < total ? 'stopped' : 'done')
  await saving
  await save(ending)
  if (stop.reason === DELETED) saveError = 'it was deleted while it ran'
  report(ending)
}
