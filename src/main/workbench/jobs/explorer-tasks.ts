import type { FunctionSource } from '../../../shared/functions/test-function'
import { messageOf } from '../../../shared/input-error'
import type { OptimizerSpec } from '../../../shared/optimizers/spec'
import { liveRun, type LiveOutcome, type LiveProgress } from '../../../shared/study/live-run'
import type { StudySpec } from '../../../shared/study/spec'
import { plannedRuns, planStudy, type RunRecord, type StudyPlan } from '../../../shared/study/study'
import { StudyRunner, type StudyWork } from '../../../shared/study/study-runner'
import { packRuns, type RunBatch } from '../store/run-batch'
import type { TaskContext } from './task-context'

/** Long enough to hide the cost of a task, and short enough that other work soon gets its turn. */
const SLICE_MS = 250

export interface StudySlice extends StudyWork {
  /** Shared by all the threads of a study: the index of the next run that nobody has taken. */
  next: Int32Array
}

export interface SliceOutcome {
  /** As they were reported ahead, if they were: a report may be overtaken by the outcome, and then never arrives. */
  ahead?: RunBatch
  runs: RunBatch
  error?: string
}

/**
 * Takes runs until its time is up, so that tiny runs are batched and long ones are not. If the last one drags on, those
 * before it are reported ahead, once; the outcome has them too.
 */
function studySlice(slice: StudySlice, context: TaskContext<RunBatch>): SliceOutcome {
  const runner = new StudyRunner(slice)
  const runs: RunRecord[] = []
  const deadline = performance.now() + SLICE_MS
  let polls = 0
  let ahead: RunBatch | undefined
  const cancelled = (): boolean => {
    if (!ahead && ++polls % 256 === 0 && performance.now() > deadline + SLICE_MS) {
      ahead = packRuns(runs.splice(0))
      context.onProgress(ahead)
    }
    return context.cancelled()
  }
  try {
    do {
      const index = Atomics.add(slice.next, 0, 1)
      const run = index < plannedRuns(slice) ? runner.run(index, cancelled) : undefined
      if (!run) break
      runs.push(run)
    } while (performance.now() < deadline)
  } catch (error) {
    return { ahead, runs: packRuns(runs), error: messageOf(error) }
  }
  return { ahead, runs: packRuns(runs) }
}

export const EXPLORER_TASKS = {
  planStudy: ({ spec, sources }: { spec: StudySpec; sources: FunctionSource[] }): StudyPlan => planStudy(spec, sources),
  studySlice,
  liveRun: (input: { source: FunctionSource; optimizer: OptimizerSpec }, context: TaskContext<LiveProgress>): LiveOutcome =>
    liveRun(input.source, input.optimizer, context),
}
