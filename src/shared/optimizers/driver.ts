import { Random } from '../numeric/random'
import { nextRecordedGeneration, summarisePopulation, type HistoryRow } from './history'
import type { Candidate, MappingState, Optimizer, Point, SearchContext, Steps } from './optimizer'
import { polish } from './polish'
import { initialPopulation, type Seeding } from './population'
import { optimizerNamed } from './registry'
import { RUN_SETTINGS } from './run-settings'
import { resolveSettings, type SettingValues } from './settings'
import { completeOptimizerSpec, type OptimizerSpec } from './spec'
import { StoppingRules, type StopReason } from './stopping'

export type { StopReason }

export interface Problem {
  lower: readonly number[]
  upper: readonly number[]
  /** A controller design: its cost jumps at each limit, and is negative within them. */
  isDesign?: boolean
  /** `elapsed` is the share of the budget used so far. `x` is reused between calls. */
  cost(x: Float64Array, elapsed: number): number
}

export interface RunOptions {
  /** In the problem's own coordinates. */
  preliminary?: readonly (readonly number[])[]
  /** Makes the budget a ceiling, for a search that can tell when more is unlikely to pay. */
  mayEndEarly?: boolean
  /** Polled after every evaluation. */
  cancelled?: () => boolean
  /** Saves a cheap cost function a quarter of its time. */
  withoutHistory?: boolean
  /**
   * Makes this run a scout for an equal one on another thread. It goes through each batch backwards first, until it meets
   * the other: this must work out a point's cost for both, and return false if that was already known.
   */
  scout?(x: Float64Array): boolean
  /** Adds MVMO's mapping to the rows. */
  withMapping?: boolean
  /** Called for each row of the history, with the best point so far, which is reused. */
  onRow?(row: HistoryRow, best: Float64Array): void
  /** Called after every generation. `population` copies the members out, in the problem's own coordinates. */
  onGeneration?(generation: number, population: () => number[][], costs: readonly number[]): void
}

export interface RunResult {
  best: number[]
  cost: number
  evaluations: number
  generations: number
  stopReason: StopReason
  history: HistoryRow[]
}

const ENDS_THE_RUN: readonly StopReason[] = ['cancelled', 'time', 'target']

/** A spec with every default worked out. That takes as long as a short run, so runs that differ only in their seeds share one. */
export interface ResolvedSpec {
  optimizer: Optimizer
  settings: SettingValues<typeof RUN_SETTINGS>
  own: SettingValues<Optimizer['settings']>
}

export function resolveSpec(spec: OptimizerSpec, dimension: number): ResolvedSpec {
  const complete = completeOptimizerSpec(spec, dimension)
  const optimizer = optimizerNamed(spec.name)
  const own = resolveSettings(optimizer.settings, complete, dimension)
  return { optimizer, settings: resolveSettings(RUN_SETTINGS, complete, dimension), own }
}

export function withSeed(resolved: ResolvedSpec, seed: number): ResolvedSpec {
  return { ...resolved, settings: { ...resolved.settings, seed } }
}

/** Runs one optimizer on one problem. Bounds, stopping, seeding, history and polish are handled here, for all. */
export function optimize(problem: Problem, spec: OptimizerSpec, options: RunOptions = {}): RunResult {
  return optimizeResolved(problem, resolveSpec(spec, problem.lower.length), options)
}

export function optimizeResolved(problem: Problem, { optimizer, settings, own }: ResolvedSpec, options: RunOptions): RunResult {
  const kept = settings.polish === 'none' ? 0 : Math.floor(settings.budget * settings.polishShare)
  const run = new Run(problem, settings, options)

  run.budget = settings.budget - kept
  const stopReason = run.follow(optimizer.search(run, own))
  if (settings.polish === 'none' || kept === 0 || ENDS_THE_RUN.includes(stopReason)) return run.finish(stopReason)

  run.beginPolish(kept)
  const polishReason = run.follow(polish(run, settings.polish))
  return run.finish(ENDS_THE_RUN.includes(polishReason) ? polishReason : stopReason)
}

class Run implements SearchContext {
  readonly dimension: number
  readonly generationLimit: number
  readonly preliminaryCount: number
  readonly isDesign: boolean
  readonly mayEndEarly: boolean
  readonly random: Random
  budget: number
  evaluations = 0

  private readonly wholeBudget: number
  private readonly rules: StoppingRules
  private readonly lower: Float64Array
  private readonly upper: Float64Array
  private readonly widths: Float64Array
  private readonly seeding: Seeding
  private readonly x: Float64Array
  private readonly bestX: Float64Array
  private readonly bestPoint: Point
  private bestCost = Infinity
  private stopReason: StopReason | undefined
  private polishing = false
  private readonly history: HistoryRow[] = []
  private generation = 0
  private nextRecorded = 1
  private population: readonly Point[] = []
  private costs: readonly number[] = []
  private step: number | undefined
  private readMapping: (() => MappingState[]) | undefined
  private readonly members = (): number[][] => {
    // Once compiled, `map` makes arrays of another kind, and the code of all who read them is thrown away.
    const members: number[][] = []
    for (const point of this.population) {
      const x: number[] = []
      for (let i = 0; i < this.dimension; i++) x.push(this.lower[i] + point[i] * this.widths[i])
      members.push(x)
    }
    return members
  }

  constructor(
    private readonly problem: Problem,
    private readonly settings: SettingValues<typeof RUN_SETTINGS>,
    private readonly options: RunOptions,
  ) {
    const { lower, upper } = problem
    this.dimension = lower.length
    this.budget = this.wholeBudget = settings.budget
    this.generationLimit = settings.generations ?? Infinity
    this.isDesign = problem.isDesign ?? false
    this.mayEndEarly = options.mayEndEarly ?? false
    this.rules = new StoppingRules(settings, options.cancelled)
    this.random = new Random(settings.seed)
    this.lower = new Float64Array(lower)
    this.upper = new Float64Array(upper)
    this.widths = new Float64Array(this.dimension)
    for (let i = 0; i < this.dimension; i++) this.widths[i] = upper[i] - lower[i]
    this.x = new Float64Array(this.dimension)
    this.bestX = new Float64Array(this.dimension)
    this.bestPoint = new Float64Array(this.dimension)
    this.seeding = {
      preliminary:
        options.preliminary?.map((x) => this.widths.map((width, i) => (width > 0 ? (x[i] - lower[i]) / width : 0))) ?? [],
      spread: settings.preliminaryFill === 'normal' ? settings.preliminarySpread : undefined,
    }
    this.preliminaryCount = this.seeding.preliminary.length
  }

  get progress(): number {
    return Math.min(1, Math.max(this.evaluations / this.budget, this.generation / this.generationLimit))
  }

  best(): Candidate {
    return { point: this.bestPoint.slice(), cost: this.bestCost }
  }

  initialPopulation(size: number): Point[] {
    return initialPopulation(size, this.dimension, this.random, this.seeding)
  }

  endGeneration(population: readonly Point[], costs: readonly number[], step?: number): void {
    this.population = population
    this.costs = costs
    this.step = step
    if (++this.generation >= this.nextRecorded && !this.options.withoutHistory) this.record()
    this.options.onGeneration?.(this.generation, this.members, costs)
    if (!this.polishing) this.stopReason ??= this.rules.afterGeneration(this.generation, this.bestCost)
  }

  foresee(part: (context: SearchContext) => Steps<unknown>): void {
    if (!this.options.scout) return
    const aside = new Run(this.problem, this.settings, {
      cancelled: this.options.cancelled,
      withoutHistory: true,
    })
    aside.follow(part(aside))
  }

  showMapping(read: () => MappingState[]): void {
    if (this.options.withMapping) this.readMapping = read
  }

  /** Evaluates what a search asks for, until it ends or a rule ends it. */
  follow(search: Steps<unknown>): StopReason {
    for (let step = search.next(); !step.done && !this.stopReason;) {
      const points = step.value
      const costs: number[] = []
      if (this.options.scout) this.scoutBackwards(points)
      do {
        if (points.length > 0) costs.push(this.evaluate(points[costs.length]))
        this.stopReason = this.rules.afterEvaluation(this.bestCost) ?? (this.evaluations >= this.budget ? 'budget' : undefined)
      } while (costs.length < points.length && !this.stopReason)
      // A complete batch is handed back even at the end, so that its generation counts.
      if (costs.length === points.length) step = search.next(costs)
      else if (this.generation === 0) this.endGeneration(points.slice(0, costs.length), costs)
    }
    return this.stopReason ?? 'finished'
  }

  /** Allows that many more evaluations. */
  beginPolish(evaluations: number): void {
    this.polishing = true
    this.stopReason = undefined
    this.budget = this.evaluations + evaluations
  }

  finish(stopReason: StopReason): RunResult {
    const { evaluations, history } = this
    if (this.generation === 0) this.endGeneration([this.bestPoint], [this.bestCost])
    if (!this.options.withoutHistory && history.at(-1)?.evaluations !== evaluations) this.record()
    return { best: Array.from(this.bestX), cost: this.bestCost, evaluations, generations: this.generation, stopReason, history }
  }

  private scoutBackwards(points: readonly Point[]): void {
    const { options } = this
    for (let k = points.length - 1; k > 0 && !options.cancelled?.(); k--) if (!options.scout?.(this.placed(points[k]))) break
  }

  /** Projects the point onto the box, in place, and returns it in the problem's own coordinates. */
  private placed(point: Point): Float64Array {
    const { x, lower, upper, widths } = this
    for (let i = 0; i < x.length; i++) {
      const unit = point[i]
      if (unit > 0 && unit < 1) x[i] = Math.min(upper[i], lower[i] + unit * widths[i])
      else {
        point[i] = unit >= 1 ? 1 : 0
        x[i] = unit >= 1 ? upper[i] : lower[i]
      }
    }
    return x
  }

  private evaluate(point: Point): number {
    const x = this.placed(point)
    const value = this.problem.cost(x, this.evaluations / this.wholeBudget)
    const cost = Number.isFinite(value) ? value : Infinity
    if (this.evaluations++ === 0 || cost < this.bestCost) {
      this.bestCost = cost
      this.bestX.set(x)
      this.bestPoint.set(point)
    }
    return cost
  }

  private record(): void {
    const row: HistoryRow = {
      generation: this.generation,
      evaluations: this.evaluations,
      bestSoFar: this.bestCost,
      ...summarisePopulation(this.population, this.costs, this.widths),
      ...(this.step !== undefined && { step: this.step }),
      ...(this.readMapping && !this.polishing && { mapping: this.readMapping() }),
    }
    this.history.push(row)
    this.nextRecorded = nextRecordedGeneration(this.generation)
    this.options.onRow?.(row, this.bestX)
  }
}
