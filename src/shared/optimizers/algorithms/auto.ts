import { centroid } from '../../numeric/vectors'
import { defineOptimizer, type Point, type Search, type SearchContext, type Steps } from '../optimizer'
import { CMA_MAX_DIMENSION, CmaStrategy, standardCmaSize, type CmaOptions } from '../parts/cma-strategy'
import { quasiNewton } from '../parts/quasi-newton'
import { evaluated, firstGeneration, fittest, randomPoint } from '../population'
import { evolveShade, SHADE_DEFAULTS } from './l-shade'
import { nelderMeadFrom } from './nelder-mead'

/** By dimension, from 1; the last holds for all above. */
const DEFAULT_BUDGETS = [1000, 2000, 4000, 7000, 15_000, 25_000, 30_000]
/** Up to here a simplex descends faster than CMA-ES. */
const FEW_DIMENSIONS = 7
/** The share of the budget after which the best point is refined. */
const EXPLORING_SHARE = 0.88

/** Enough to tell one basin from another, and all that there is to be had. */
const COARSE = { tolerance: 1e-3, costTolerance: 1e-4 }
const FINE = { tolerance: 1e-13, costTolerance: 1e-12 }

/** A quick descent, then searches of two kinds for a better basin, and last a refinement of the best point. */
export const automatic = defineOptimizer({
  name: 'auto',
  title: 'Automatic',
  summary: 'Combines simplex, quasi-Newton, CMA-ES and L-SHADE to suit the number of parameters and the budget',
  settings: {},
  maxDimension: CMA_MAX_DIMENSION,
  impliedBudget: (_, dimension) => DEFAULT_BUDGETS[Math.min(dimension, DEFAULT_BUDGETS.length) - 1],

  *search(context): Search {
    const { dimension, budget } = context
    yield* dimension <= FEW_DIMENSIONS ? descendBySimplex(context) : descendInManyDimensions(context)

    const end = EXPLORING_SHARE * budget
    const shadeBudget = (end - context.evaluations) / 2
    const usesShade = shadeBudget >= 150 * dimension
    yield* restartCma(context, usesShade ? end - shadeBudget : end)
    if (usesShade) yield* evolve(context, end)

    yield* runCma(context, context.best().point, { sigma: 0.003, ...FINE }, Infinity)
    for (;;) yield* runCma(context, context.best().point, { sigma: 0.3 * 0.01 ** context.random.uniform(), ...FINE }, Infinity)
  },
})

/** A simplex soon flattens against a ridge or a cliff, so it is built anew for as long as that pays. */
function* descendBySimplex(context: SearchContext): Search {
  const { dimension, random } = context
  yield* firstGeneration(context, 3 * dimension)
  for (let step = 0.25, failures = 0; failures < 2 && context.evaluations < 40 * dimension ** 2;) {
    const start = context.best()
    const { cost } = yield* nelderMeadFrom(context, start, { step, tolerance: step / 30, adaptive: true })
    failures = cost < start.cost - 1e-3 * Math.abs(start.cost) ? 0 : failures + 1
    step = 0.04 * 3 ** random.uniform()
  }
  yield* runCma(context, context.best().point, { sigma: 0.02, ...COARSE }, context.budget / 2)
}

/** CMA-ES finds the overall trend. A smooth cost then yields to quasi-Newton steps; on a rough one they soon fail. */
function* descendInManyDimensions(context: SearchContext): Search {
  const { dimension, budget } = context
  const size = Math.max(2, Math.min(2 * dimension, Math.floor(budget / 10)))
  const sample = yield* firstGeneration(context, size)
  const centre = yield* evaluated(centroid(fittest(sample, Math.ceil(size / 2)).points))
  const start = context.preliminaryCount > 0 ? context.best() : centre
  const strategy = new CmaStrategy(context, start.point, {
    size: standardCmaSize(dimension),
    sigma: 0.15,
    mirrored: true,
    ...COARSE,
  })
  yield* advance(context, strategy, Math.min(budget / 2, 25 * dimension))

  const end = context.evaluations + Math.max(50 * dimension, 0.4 * budget)
  yield* quasiNewton(context.best(), ({ point, cost }) => {
    context.endGeneration([point], [cost])
    return context.evaluations < end
  })
  yield* advance(context, strategy, EXPLORING_SHARE * budget)
}

/** Each run has a larger population, as far as the evaluations that are left let it converge. */
function* restartCma(context: SearchContext, end: number): Search {
  const { dimension, random } = context
  const standard = standardCmaSize(dimension)
  for (let size = 2 * standard; context.evaluations < end; size *= 1.5) {
    const affordable = (end - context.evaluations) / (60 + 5 * dimension)
    const options = { size: Math.round(Math.max(standard, Math.min(size, affordable, 2000))), sigma: 0.25, ...COARSE }
    yield* runCma(context, randomPoint(dimension, random), options, end)
  }
}

/** L-SHADE from a fresh population, so that it is not drawn to the basin already known. */
function* evolve(context: SearchContext, end: number): Search {
  const { dimension, random, evaluations: start } = context
  if (start >= end) return
  const size = Math.round(Math.max(8, Math.min(18 * dimension, (end - start) / (50 + 6 * dimension))))
  const points = Array.from({ length: size }, () => randomPoint(dimension, random))
  yield* evolveShade(
    context,
    { points, costs: yield points },
    SHADE_DEFAULTS,
    () => (context.evaluations - start) / (end - start),
  )
}

function runCma(
  context: SearchContext,
  start: Point,
  options: Omit<CmaOptions, 'size'> & { size?: number },
  end: number,
): Search {
  return advance(
    context,
    new CmaStrategy(context, start, { size: standardCmaSize(context.dimension), mirrored: true, ...options }),
    end,
  )
}

/** Until the strategy converges, or the run has used `end` evaluations. */
function* advance(context: SearchContext, strategy: CmaStrategy, end: number): Steps<void> {
  while (!strategy.converged && context.evaluations < end) yield* strategy.advance()
}
