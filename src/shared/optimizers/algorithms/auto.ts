import { centroid } from '../../numeric/vectors'
import { defineOptimizer, type Candidate, type Point, type Search, type SearchContext, type Steps } from '../optimizer'
import { CMA_MAX_DIMENSION, cmaWithin, FULL_PRECISION, type CmaStrategy, type CmaTolerance } from '../parts/cma-strategy'
import { descendBySimplex, descendUntilAgreed, DESCENT_SAMPLE, type Persistence } from '../parts/descents'
import { MIRROR } from '../parts/fold'
import { quasiNewton } from '../parts/quasi-newton'
import { followRavine } from '../parts/ravine'
import { findsRipples } from '../parts/ripples'
import { Surrogate } from '../parts/surrogate'
import { evaluated, firstGeneration, fittest, randomPoint, randomSample, type Population } from '../population'
import { evolveShade, SHADE_DEFAULTS } from './l-shade'

/** By dimension, from 1; the last holds for all above. */
const DEFAULT_BUDGETS = [1000, 2500, 5000, 9000, 16_000, 24_000, 30_000]
/** Up to here a simplex is quick, and so is the fit of a quadratic, whose time grows as the sixth power. */
const FEW_DIMENSIONS = 7
/** Beyond this, as with setpoint weights, descents often agree on a basin that is not the best. */
const MOST_FOR_AN_EARLY_END = 4
/** Enough to tell one basin from another. */
const COARSE: CmaTolerance = { spread: 1e-3, cost: 1e-4 }
const ONE_BASIN: CmaTolerance = { ...COARSE, spread: 1e-2 }
/** From this ratio of its axes, a run of CMA-ES has learnt the shape of a valley. */
const ELONGATED = 4
/** Beyond this, a rise between two good points is more likely a bend in the valley than a ripple. */
const ROUND = 10
const NARROW = 30
const RIPPLE_PROBES = 7
/** Up to here a simplex steps from ripple to ripple sooner than CMA-ES averages over them. */
const PLANE = 2
/** Evaluations for each dimension, so that a short run too ends on the floor of its ripple. */
const KEPT_FOR_THE_FLOOR = 8
const THOROUGH_DESCENT: Persistence = { gain: 1e-3, patience: 2 }
/** To the last digits, since a large constant in the cost may leave few for the rest. */
const FINISHED: CmaTolerance = { ...FULL_PRECISION, cost: 1e-14, patience: 3 }
/** By its cost alone: in a narrow valley the spread collapses long before the floor is reached. */
const LEVELLED: CmaTolerance = { ...FINISHED, cost: 1e-2 }

/** A descent, then searches of other kinds for a better basin, and last a refinement of the best point. */
export const automatic = defineOptimizer({
  name: 'auto',
  title: 'Automatic',
  summary: 'Combines CMA-ES, a quadratic surrogate, simplex, quasi-Newton and L-SHADE to suit the problem and the budget',
  settings: {},
  maxDimension: CMA_MAX_DIMENSION,
  impliedBudget: (_, dimension) => DEFAULT_BUDGETS[Math.min(dimension, DEFAULT_BUDGETS.length) - 1],
  search: (context) =>
    context.dimension > FEW_DIMENSIONS
      ? searchManyDimensions(context)
      : context.isDesign
        ? searchDesign(context)
        : searchFewDimensions(context),
})

/** A design's best point lies on the edge of a cliff, at a limit or a jump of the settling time, where no quadratic fits. */
function* searchDesign(context: SearchContext): Search {
  const { dimension, budget } = context
  if (context.mayEndEarly && dimension <= MOST_FOR_AN_EARLY_END) {
    if (yield* descendUntilAgreed(context)) return
  } else {
    const sample = yield* firstGeneration(context, Math.max(DESCENT_SAMPLE, 3 * dimension))
    yield* descendBySimplex(context, sample, THOROUGH_DESCENT, context.random)
    yield* trySmoothDescent(context, 50 * dimension)
    const end = context.evaluations + Math.max(200 * dimension, 0.15 * budget)
    yield* searchBasin(context, cmaWithin(context, context.best().point, 0.04, 2, Math.min(end, budget)), end)
  }
  yield* explore(context, Math.max(0.68 * budget, context.evaluations + 0.25 * budget), (strategy, end) =>
    searchBasin(context, strategy, end),
  )
  yield* followRavine(context, Math.max(0.85 * budget, context.evaluations + 0.05 * budget))
  yield* refine(context)
}

/** No run that holds the best point is cut short: what it has learnt of the valley's shape would have to be learnt again. */
function* searchFewDimensions(context: SearchContext): Search {
  const { dimension, budget } = context
  const sample = yield* firstGeneration(context, 2 * dimension + 2)
  const first = cmaWithin(context, startOf(context, centreOf(sample)), 0.2, 1, budget, MIRROR)
  const surrogate = new Surrogate(dimension, sample, () => first.spread > ONE_BASIN.spread && first.elongation < ROUND)
  yield* first.run(FINISHED, Infinity, surrogate)

  let finished = surrogate.hasFoundRipples ? Infinity : first.bestCost
  const finish = function* (strategy: CmaStrategy): Search {
    if (surrogate.hasFoundRipples && (yield* settleRipple(context, strategy))) finished = context.best().cost
    else yield* strategy.run(FINISHED, Infinity, new Surrogate(dimension))
    finished = Math.min(finished, strategy.bestCost)
  }
  if (surrogate.hasFoundRipples && dimension <= PLANE) {
    const { point, cost } = context.best()
    yield* descendBySimplex(context, { points: [point], costs: [cost] }, THOROUGH_DESCENT, context.random)
  }
  if (surrogate.hasFoundRipples) yield* finish(first)
  // In so narrow a valley the searches below would get nowhere, and a second run is the better check of the first.
  else if (first.elongation > NARROW)
    yield* finish(cmaWithin(context, randomPoint(dimension, context.random), 0.2, 1, budget, MIRROR))
  yield* explore(context, Math.max(0.75 * budget, (budget + context.evaluations) / 2), function* (strategy, end) {
    yield* strategy.run(COARSE, end)
    if (holdsTheBest(context, strategy)) yield* finish(strategy)
  })
  yield* followRavine(context, 0.88 * budget)
  if (context.best().cost < finished) yield* finish(cmaWithin(context, context.best().point, 0.005, 1, budget, MIRROR))
  yield* refine(context)
}

/**
 * A quadratic is no guide among ripples, and quasi-Newton steps reach the floor of one sooner.
 * False if that floor is in doubt: CMA-ES overtakes them, or has met a narrow valley.
 */
function* settleRipple(context: SearchContext, strategy: CmaStrategy): Steps<boolean> {
  yield* strategy.run(ONE_BASIN, context.budget - KEPT_FOR_THE_FLOOR * context.dimension)
  yield* trySmoothDescent(context, 100 * context.dimension)
  yield* strategy.run({ ...COARSE, spread: strategy.spread / 3 })
  return !holdsTheBest(context, strategy) && strategy.elongation < NARROW
}

/** CMA-ES finds the overall trend first. A run that has learnt a valley follows it to its end. */
function* searchManyDimensions(context: SearchContext): Search {
  const { dimension, budget } = context
  const sample = yield* firstGeneration(context, Math.max(2, Math.min(2 * dimension, Math.floor(budget / 10))))
  const centre = yield* evaluated(centreOf(sample))
  const first = cmaWithin(context, startOf(context, centre.point), 0.15, 1, budget)
  yield* first.run(COARSE, Math.min(budget / 2, 25 * dimension))
  const early = context.best()
  yield* trySmoothDescent(context, Math.max(50 * dimension, 0.4 * budget))
  yield* searchBasin(context, first, budget)
  // Among ripples the evaluations are better spent on another basin. A design's cliffs would pass for ripples.
  if (context.isDesign || !(yield* hasPassedRipples(context, centre, early))) {
    yield* first.run(LEVELLED)
    if (first.elongation > ELONGATED) yield* first.run(FINISHED)
  }
  yield* explore(context, 0.92 * budget, (strategy, end) => searchBasin(context, strategy, end))
  yield* refine(context)
}

/** The long line steps over fine ripples, and the short one may lie within a single wide one. */
function* hasPassedRipples(context: SearchContext, start: Candidate, early: Candidate): Steps<boolean> {
  const best = context.best()
  return (yield* findsRipples(start, best, RIPPLE_PROBES)) || (yield* findsRipples(early, best, RIPPLE_PROBES))
}

/** Of the better half. */
function centreOf(sample: Population): Point {
  return centroid(fittest(sample, Math.ceil(sample.costs.length / 2)).points)
}

function startOf(context: SearchContext, centre: Point): Point {
  return context.preliminaryCount > 0 ? context.best().point : centre
}

/** Only a run that holds the best point is worth refining. */
function* searchBasin(context: SearchContext, strategy: CmaStrategy, end: number): Search {
  yield* strategy.run(COARSE, end)
  if (holdsTheBest(context, strategy)) yield* strategy.run(FULL_PRECISION, context.evaluations + 0.04 * context.budget)
}

function holdsTheBest(context: SearchContext, strategy: CmaStrategy): boolean {
  return strategy.bestCost <= context.best().cost
}

/** A smooth cost yields to quasi-Newton steps, however badly scaled; on a rough one they soon fail. */
function* trySmoothDescent(context: SearchContext, evaluations: number): Search {
  const end = context.evaluations + evaluations
  yield* quasiNewton(context.best(), ({ point, cost }) => {
    context.endGeneration([point], [cost])
    return context.evaluations < end
  })
}

/** L-SHADE, then ever larger runs of CMA-ES. All start afresh, so that the basin already known does not draw them in. */
function* explore(context: SearchContext, end: number, follow: (strategy: CmaStrategy, end: number) => Search): Search {
  const { dimension, random } = context
  const shadeBudget = Math.max(0.6 * (end - context.evaluations), Math.min(end - context.evaluations, 500 * dimension))
  if (shadeBudget >= 100 * dimension) {
    const start = context.evaluations
    const size = Math.round(Math.max(8, Math.min(18 * dimension, shadeBudget / (50 + 6 * dimension))))
    yield* evolveShade(
      context,
      yield* randomSample(size, dimension, random),
      SHADE_DEFAULTS,
      () => (context.evaluations - start) / shadeBudget,
    )
  }
  for (let factor = 4; end - context.evaluations > 100 * dimension; factor *= 2)
    yield* follow(cmaWithin(context, randomPoint(dimension, random), 0.25, factor, end), end)
}

/** From the best point, with steps of every size, until the budget ends. */
function* refine(context: SearchContext): Search {
  for (let sigma = 0.005; ; sigma = 0.3 * 0.01 ** context.random.uniform())
    yield* cmaWithin(context, context.best().point, sigma, 2, context.budget).run(FULL_PRECISION)
}
