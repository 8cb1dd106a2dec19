import type { FigureKey } from '../control/figures'
import type { TunableDesign } from '../design/tunable'
import type { TuneResult } from '../design/tune'
import type { HistoryRow } from '../optimizers/history'

/** `stopped` by the user, with the best so far as its result; `interrupted` by the end of its process, with none. */
export type SessionStatus = 'running' | 'done' | 'stopped' | 'failed' | 'interrupted'

interface SessionHead {
  id: string
  name: string
  /** ISO 8601, UTC. */
  createdAt: string
  status: SessionStatus
  seed: number
}

/** One tuning run. */
export interface Session extends SessionHead {
  appVersion: string
  design: TunableDesign
  result?: TuneResult
  history: HistoryRow[]
  /** Why it failed. */
  error?: string
}

/** What a list shows of a result. */
export interface ResultSummary {
  feasible: boolean
  inputUnit: string
  figures: Record<FigureKey, number>
}

export interface SessionSummary extends SessionHead {
  summary?: ResultSummary
}
