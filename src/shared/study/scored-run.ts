import { findFunction } from '../functions/catalogue'
import type { TestFunction } from '../functions/test-function'
import { Random } from '../numeric/random'
import { optimizeResolved, type ResolvedSpec, type RunOptions, type RunResult } from '../optimizers/driver'
import { bestPointScorer, trackingScorer, type Trace, type TraceOptions } from './scorers'

export interface RunScore {
  /** The value at the best point, free of noise; for a moving function, the mean over the run. */
  value: number
  evaluations: number
  generations: number
  /** The label of the known minimum that the best point lies at, if any. */
  minimum?: string
  /** Whether every member of the last population is at that minimum or, without one, at the best point. */
  gathered: boolean
  trace: Trace
}

export interface ScoredRunOptions extends Omit<RunOptions, 'preliminary'> {
  trace: TraceOptions
  onPoint?(x: Float64Array): void
}

/** Two points count as one place within this distance, in sides of the box: 0.25 in [-10, 10]. */
const SAME_PLACE = 1 / 80

function together({ lower, upper, info }: TestFunction, a: number[], b: number[]): boolean {
  const radius = findFunction(info.name)?.radius
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += ((a[i] - b[i]) / (radius ?? SAME_PLACE * (upper[i] - lower[i] || 1))) ** 2
  return sum <= 1
}

/** The one way in which the explorer runs an optimizer, so that a run opened from a study repeats it exactly. */
export function scoredRun(
  target: TestFunction,
  spec: ResolvedSpec,
  options: ScoredRunOptions,
): { run: RunResult; score: RunScore } {
  const { lower, upper, info, preliminary, isDesign } = target
  const { seed, budget } = spec.settings
  const noise = new Random(seed ^ 0x2545f491)
  const scorer = (info.moving ? trackingScorer : bestPointScorer)(target, budget, options.trace)
  let evaluations = 0
  let lastPopulation: (() => number[][]) | undefined
  let lastCosts: readonly number[] = []

  const cost = (x: Float64Array, elapsed: number): number => {
    const exact = target.cost(x, elapsed)
    const seen = info.noise > 0 ? exact + info.noise * noise.normal() : exact
    scorer.observe(++evaluations, x, exact, seen)
    options.onPoint?.(x)
    return seen
  }
  const run = optimizeResolved({ lower, upper, isDesign, cost }, spec, {
    ...options,
    preliminary,
    onGeneration: (generation, population, costs) => {
      lastPopulation = population
      lastCosts = costs
      scorer.endGeneration?.(population, costs)
      options.onGeneration?.(generation, population, costs)
    },
  })

  const members = lastPopulation?.() ?? []
  // On a moving function the best point ever seen is out of date.
  const best = (info.moving && members[lastCosts.reduce((low, value, n) => (value < lastCosts[low] ? n : low), 0)]) || run.best
  const minimum = target.minimaAt(run.evaluations / budget).find(({ x }) => together(target, x, best))
  return {
    run: { ...run, best },
    score: {
      ...scorer.finish(run.stopReason !== 'cancelled'),
      evaluations: run.evaluations,
      generations: run.generations,
      ...(minimum && { minimum: minimum.label }),
      gathered: members.every((member) => together(target, member, minimum?.x ?? best)),
    },
  }
}
