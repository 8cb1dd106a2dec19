import { Random } from '../numeric/random'
import { nextRecordedGeneration, summarisePopulation, type HistoryRow } from './history'
import type { Point, SearchContext } from './optimizer'
import { initialPopulation, type Seeding } from './population'
import { optimizerNamed } from './registry'
import { resolveSettings } from './settings'
import { completeOptimizerSpec, RUN_SETTINGS, type OptimizerSpec } from './spec'

export interface Problem {
  lower: readonly number[]
  upper: readonly number[]
  /** `elapsed` is the share of the budget used so far. `x` is reused between calls. */
  cost(x: Float64Array, elapsed: number): number
}

export interface RunOptions {
  /** In the problem's own coordinates. */
  preliminary?: readonly (readonly number[])[]
  /** Polled after every evaluation. */
  cancelled?(): boolean
  /** Called for each row of the history, with the best point so far, which is reused. */
  onRow?(row: HistoryRow, best: Float64Array): void
  /** Called after every generation. `population` copies the members out, in the problem's own coordinates. */
  onGeneration?(generation: number, population: () => number[][], costs: readonly number[]): void
}

export type StopReason = 'budget' | 'finished' | 'cancelled'

export interface RunResult {
  best: number[]
  cost: number
  evaluations: number
  generations: number
  stopReason: StopReason
  history: HistoryRow[]
}

/** Runs one optimizer on one problem. Bounds, budget, seeding, history and cancelling are handled here, for all. */
export function optimize(problem: Problem, spec: OptimizerSpec, options: RunOptions = {}): RunResult {
  const complete = completeOptimizerSpec(spec, problem.lower.length)
  const optimizer = optimizerNamed(spec.name)
  const run = new Run(problem, complete, options)
  const search = optimizer.search(run, resolveSettings(optimizer.settings, complete, run.dimension))

  let stopReason: StopReason | undefined
  for (let step = search.next(); !step.done && !stopReason;) {
    const costs: number[] = []
    for (const point of step.value) {
      costs.push(run.evaluate(point))
      stopReason = run.evaluations >= run.budget ? 'budget' : options.cancelled?.() ? 'cancelled' : undefined
      if (stopReason) break
    }
    // A complete batch is handed back even at the end, so that its generation counts.
    if (costs.length === step.value.length) step = search.next(costs)
  }
  return run.finish(stopReason ?? 'finished')
}

class Run implements SearchContext {
  readonly dimension: number
  readonly budget: number
  readonly random: Random
  evaluations = 0

  private readonly widths: Float64Array
  private readonly seeding: Seeding
  private readonly x: Float64Array
  private readonly best: Float64Array
  private bestCost = Infinity
  private readonly history: HistoryRow[] = []
  private generation = 0
  private nextRecorded = 1
  private population: readonly Point[] = []
  private costs: readonly number[] = []
  private step: number | undefined
  private readonly members = (): number[][] =>
    this.population.map((point) => this.problem.lower.map((low, i) => low + point[i] * this.widths[i]))

  constructor(
    private readonly problem: Problem,
    spec: OptimizerSpec,
    private readonly options: RunOptions,
  ) {
    const { lower, upper } = problem
    this.dimension = lower.length
    const settings = resolveSettings(RUN_SETTINGS, spec, this.dimension)
    this.budget = settings.budget
    this.random = new Random(settings.seed)
    this.widths = Float64Array.from(lower, (low, i) => upper[i] - low)
    this.x = new Float64Array(this.dimension)
    this.best = new Float64Array(this.dimension)
    this.seeding = {
      preliminary: (options.preliminary ?? []).map((x) =>
        this.widths.map((width, i) => (width > 0 ? (x[i] - lower[i]) / width : 0)),
      ),
      spread: settings.preliminaryFill === 'normal' ? settings.preliminarySpread : undefined,
    }
  }

  initialPopulation(size: number): Point[] {
    return initialPopulation(size, this.dimension, this.random, this.seeding)
  }

  endGeneration(population: readonly Point[], costs: readonly number[], step?: number): void {
    this.population = population
    this.costs = costs
    this.step = step
    if (++this.generation >= this.nextRecorded) this.record()
    this.options.onGeneration?.(this.generation, this.members, costs)
  }

  evaluate(point: Point): number {
    const { x, widths, problem } = this
    for (let i = 0; i < x.length; i++) {
      const unit = (point[i] = point[i] > 0 ? (point[i] < 1 ? point[i] : 1) : 0)
      x[i] = unit === 1 ? problem.upper[i] : problem.lower[i] + unit * widths[i]
    }
    const value = problem.cost(x, this.evaluations / this.budget)
    const cost = Number.isFinite(value) ? value : Infinity
    if (this.evaluations++ === 0 || cost < this.bestCost) {
      this.bestCost = cost
      this.best.set(x)
    }
    return cost
  }

  finish(stopReason: StopReason): RunResult {
    const { evaluations, history } = this
    if (this.generation > 0 && history.at(-1)?.evaluations !== evaluations) this.record()
    return { best: Array.from(this.best), cost: this.bestCost, evaluations, generations: this.generation, stopReason, history }
  }

  private record(): void {
    const row: HistoryRow = {
      generation: this.generation,
      evaluations: this.evaluations,
      bestSoFar: this.bestCost,
      ...summarisePopulation(this.population, this.costs, this.widths),
      ...(this.step !== undefined && { step: this.step }),
    }
    this.history.push(row)
    this.nextRecorded = nextRecordedGeneration(this.generation)
    this.options.onRow?.(row, this.best)
  }
}
