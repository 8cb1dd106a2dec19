import type { Controller } from '../control/pid'
import { optimize, type RunOptions, type RunResult, type StopReason } from '../optimizers/driver'
import type { HistoryRow } from '../optimizers/history'
import { SharedCosts } from '../optimizers/shared-costs'
import { defaultBudget, type OptimizerSpec } from '../optimizers/spec'
import { assess, type Assessment } from './assess'
import { DesignCost } from './cost'
import { SearchSpace } from './search-space'
import { searchedKeys } from './searched-keys'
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
  /** From `costMemoryFor`, to share with a scout. */
  costs?: SharedArrayBuffer
  cancelled?(): boolean
  onProgress?(progress: TuneProgress): void
}

interface Candidate {
  controller: Controller
  cost: number
}

const PROGRESS_INTERVAL_MS = 100
/** A hasty cost that is this close to the thorough one stands. */
const AGREEMENT = 1e-3
/** In wider ranges a large, poor basin can draw in every descent, so that they agree on the wrong design. */
const MOST_DECADES_FOR_AN_EARLY_END = 4

export function tune(design: TunableDesign, options: TuneOptions = {}): TuneOutcome {
  const started = performance.now()
  const space = new SearchSpace(design)
  const { costOf } = searchCost(design, space, options.costs)
  const records: Candidate[] = []
  const costAt = (x: Float64Array): number => {
    const value = costOf(x)
    if (value < (records.at(-1)?.cost ?? Infinity)) records.push({ controller: space.controllerAt(x), cost: value })
    return value
  }
  let rows: HistoryRow[] = []
  let reported = -Infinity

  const run = search(design, space, costAt, {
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
  const best = confirmed(design, { controller: space.controllerAt(run.best), cost: run.cost }, records)
  history[history.length - 1].bestSoFar = best.cost
  const assessment = assess(design, best.controller)
  const seconds = (performance.now() - started) / 1000
  return { result: { ...assessment, cost: best.cost, evaluations, generations, seconds, stopReason }, history }
}

export function costMemoryFor(design: TunableDesign): SharedArrayBuffer {
  return SharedCosts.memoryFor(searchedKeys(design.ranges).length)
}

/**
 * Runs a tuning's search in another order, and leaves each cost in `costs`, where the tuning finds it ready. A cost depends
 * on its point alone, so the tuning gives the same result whatever the scout has done.
 */
export function scout(design: TunableDesign, costs: SharedArrayBuffer, cancelled?: () => boolean): void {
  const space = new SearchSpace(design)
  const { costOf, isKnown } = searchCost(design, space, costs)
  const workOut = (x: Float64Array): boolean => {
    if (isKnown(x)) return false
    costOf(x)
    return true
  }
  search(design, space, costOf, { cancelled, withoutHistory: true, scout: workOut })
}

function searchCost(
  design: TunableDesign,
  space: SearchSpace,
  memory: SharedArrayBuffer | undefined,
): { costOf: (x: Float64Array) => number; isKnown: (x: Float64Array) => boolean } {
  const cost = new DesignCost(design, 'search')
  const compute = (x: Float64Array): number => cost.of(space.candidateAt(x))
  const shared = memory && new SharedCosts(memory, space.lower.length)
  return {
    costOf: shared ? (x) => shared.get(x) ?? shared.set(x, compute(x)) : compute,
    isKnown: (x) => shared?.get(x) !== undefined,
  }
}

function search(design: TunableDesign, space: SearchSpace, cost: (x: Float64Array) => number, options: RunOptions): RunResult {
  return optimize({ lower: space.lower, upper: space.upper, isDesign: true, cost }, design.optimizer, {
    ...options,
    preliminary: preliminaryControllers(design).map((controller) => space.pointOf(controller)),
    mayEndEarly: space.decades <= MOST_DECADES_FOR_AN_EARLY_END && leavesTheEndOpen(design.optimizer, space.lower.length),
  })
}

/** A budget or a target of the user's own says how long to search. A stored design has the default written out. */
function leavesTheEndOpen(optimizer: OptimizerSpec, dimension: number): boolean {
  return optimizer.target === undefined && optimizer.budget === defaultBudget(optimizer, dimension)
}

/**
 * A search presses against its limits, where a hasty figure may pass and the thorough one fail. Then an earlier record,
 * which has more room, is delivered instead.
 */
function confirmed(design: TunableDesign, found: Candidate, records: Candidate[]): Candidate {
  if (!Number.isFinite(found.cost)) return found
  const cost = new DesignCost(design)
  let best = { ...found, cost: cost.of(found.controller) }
  for (let back = 2; back <= records.length; back = Math.ceil(1.15 * back)) {
    const { controller, cost: hasty } = records[records.length - back]
    if (hasty >= best.cost - AGREEMENT * Math.abs(best.cost)) break
    const thorough = cost.of(controller)
    if (thorough < best.cost) best = { controller, cost: thorough }
  }
  return best
}
