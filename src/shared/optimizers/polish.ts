import { nelderMeadFrom } from './algorithms/nelder-mead'
import type { Search, SearchContext } from './optimizer'
import { climbHill } from './parts/hill-climbing'

const FIRST_STEP = 0.01

/** Refines the best point, and begins afresh from each result for as long as that gains anything. */
export function* polish(context: SearchContext, method: 'one-plus-one' | 'nelder-mead'): Search {
  // A simplex holds dimension² numbers.
  const useSimplex = method === 'nelder-mead' && context.dimension <= 1000
  for (let best = context.best(); ;) {
    const found = useSimplex
      ? yield* nelderMeadFrom(context, best, { step: FIRST_STEP, tolerance: 1e-12, adaptive: true })
      : yield* climbHill(context, best, FIRST_STEP, ({ point, cost }, step) => context.endGeneration([point], [cost], step))
    if (!(found.cost < best.cost)) return
    best = found
  }
}
