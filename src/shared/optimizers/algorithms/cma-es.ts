import { MAX_POPULATION, populationSize, positiveNumber, realNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Search } from '../optimizer'
import { CMA_MAX_DIMENSION, CmaStrategy, FULL_PRECISION, standardCmaSize } from '../parts/cma-strategy'
import { randomPoint, startingPoint } from '../population'

/** Hansen's CMA-ES, with the restarts of Auger and Hansen (IPOP). */
export const covarianceMatrixAdaptation = defineOptimizer({
  name: 'cma-es',
  title: 'CMA-ES',
  summary: 'Samples a normal distribution whose shape it learns, and restarts with a larger population',
  settings: {
    N: populationSize(4, standardCmaSize),
    sigma: positiveNumber('First step σ', 'The first standard deviation, as a share of each range', 0.5, 0.25),
    restarts: wholeNumber('Restarts', 'The most times that it begins again after converging', 0, 1_000_000, 1000),
    growth: realNumber('Growth', 'Multiplies the population at each restart', 1, 10, 2),
  },
  maxDimension: CMA_MAX_DIMENSION,

  *search(context, { N, sigma, restarts, growth }): Search {
    let start = (yield* startingPoint(context, sigma)).point
    for (let run = 0; run <= restarts; run++) {
      const size = Math.min(MAX_POPULATION, Math.round(N * growth ** run))
      yield* new CmaStrategy(context, start, { size, sigma }).run(FULL_PRECISION)
      start = randomPoint(context.dimension, context.random)
    }
  },
})
