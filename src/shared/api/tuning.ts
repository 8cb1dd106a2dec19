import type { TuneProgress } from '../design/tune'
import type { Session } from '../sessions/session'

export interface TuningRequests {
  /** The caller names the job, so that it knows its events even if they overtake the reply. */
  'tuning.start': { input: { job: string; design: unknown }; output: { session: string } }
  'tuning.stop': { input: { job: string }; output: null }
}

export interface TuningEvents {
  'tuning.progress': TuneProgress & { job: string }
  /** With `saveError`, the session is complete but not in the database. */
  'tuning.finished': { job: string; session: Session; saveError?: string }
}
