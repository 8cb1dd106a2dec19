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

export interface StudySlice extends StudyWork {
  id: string
  /** Shared by all the threads of a study: the index of the next run that nobody has taken. */
  next: Int32Array
}

/** One thread's part in a study. It outlives a slice, since the code that was compiled for its objects would not. */
class StudyThread {
  private readonly runner: StudyRunner
  private readonly runs = new RunPacker()
  private deadline = Infinity
  private polls = 0

  constructor(
    readonly study: StudySlice,
    private context: TaskContext<RunBatch>,
  ) {
    this.runner = new StudyRunner(study, () => this.cancelled())
  }

  /** Takes runs until its time is up, so that tiny runs are batched and long ones are not. It reports them as progress. */
  slice(context: TaskContext<RunBatch>): void {
    this.context = context
    this.deadline = performance.now() + SLICE_MS
    try {
      while (this.runNext() && performance.now() < this.deadline) if (this.runs.isFull) this.report()
    } finally {
      this.report()
    }
  }

  private runNext(): boolean {
    const index = Atomics.add(this.study.next, 0, 1)
    const run = index < plannedRuns(this.study) ? this.runner.run(index) : undefined
    if (run) this.runs.add(run)
    return run !== undefined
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

let last: StudyThread | undefined

export const EXPLORER_TASKS = {
  planStudy: ({ spec, sources }: { spec: StudySpec; sources: FunctionSource[] }): StudyPlan => planStudy(spec, sources),
  studySlice: (slice: StudySlice, context: TaskContext<RunBatch>): null => {
    if (last?.study.id !== slice.id) last = new StudyThread(slice, context)
    last.slice(context)
    return null
  },
  liveRun: (input: { source: FunctionSource; optimizer: OptimizerSpec }, context: TaskContext<LiveProgress>): LiveOutcome =>
    liveRun(input.source, input.optimizer, context),
  searchSettings: (
    input: { spec: SettingsSearchSpec; source: FunctionSource },
    context: TaskContext<SettingsFound>,
  ): SettingsFound => searchSettings(input.spec, input.source, context),
}
