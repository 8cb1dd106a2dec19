import type { FigureKey } from '../control/figures'
import type { ImportedSession } from '../sessions/import-report'
import type { FigurePoint, SessionFilter, SessionOrder } from '../sessions/query'
import type { Session, SessionLabels, SessionSummary } from '../sessions/session'

/** How many whole sessions a page sends or asks for at once, so that copying them never holds up the window. */
export const SESSIONS_PER_REQUEST = 4

/** The name under which the design form is kept. */
export const DESIGN_DRAFT = 'design'

export interface StorageNotice {
  /** A damaged database was `set-aside` and replaced; with an `unavailable` one nothing can be saved. */
  kind: 'set-aside' | 'unavailable'
  message: string
}

/** An `id` may be cut short, as long as it names one session. */
export interface SessionRequests {
  /** Newest first; without a filter, all but the deleted. */
  'sessions.list': { input: SessionFilter | null; output: SessionSummary[] }
  /** The IDs alone; `sessions.summaries` then gives the rows on show, in any order. */
  'sessions.find': { input: { filter: SessionFilter; order: SessionOrder }; output: string[] }
  'sessions.summaries': { input: { ids: string[] }; output: SessionSummary[] }
  'sessions.points': { input: { filter: SessionFilter; x: FigureKey; y: FigureKey }; output: FigurePoint[] }
  'sessions.get': { input: { id: string }; output: Session }
  /** In the order asked for, deleted ones included. */
  'sessions.getMany': { input: { ids: string[] }; output: Session[] }
  'sessions.relabel': { input: { id: string } & Partial<SessionLabels>; output: Session }
  /** These two yield the whole IDs. */
  'sessions.delete': { input: { ids: string[] }; output: string[] }
  'sessions.restore': { input: { ids: string[] }; output: string[] }
  /** Removes deleted sessions for good, and counts them. */
  'sessions.purge': { input: { ids: string[] }; output: number }
  'sessions.saveManual': { input: { design: unknown; controller: unknown }; output: Session }
  /** The entries of a session file. All are added, or none. */
  'sessions.import': { input: { sessions: unknown[] }; output: ImportedSession[] }

  'storage.notices': { input: null; output: StorageNotice[] }
  /** A view's unsaved state, as text that only the view reads. */
  'drafts.get': { input: { name: string }; output: string | null }
  'drafts.save': { input: { name: string; content: string }; output: null }
}

export interface SessionEvents {
  /** By this process or by another. */
  'sessions.changed': null
}
