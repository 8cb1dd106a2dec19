import { Random } from '../../numeric/random'
import { squaredDistance } from '../../numeric/vectors'
import type { Candidate, Search, SearchContext, Steps } from '../optimizer'
import { bestOf, firstGeneration, randomSample, type Population } from '../population'
import { cmaWithin, type CmaTolerance } from './cma-strategy'
import { gains } from './ranking'
import { followRavine } from './ravine'
import { nelderMeadFrom } from './simplex'

/** A descent ends after `patience` simplexes in a row that gain less than this share of the cost. */
export interface Persistence {
  gain: number
  patience: number
}

export const DESCENT_SAMPLE = 12
const HASTY: Persistence = { gain: 0.02, patience: 1 }
/** So many descents must end near the best point, in sides of the box, or within a share of its cost. */
const WITNESSES = 3
const NEARBY = 0.04
const SAME_COST = 0.005
/** About the four digits that a design is delivered with. */
const FINE: CmaTolerance = { spread: 1e-4, cost: 1e-4 }

/** A simplex soon flattens against a ridge or a cliff, so it is built anew for as long as that pays. */
export function* descendBySimplex(
  context: SearchContext,
  sample: Population,
  { gain, patience }: Persistence,
  random: Random,
): Steps<Candidate> {
  const end = context.evaluations + 40 * context.dimension ** 2 - sample.costs.length
  let best = bestOf(sample)
  for (let step = 0.25, failures = 0; failures < patience && context.evaluations < end;) {
    const found = yield* nelderMeadFrom(context, best, { step, tolerance: step / 30, adaptive: true })
    failures = gains(found.cost, best.cost, gain) ? 0 : failures + 1
    best = found
    step = 0.04 * 3 ** random.uniform()
  }
  return best
}

/**
 * Descends from fresh samples, and refines the best end. True if several ends bear it out, so that a longer search is
 * unlikely to find more. A few leaps test that first; more, if the ends have one cost in different places, along a ravine.
 */
export function* descendUntilAgreed(context: SearchContext): Steps<boolean> {
  const { dimension, budget, random } = context
  const seed = random.integer(2 ** 32)
  // Each has random numbers of its own, so that a scout can run it ahead of its turn.
  const descent = (k: number) =>
    function* (within: SearchContext): Steps<Candidate> {
      const own = new Random((seed + k) % 2 ** 32)
      return yield* descendBySimplex(within, yield* randomSample(DESCENT_SAMPLE, dimension, own), HASTY, own)
    }
  context.foresee(descent(WITNESSES - 1))
  const ends = [yield* descendBySimplex(context, yield* firstGeneration(context, DESCENT_SAMPLE), HASTY, random)]
  const isWitnessed = (agrees: (end: Candidate, best: Candidate) => boolean): boolean =>
    ends.filter((end) => agrees(end, context.best())).length >= WITNESSES
  const meet = (): boolean => isWitnessed((end, best) => squaredDistance(end.point, best.point) <= NEARBY ** 2)
  const tie = (): boolean => isWitnessed((end, best) => !gains(best.cost, end.cost, SAME_COST))
  const refine = (): Search =>
    cmaWithin(context, context.best().point, 0.01, 1.5, budget).run(FINE, context.evaluations + 250 * dimension)

  for (let k = 1; !meet() && !tie() && context.evaluations < 0.3 * budget; k++) {
    if (k >= WITNESSES && k % 2 === 1) context.foresee(descent(k + 1))
    ends.push(yield* descent(k)(context))
  }
  yield* refine()
  const refined = context.best().cost
  yield* followRavine(context, 0.5 * budget, meet() ? dimension : 2 * dimension)
  if (gains(context.best().cost, refined)) yield* refine()
  // A design that misses its limits is worth the whole budget: a small region that meets them may yet be found.
  return context.best().cost < 0 && (meet() || tie())
}
