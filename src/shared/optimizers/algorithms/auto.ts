import { defineOptimizer, type Search } from '../optimizer'
import { CmaStrategy, standardCmaSize } from '../parts/cma-strategy'
import { bestOf, firstGeneration, randomPoint } from '../population'

export const automatic = defineOptimizer({
  name: 'auto',
  title: 'Automatic',
  summary: 'Combines several methods to suit the number of parameters and the budget',
  settings: {},
  maxDimension: 1000,

  *search(context): Search {
    const { dimension, random } = context
    let start = bestOf(yield* firstGeneration(context, 5 * dimension)).point
    for (let run = 0; ; run++) {
      const size = standardCmaSize(dimension) * 2 ** (run % 3)
      const strategy = new CmaStrategy(context, start, { size, sigma: 0.25, tolerance: 1e-10, costTolerance: 1e-4 })
      while (!strategy.converged) yield* strategy.advance()
      start = randomPoint(dimension, random)
    }
  },
})
