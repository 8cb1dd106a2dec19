import type { Random } from '../../numeric/random'
import { addScaled, difference, norm } from '../../numeric/vectors'
import type { Point, Search, SearchContext } from '../optimizer'
import { evaluated } from '../population'
import { gains } from './ranking'
import { nelderMeadFrom } from './simplex'

const SHORTEST_LEAP = 0.02
const LONGEST_LEAP = 0.5

/**
 * Gelfand and Tsetlin's ravine method, until the run has used `end` evaluations or `patience` leaps in a row have
 * gained nothing. Local searches stall anywhere on the floor of a narrow valley, such as the edge of a limit. Two points
 * on the floor show which way it falls, so each search starts a leap beyond the better of the two; and at random, once
 * the leaps have dwindled.
 */
export function* followRavine(context: SearchContext, end: number, patience = Infinity): Search {
  let leap: Float64Array = new Float64Array(context.dimension)
  for (let axis = 0, failures = 0; context.evaluations < end && failures < patience;) {
    const best = context.best()
    if (norm(leap) < SHORTEST_LEAP) leap = randomLeap(best.point, axis++ % context.dimension, context.random)
    const landing = best.point.slice()
    addScaled(landing, Math.min(1, LONGEST_LEAP / norm(leap)), leap)
    const step = Math.min(0.1, norm(leap) / 3)
    const found = yield* nelderMeadFrom(context, yield* evaluated(landing), { step, tolerance: step / 30, adaptive: true })
    failures = gains(found.cost, best.cost) ? 0 : failures + 1
    const factor = found.cost < best.cost ? 1.5 : -0.6
    leap = difference(found.point, best.point).map((move) => factor * move)
  }
}

/** Mostly along one axis: the floor of a valley often follows a parameter that matters little. */
function randomLeap(from: Point, axis: number, random: Random): Float64Array {
  if (random.uniform() < 0.8) {
    const target = (from[axis] + 0.15 + 0.7 * random.uniform()) % 1
    return from.map((x, i) => (i === axis ? target - x : 0))
  }
  const spread = (0.3 * 0.25 ** random.uniform()) / Math.sqrt(from.length)
  return from.map(() => spread * random.normal())
}
