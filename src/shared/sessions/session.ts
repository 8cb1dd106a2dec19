import type { FigureKey } from '../control/figures'
import type { TunableDesign } from '../design/tunable'
import type { TuneResult } from '../design/tune'
import type { Level } from '../design/verdict'
import type { HistoryRow } from '../optimizers/history'
import type { Settings } from '../targets/target'

/**
 * `stopped` by the user, with the best so far as its result; `interrupted` by the end of its process, with none;
 * `manual` is a controller that was set by hand, with no search behind it.
 */
export const SESSION_STATUSES = ['running', 'done', 'stopped', 'failed', 'interrupted', 'manual'] as const
export type SessionStatus = (typeof SESSION_STATUSES)[number]

export const MAX_NOTES_LENGTH = 20_000

/** What the user may change in a saved session. */
export interface SessionLabels {
  name: string
  notes: string
  starred: boolean
}

interface SessionHead extends SessionLabels {
  id: string
  /** ISO 8601, UTC. */
  createdAt: string
  status: SessionStatus
  seed: number
}

export interface SessionResult extends TuneResult {
  /** What did the search's arithmetic, such as "V8 13.6.233.17 on x64"; the first release did not record it. */
  engine?: string
}

/** One tuning run, or one controller set by hand. */
export interface Session extends SessionHead {
  appVersion: string
  design: TunableDesign
  result?: SessionResult
  history: HistoryRow[]
  /** Why it failed. */
  error?: string
}

/** What a list shows of a result. */
export interface ResultSummary {
  feasible: boolean
  level: Level
  /** Missing for a continuous design. */
  target?: { name: string; sampleTime: number }
  /** The target's own numbers, or else the standard form's. */
  gains: Settings
  inputUnit: string
  figures: Record<FigureKey, number>
}

export interface SessionSummary extends SessionHead {
  plant: string
  optimizer: string
  /** Its place among the sessions of its name, oldest first; missing if it is the only one. */
  run?: number
  summary?: ResultSummary
}
