import type { FunctionSource } from '../../../shared/functions/test-function'
import type { OptimizerSpec } from '../../../shared/optimizers/spec'
import { liveRun, type LiveOutcome, type LiveProgress } from '../../../shared/study/live-run'
import type { StudySpec } from '../../../shared/study/spec'
import { plannedRuns, planStudy, type RunRecord, type StudyPlan } from '../../../shared/study/study'
import { StudyRunner, type StudyWork } from '../../../shared/study/study-runner'
import { packRuns, type RunBatch } from '../store/run-batch'
import type { TaskContext } from './task-context'

/** Long enough to hide the cost of a task, and short enough that other work soon gets its turn. */
const SLICE_MS = 250
/** Few enough that passing them on never holds up the main thread. */
const BATCH_RUNS = 1000

export interface StudySlice extends StudyWork {
  /** Shared by all the threads of a study: the index of the next run that nobody has taken. */
  next: Int32Array
}

/** Takes runs until its time is up, so that tiny runs are batched and long ones are not. It reports them as progress. */
function studySlice(slice: StudySlice, context: TaskContext<RunBatch>): null {
  const runner = new StudyRunner(slice)
  const runs: RunRecord[] = []
  const deadline = performance.now() + SLICE_MS
  const report = (): void => {
    if (runs.length > 0) context.onProgress(packRuns(runs.splice(0)))
  }
  let polls = 0
  const cancelled = (): boolean => {
    // A run that drags on must not hold back those before it.
    if (++polls % 256 === 0 && runs.length > 0 && performance.now() > deadline + SLICE_MS) report()
    return context.cancelled()
  }
  try {
    do {
      const index = Atomics.add(slice.next, 0, 1)
      const run = index < plannedRuns(slice) ? runner.run(index, cancelled) : undefined
      if (!run) break
      if (runs.push(run) === BATCH_RUNS) report()
    } while (performance.now() < deadline)
  } finally {
    report()
  }
  return null
}

export const EXPLORER_TASKS = {
  planStudy: ({ spec, sources }: { spec: StudySpec; sources: FunctionSource[] }): StudyPlan => planStudy(spec, sources),
  studySlice,
  liveRun: (input: { source: FunctionSource; optimizer: OptimizerSpec }, context: TaskContext<LiveProgress>): LiveOutcome =>
    liveRun(input.source, input.optimizer, context),
}
