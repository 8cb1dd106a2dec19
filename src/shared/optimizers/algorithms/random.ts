import { MAX_POPULATION, wholeNumber } from '../declare'
import { defineOptimizer, type Search } from '../optimizer'
import { firstGeneration, randomSample } from '../population'

export const randomSearch = defineOptimizer({
  name: 'random',
  title: 'Random sampling',
  summary: 'Draws points uniformly and keeps the best: the baseline that any method should beat',
  settings: {
    N: wholeNumber('Batch N', 'The points shown as one generation; it does not change the result', 1, MAX_POPULATION, 20),
  },
  generationSize: ({ N }) => N,

  *search(context, { N }): Search {
    yield* firstGeneration(context, N)
    for (;;) {
      const { points, costs } = yield* randomSample(N, context.dimension, context.random)
      context.endGeneration(points, costs)
    }
  },
})
