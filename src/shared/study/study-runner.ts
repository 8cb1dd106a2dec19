import { buildFunction, type FunctionSource, type TestFunction } from '../functions/test-function'
import { resolveSpec, withSeed, type ResolvedSpec } from '../optimizers/driver'
import { scoredRun } from './scored-run'
import type { TraceOptions } from './scorers'
import { placeOf, plannedRuns, seedOfRun, type RunRecord, type Study } from './study'

export interface StudyWork extends Pick<Study, 'spec' | 'plan'> {
  sources: FunctionSource[]
}

/** The entries of all traces together; a very large study gets coarser traces. */
const TRACE_ENTRIES = 1_000_000

/** Does any run of one study. A result depends on the run's index alone. */
export class StudyRunner {
  private readonly functions: TestFunction[] = []
  private readonly specs: ResolvedSpec[] = []
  private readonly trace: TraceOptions

  constructor(
    private readonly work: StudyWork,
    private readonly cancelled?: () => boolean,
  ) {
    this.trace = { points: Math.min(300, Math.floor(TRACE_ENTRIES / plannedRuns(work))), tolerance: work.spec.tolerance }
  }

  /** A run that is cancelled has no record: it did not have the budget of the others. */
  run(index: number): RunRecord | undefined {
    const { plan, sources } = this.work
    const { function: f, optimizer } = placeOf(plan, index)
    const target = (this.functions[f] ??= buildFunction(sources[f]))
    const spec = (this.specs[f * plan.optimizers.length + optimizer] ??= resolveSpec(
      plan.settings[f][optimizer],
      target.lower.length,
    ))
    const { run, score } = scoredRun(target, withSeed(spec, seedOfRun(plan, index)), {
      trace: this.trace,
      cancelled: this.cancelled,
      withoutHistory: true,
    })
    return run.stopReason === 'cancelled' ? undefined : { index, ...score }
  }
}
