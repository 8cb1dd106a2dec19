import { setMaxListeners } from 'node:events'
import type { FunctionSource } from '../../../shared/functions/test-function'
import { messageOf } from '../../../shared/input-error'
import { plannedRuns, type RunRecord, type Study, type StudyStatus, type StudyUpdate } from '../../../shared/study/study'
import type { StudyStore } from '../store/study-store'
import type { Pool } from './pool'

export interface StudyServices {
  pool: Pick<Pool, 'runInTurn'>
  store: Pick<StudyStore, 'save'>
  onUpdate: (update: StudyUpdate) => void
}

const UPDATE_INTERVAL_MS = 500

/** Runs a study on up to `threads` threads, saving and reporting its runs as they finish. It keeps only the unsaved ones. */
export async function runStudy(
  { pool, store, onUpdate }: StudyServices,
  study: Study,
  sources: FunctionSource[],
  threads: number,
  stop: AbortSignal,
): Promise<void> {
  const started = performance.now()
  const total = plannedRuns(study)
  const slice = { spec: study.spec, plan: study.plan, sources, next: new Int32Array(new SharedArrayBuffer(4)) }
  const failure = new AbortController()
  const signal = AbortSignal.any([stop, failure.signal])
  setMaxListeners(0, signal)
  let fresh: RunRecord[] = []
  let unsaved: RunRecord[] = []
  let finished = 0
  let error: string | undefined
  let saveError: string | undefined

  const update = (status: StudyStatus, saves: boolean): void => {
    const state = { id: study.id, status, seconds: (performance.now() - started) / 1000, error }
    unsaved = unsaved.concat(fresh)
    try {
      if (saves) {
        store.save({ ...study, ...state }, unsaved)
        unsaved = []
        saveError = undefined
      }
    } catch (cause) {
      saveError = messageOf(cause)
    }
    onUpdate({ ...state, runs: fresh, saveError })
    fresh = []
  }
  const work = async (): Promise<void> => {
    while (!signal.aborted && Atomics.load(slice.next, 0) < total) {
      let taken = 0
      const take = (runs: RunRecord[]): void => {
        const added = runs.slice(taken)
        fresh = fresh.concat(added)
        finished += added.length
        taken += added.length
      }
      const outcome = await pool
        .runInTurn('studySlice', slice, { signal, onProgress: take })
        .catch((cause: unknown) => ({ runs: [], error: messageOf(cause) }))
      if (!outcome) return
      take(outcome.runs)
      error ??= outcome.error
      if (error !== undefined) failure.abort()
    }
  }

  update('running', true)
  // After a failed write, the next try is the last one: a full disk would otherwise be offered ever more, twice a second.
  const timer = setInterval(() => update('running', fresh.length > 0 && saveError === undefined), UPDATE_INTERVAL_MS)
  await Promise.all(Array.from({ length: Math.min(threads, total) }, work))
  clearInterval(timer)
  update(error !== undefined ? 'failed' : finished < total ? 'stopped' : 'done', true)
}
