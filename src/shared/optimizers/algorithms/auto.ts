import { centroid, squaredDistance } from '../../numeric/vectors'
import { defineOptimizer, type Candidate, type Point, type Search, type SearchContext, type Steps } from '../optimizer'
import { CMA_MAX_DIMENSION, CmaStrategy, FULL_PRECISION, standardCmaSize, type CmaTolerance } from '../parts/cma-strategy'
import { quasiNewton } from '../parts/quasi-newton'
import { gains } from '../parts/ranking'
import { followRavine } from '../parts/ravine'
import { nelderMeadFrom } from '../parts/simplex'
import { bestOf, evaluated, firstGeneration, fittest, randomPoint, type Population } from '../population'
import { evolveShade, SHADE_DEFAULTS } from './l-shade'

/** By dimension, from 1; the last holds for all above. */
const DEFAULT_BUDGETS = [1000, 2500, 5000, 9000, 16_000, 24_000, 30_000]
/** Up to here a simplex descends faster than CMA-ES. */
const FEW_DIMENSIONS = 7
/** Enough to tell one basin from another. */
const COARSE: CmaTolerance = { spread: 1e-3, cost: 1e-4 }
const SAMPLE = 12
/** So many descents must end within this share of the best cost. */
const WITNESSES = 3
const SAME_COST = 0.005
const NEARBY = 0.04
const FINE: CmaTolerance = { spread: 1e-4, cost: 1e-4 }
interface Persistence {
  gain: number
  patience: number
}
const HASTY: Persistence = { gain: 0.02, patience: 1 }
const THOROUGH: Persistence = { gain: 1e-3, patience: 2 }

/** A quick descent, then searches of two kinds for a better basin, and last a refinement of the best point. */
export const automatic = defineOptimizer({
  name: 'auto',
  title: 'Automatic',
  summary: 'Combines simplex, quasi-Newton, CMA-ES and L-SHADE to suit the number of parameters and the budget',
  settings: {},
  maxDimension: CMA_MAX_DIMENSION,
  impliedBudget: (_, dimension) => DEFAULT_BUDGETS[Math.min(dimension, DEFAULT_BUDGETS.length) - 1],

  *search(context): Search {
    const { dimension, budget, random } = context
    if (dimension <= FEW_DIMENSIONS) {
      if (!context.mayEndEarly || dimension > 4) yield* descendInFewDimensions(context)
      else if (yield* settlesEarly(context)) return
      yield* explore(context, Math.max(0.68 * budget, context.evaluations + 0.25 * budget))
      yield* followRavine(context, Math.max(0.85 * budget, context.evaluations + 0.05 * budget))
    } else {
      yield* descendInManyDimensions(context)
      yield* explore(context, 0.92 * budget)
    }
    for (let sigma = 0.005; ; sigma = 0.3 * 0.01 ** random.uniform())
      yield* cmaWithin(context, context.best().point, sigma, 2, budget).run(FULL_PRECISION)
  },
})

/**
 * Descends from fresh samples, and refines the best end. True if several ends bear it out, so that a longer search is
 * unlikely to find more. Ends of one cost in different places lie along a ravine, which is followed first.
 */
function* settlesEarly(context: SearchContext): Steps<boolean> {
  const { dimension, budget, random } = context
  const ends = [yield* descendBySimplex(context, yield* firstGeneration(context, SAMPLE), HASTY)]
  const meet = (): boolean => {
    const { point } = context.best()
    return ends.filter((end) => squaredDistance(end.point, point) <= NEARBY ** 2).length >= WITNESSES
  }
  const tie = (): boolean => ends.filter((end) => !gains(context.best().cost, end.cost, SAME_COST)).length >= WITNESSES
  while (!meet() && !tie() && context.evaluations < 0.3 * budget) {
    const points = Array.from({ length: SAMPLE }, () => randomPoint(dimension, random))
    ends.push(yield* descendBySimplex(context, { points, costs: yield points }, HASTY))
  }
  const refine = (): Search =>
    cmaWithin(context, context.best().point, 0.01, 1.5, budget).run(FINE, context.evaluations + 250 * dimension)
  yield* refine()
  if (meet()) return true
  const before = context.best().cost
  yield* followRavine(context, 0.5 * budget, 2 * dimension)
  if (gains(context.best().cost, before, 1e-4)) yield* refine()
  return meet() || tie()
}

/** A simplex soon flattens against a ridge or a cliff, so it is built anew for as long as that pays. */
function* descendBySimplex(context: SearchContext, sample: Population, { gain, patience }: Persistence): Steps<Candidate> {
  const end = context.evaluations + 40 * context.dimension ** 2 - sample.costs.length
  let best = bestOf(sample)
  for (let step = 0.25, failures = 0; failures < patience && context.evaluations < end;) {
    const found = yield* nelderMeadFrom(context, best, { step, tolerance: step / 30, adaptive: true })
    failures = gains(found.cost, best.cost, gain) ? 0 : failures + 1
    best = found
    step = 0.04 * 3 ** context.random.uniform()
  }
  return best
}

function* descendInFewDimensions(context: SearchContext): Search {
  const { dimension, budget } = context
  yield* descendBySimplex(context, yield* firstGeneration(context, Math.max(SAMPLE, 3 * dimension)), THOROUGH)
  yield* trySmoothDescent(context, 50 * dimension)
  const end = context.evaluations + Math.max(200 * dimension, 0.15 * budget)
  yield* searchBasin(context, cmaWithin(context, context.best().point, 0.04, 2, Math.min(end, budget)), end)
}

/** CMA-ES finds the overall trend first, from the centre of the better half of a sample. */
function* descendInManyDimensions(context: SearchContext): Search {
  const { dimension, budget } = context
  const size = Math.max(2, Math.min(2 * dimension, Math.floor(budget / 10)))
  const sample = yield* firstGeneration(context, size)
  const centre = yield* evaluated(centroid(fittest(sample, Math.ceil(size / 2)).points))
  const strategy = cmaWithin(context, context.preliminaryCount > 0 ? context.best().point : centre.point, 0.15, 1, budget)
  yield* strategy.run(COARSE, Math.min(budget / 2, 25 * dimension))
  yield* trySmoothDescent(context, Math.max(50 * dimension, 0.4 * budget))
  yield* searchBasin(context, strategy, budget)
}

/** A smooth cost yields to quasi-Newton steps, however badly scaled; on a rough one they soon fail. */
function* trySmoothDescent(context: SearchContext, evaluations: number): Search {
  const end = context.evaluations + evaluations
  yield* quasiNewton(context.best(), ({ point, cost }) => {
    context.endGeneration([point], [cost])
    return context.evaluations < end
  })
}

/** Both searches start afresh, so that the basin already known does not draw them in. */
function* explore(context: SearchContext, end: number): Search {
  const { dimension, random } = context
  const shadeBudget = Math.max(0.6 * (end - context.evaluations), Math.min(end - context.evaluations, 500 * dimension))
  if (shadeBudget >= 100 * dimension) {
    const start = context.evaluations
    const size = Math.round(Math.max(8, Math.min(18 * dimension, shadeBudget / (50 + 6 * dimension))))
    const points = Array.from({ length: size }, () => randomPoint(dimension, random))
    yield* evolveShade(
      context,
      { points, costs: yield points },
      SHADE_DEFAULTS,
      () => (context.evaluations - start) / shadeBudget,
    )
  }
  for (let factor = 4; end - context.evaluations > 100 * dimension; factor *= 2)
    yield* searchBasin(context, cmaWithin(context, randomPoint(dimension, random), 0.25, factor, end), end)
}

/** Only a run that holds the best point is worth refining. */
function* searchBasin(context: SearchContext, strategy: CmaStrategy, end: number): Search {
  yield* strategy.run(COARSE, end)
  if (strategy.bestCost <= context.best().cost) yield* strategy.run(FULL_PRECISION, context.evaluations + 0.04 * context.budget)
}

/** CMA-ES with up to `factor` times the standard population, as far as it can then converge by evaluation `end`. */
function cmaWithin(context: SearchContext, start: Point, sigma: number, factor: number, end: number): CmaStrategy {
  const standard = standardCmaSize(context.dimension)
  const affordable = (end - context.evaluations) / (60 + 5 * context.dimension)
  const size = Math.round(Math.max(standard, Math.min(factor * standard, affordable, 2000)))
  return new CmaStrategy(context, start, { size, sigma, mirrored: true })
}
