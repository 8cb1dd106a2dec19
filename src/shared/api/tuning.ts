import type { TuneProgress } from '../design/tune'
import type { Session } from '../sessions/session'

export interface TuningRequests {
  /** The caller names the job, so that it knows its events even if they overtake the reply. `repeats` is the session run again. */
  'tuning.start': { input: { job: string; design: unknown; repeats?: string }; output: { session: string } }
}

export interface TuningEvents {
  'tuning.progress': TuneProgress & { job: string }
  /** Only if the database keeps the result waiting, so that it can be shown meanwhile. */
  'tuning.saving': { job: string; session: Session }
  /** With `saveError`, the session is complete but not in the database. If it is `deleted`, that is what stopped it. */
  'tuning.finished': { job: string; session: Session; saveError?: string; deleted?: true }
}
