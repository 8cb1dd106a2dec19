import type { FunctionSource } from '../../../shared/functions/test-function'
import type { OptimizerSpec } from '../../../shared/optimizers/spec'
import { liveRun, type LiveOutcome, type LiveProgress } from '../../../shared/study/live-run'
import { searchSettings, type SettingsFound, type SettingsSearchSpec } from '../../../shared/study/settings-search'
import type { StudySpec } from '../../../shared/study/spec'
import { plannedRuns, planStudy, type StudyPlan } from '../../../shared/study/study'
import { StudyRunner, type StudyWork } from '../../../shared/study/study-runner'
import { RunPacker, type RunBatch } from '../store/run-batch'
import type { TaskContext } from './task-context'

/** Long enough to hide the cost of a task, and short enough that other work soon gets its turn. */
const SLICE_MS = 250
/** Few enough that passing them on never holds up the main thread. */
const BATCH_RUNS = 250

export interface StudySlice extends StudyWork {
  id: string
  /** Shared by all the threads of a study: the index of the next run that nobody has taken. */
  next: Int32Array
}

/** This thread's last study. Building its functions for every slice would also throw away the code compiled for them. */
let last: { id: string; runner: StudyRunner } | undefined

/** Takes runs until its time is up, so that tiny runs are batched and long ones are not. It reports them as progress. */
class Slice {
  private readonly runs = new RunPacker()
  private readonly deadline = performance.now() + SLICE_MS
  private polls = 0

  constructor(private readonly context: TaskContext<RunBatch>) {}

  work(slice: StudySlice): null {
    if (last?.id !== slice.id) last = { id: slice.id, runner: new StudyRunner(slice) }
    const { runner } = last
    const total = plannedRuns(slice)
    const cancelled = (): boolean => this.cancelled()
    try {
      do {
        const index = Atomics.add(slice.next, 0, 1)
        const run = index < total ? runner.run(index, cancelled) : undefined
        if (!run) break
        if (this.runs.add(run) === BATCH_RUNS) this.report()
      } while (performance.now() < this.deadline)
    } finally {
      this.report()
    }
    return null
  }

  private cancelled(): boolean {
    // A run that drags on must not hold back those before it.
    if (++this.polls % 256 === 0 && performance.now() > this.deadline + SLICE_MS) this.report()
    return this.context.cancelled()
  }

  private report(): void {
    const batch = this.runs.take()
    if (batch) this.context.onProgress(batch)
  }
}

export const EXPLORER_TASKS = {
  planStudy: ({ spec, sources }: { spec: StudySpec; sources: FunctionSource[] }): StudyPlan => planStudy(spec, sources),
  studySlice: (slice: StudySlice, context: TaskContext<RunBatch>): null => new Slice(context).work(slice),
  liveRun: (input: { source: FunctionSource; optimizer: OptimizerSpec }, context: TaskContext<LiveProgress>): LiveOutcome =>
    liveRun(input.source, input.optimizer, context),
  searchSettings: (
    input: { spec: SettingsSearchSpec; source: FunctionSource },
    context: TaskContext<SettingsFound>,
  ): SettingsFound => searchSettings(input.spec, input.source, context),
}
