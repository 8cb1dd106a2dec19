import type { Design } from '../../../shared/design/design'
import { sweptDesigns, type Sweep } from '../../../shared/design/trade-off'
import type { TunableDesign } from '../../../shared/design/tunable'
import { scout, tune, type TuneOutcome, type TuneProgress } from '../../../shared/design/tune'
import { EXPLORER_TASKS } from './explorer-tasks'
import { SESSION_TASKS } from './session-tasks'
import type { TaskContext } from './task-context'

/** `costs` is the memory that a tuning shares with its scout. */
type Shared = { costs: SharedArrayBuffer }

/** What the pool's threads can do. A task is synchronous, and takes and returns plain data. */
export const TASKS = {
  tune: ({ costs, ...design }: TunableDesign & Partial<Shared>, context: TaskContext<TuneProgress>): TuneOutcome =>
    tune(design, { ...context, costs }),
  scout: ({ costs, ...design }: TunableDesign & Shared, context: TaskContext<never>): void =>
    scout(design, costs, () => context.cancelled()),
  sweptDesigns: ({ design, sweep }: { design: Design; sweep: Sweep }): ReturnType<typeof sweptDesigns> =>
    sweptDesigns(design, sweep),
  nothing: (_input: null): null => null,
  ...SESSION_TASKS,
  ...EXPLORER_TASKS,
}

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskOutput<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>
export type TaskProgress<Name extends TaskName> =
  Parameters<(typeof TASKS)[Name]>[1] extends TaskContext<infer Progress> ? Progress : never
