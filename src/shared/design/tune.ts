import type { Controller } from '../control/pid'
import { optimize, type StopReason } from '../optimizers/driver'
import type { HistoryRow } from '../optimizers/history'
import { assess, type Assessment } from './assess'
import { DesignCost } from './cost'
import { SearchSpace } from './search-space'
import { preliminaryControllers, type TunableDesign } from './tunable'

export interface TuneResult extends Assessment {
  cost: number
  evaluations: number
  generations: number
  seconds: number
  stopReason: StopReason
}

export interface TuneOutcome {
  result: TuneResult
  history: HistoryRow[]
}

export interface TuneProgress {
  /** The history rows since the last report; at least one. */
  rows: HistoryRow[]
  /** The best so far. */
  controller: Controller
}

export interface TuneOptions {
  cancelled?(): boolean
  onProgress?(progress: TuneProgress): void
}

const PROGRESS_INTERVAL_MS = 100

export function tune(design: TunableDesign, options: TuneOptions = {}): TuneOutcome {
  const started = performance.now()
  const space = new SearchSpace(design.ranges, design.controller ?? {}, design.digits)
  const cost = new DesignCost(design)
  let rows: HistoryRow[] = []
  let reported = -Infinity

  const run = optimize({ lower: space.lower, upper: space.upper, cost: (x) => cost.of(space.pidAt(x)) }, design.optimizer, {
    preliminary: preliminaryControllers(design).map((controller) => space.pointOf(controller)),
    cancelled: () => options.cancelled?.() ?? false,
    onRow: (row, best) => {
      rows.push(row)
      if (performance.now() - reported < PROGRESS_INTERVAL_MS) return
      options.onProgress?.({ rows, controller: space.controllerAt(best) })
      rows = []
      reported = performance.now()
    },
  })

  const { evaluations, generations, stopReason, history } = run
  const assessment = assess(design, space.controllerAt(run.best))
  const seconds = (performance.now() - started) / 1000
  return { result: { ...assessment, cost: run.cost, evaluations, generations, seconds, stopReason }, history }
}
