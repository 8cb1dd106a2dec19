import type { TunableDesign } from '../../../shared/design/tunable'
import { tune, type TuneOutcome, type TuneProgress } from '../../../shared/design/tune'

export interface TaskContext<Progress> {
  cancelled(): boolean
  onProgress(progress: Progress): void
}

/** What the pool's threads can do. A task is synchronous, and takes and returns plain data. */
export const TASKS = {
  tune: (design: TunableDesign, context: TaskContext<TuneProgress>): TuneOutcome => tune(design, context),
}

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>
export type TaskProgress<Name extends TaskName> =
  Parameters<(typeof TASKS)[Name]>[1] extends TaskContext<infer Progress> ? Progress : never
