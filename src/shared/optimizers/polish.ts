import type { Search, SearchContext } from './optimizer'
import { climbHill } from './parts/hill-climbing'
import { nelderMeadFrom, SIMPLEX_MAX_DIMENSION } from './parts/simplex'

const FIRST_STEP = 0.01

/** Refines the best point, and begins afresh from each result for as long as that gains anything. */
export function* polish(context: SearchContext, method: 'one-plus-one' | 'nelder-mead'): Search {
  const useSimplex = method === 'nelder-mead' && context.dimension <= SIMPLEX_MAX_DIMENSION
  for (let best = context.best(); ;) {
    const found = useSimplex
      ? yield* nelderMeadFrom(context, best, { step: FIRST_STEP, tolerance: 1e-12, adaptive: true })
      : yield* climbHill(context, best, FIRST_STEP, ({ point, cost }, step) => context.endGeneration([point], [cost], step))
    if (!(found.cost < best.cost)) return
    best = found
  }
}
