import type { Session, SessionSummary } from '../sessions/session'

export interface SessionRequests {
  /** Newest first. */
  'sessions.list': { input: null; output: SessionSummary[] }
  /** `id` may be cut short, as long as it names one session. */
  'sessions.get': { input: { id: string }; output: Session }
}

export interface SessionEvents {
  'sessions.changed': null
}
