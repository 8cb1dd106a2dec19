import type { Controller } from '../control/pid'
import type { Design } from '../design/design'
import type { Sweep, TradeOffPoint } from '../design/trade-off'
import type { TunableDesign } from '../design/tunable'
import type { HistoryRow } from '../optimizers/history'
import type { SettingsFound, SettingsSearchSpec } from '../study/settings-search'
import type { RunSpec } from '../study/spec'
import type { ExplorerEvents } from './explorer'
import type { TradeOffEvents } from './trade-off'
import type { TuningEvents } from './tuning'

interface TuningState {
  session: string
  design: TunableDesign
  history: HistoryRow[]
  /** The best so far. */
  controller?: Controller
  ending?: TuningEvents['tuning.finished']
}

/** All that a job's events have said so far. `ending` is its last event, once it has ended. */
export interface JobStates {
  tuning: TuningState
  /** A tuning that runs the session `original` again. */
  repeat: TuningState & { original: string }
  sweep: { design: Design; sweep: Sweep; expected: number; points: TradeOffPoint[]; ending?: TradeOffEvents['tradeOff.finished'] }
  /** One run of the explorer. */
  run: { spec: RunSpec; cecData?: string; history: HistoryRow[]; ending?: ExplorerEvents['explorer.finished'] }
  /** The tuning of an optimizer's own settings. */
  settings: {
    spec: SettingsSearchSpec
    cecData?: string
    found?: SettingsFound
    ending?: ExplorerEvents['explorer.settingsFinished']
  }
  /** The job is named by the study's ID, and `studies.get` has its runs. */
  study: { ending?: ExplorerEvents['studies.update'] }
}

export type JobKind = keyof JobStates

export interface JobListing {
  job: string
  kind: JobKind
  title: string
}

export type JobReport<Kind extends JobKind = JobKind> = { [K in Kind]: JobListing & { kind: K; state: JobStates[K] } }[Kind]

export interface JobRequests {
  /** Those that are running in this process, oldest first. */
  'jobs.list': { input: null; output: JobListing[] }
  /** Null if it is unknown, or has ended long ago. */
  'jobs.get': { input: { job: string }; output: JobReport | null }
  /** It ends soon after, with what it has. A job that is not running is ignored. */
  'jobs.stop': { input: { job: string }; output: null }
  /** Other names of `jobs.stop`. */
  'tuning.stop': JobRequests['jobs.stop']
  'tradeOff.stop': JobRequests['jobs.stop']
  'explorer.stop': JobRequests['jobs.stop']
}

export interface JobEvents {
  /** As `jobs.list`, whenever a job starts or ends. */
  'jobs.changed': JobListing[]
}
