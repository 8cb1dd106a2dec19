import { positiveNumber } from '../declare'
import type { Candidate, Search, SearchContext, Steps } from '../optimizer'
import { evaluated, randomPoint, startingPoint } from '../population'
import type { SettingSpecs } from '../settings'

/** For a method that shrinks its steps until it has converged. */
export const LOCAL_SETTINGS = {
  step: positiveNumber('First step', 'The size of the first moves, as a share of each range', 0.5, 0.2),
  tolerance: positiveNumber('Tolerance', 'The search has converged when its steps are this small a share', 0.1, 1e-8),
  restart: { kind: 'switch', label: 'Restart', help: 'After converging, begin again from a random point', default: true },
} as const satisfies SettingSpecs

/** Runs a local search from the starting point and then, with `restart`, from random ones. */
export function* multistart(context: SearchContext, restart: boolean, searchFrom: (start: Candidate) => Steps<unknown>): Search {
  yield* searchFrom(yield* startingPoint(context))
  while (restart) yield* searchFrom(yield* evaluated(randomPoint(context.dimension, context.random)))
}
