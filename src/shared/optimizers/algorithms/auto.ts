import { centroid } from '../../numeric/vectors'
import { defineOptimizer, type Point, type Search, type SearchContext } from '../optimizer'
import { CMA_MAX_DIMENSION, CmaStrategy, FULL_PRECISION, standardCmaSize, type CmaTolerance } from '../parts/cma-strategy'
import { quasiNewton } from '../parts/quasi-newton'
import { followRavine } from '../parts/ravine'
import { nelderMeadFrom } from '../parts/simplex'
import { evaluated, firstGeneration, fittest, randomPoint } from '../population'
import { evolveShade, SHADE_DEFAULTS } from './l-shade'

/** By dimension, from 1; the last holds for all above. */
const DEFAULT_BUDGETS = [1000, 2500, 5000, 9000, 16_000, 24_000, 30_000]
/** Up to here a simplex descends faster than CMA-ES. */
const FEW_DIMENSIONS = 7
/** Enough to tell one basin from another. */
const COARSE: CmaTolerance = { spread: 1e-3, cost: 1e-4 }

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
      yield* descendInFewDimensions(context)
      yield* explore(context, 0.68 * budget)
      yield* followRavine(context, 0.85 * budget)
    } else {
      yield* descendInManyDimensions(context)
      yield* explore(context, 0.92 * budget)
    }
    for (let sigma = 0.005; ; sigma = 0.3 * 0.01 ** random.uniform())
      yield* cmaWithin(context, context.best().point, sigma, 2, budget).run(FULL_PRECISION)
  },
})

/** A simplex soon flattens against a ridge or a cliff, so it is built anew for as long as that pays. */
function* descendInFewDimensions(context: SearchContext): Search {
  const { dimension, budget, random } = context
  yield* firstGeneration(context, Math.max(12, 3 * dimension))
  for (let step = 0.25, failures = 0; failures < 2 && context.evaluations < 40 * dimension ** 2;) {
    const start = context.best()
    const { cost } = yield* nelderMeadFrom(context, start, { step, tolerance: step / 30, adaptive: true })
    failures = cost < start.cost - 1e-3 * Math.abs(start.cost) ? 0 : failures + 1
    step = 0.04 * 3 ** random.uniform()
  }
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
