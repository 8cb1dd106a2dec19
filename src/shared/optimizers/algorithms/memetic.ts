import { populationSize, positiveNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Candidate } from '../optimizer'
import { gradientStep } from '../parts/gradient'
import { evolveNBest, N_BEST_SETTINGS, parentsFault } from './ga-nbest'

function generationSize(
  { N, elite, gradientSteps }: { N: number; elite: boolean; gradientSteps: number },
  dimension: number,
): number {
  return N + (elite ? N - 1 : N) * gradientSteps * (dimension + 1)
}

export const memeticAlgorithm = defineOptimizer({
  name: 'memetic',
  title: 'Memetic algorithm',
  summary: 'The n-best genetic algorithm, with a few gradient steps on each offspring',
  settings: {
    ...N_BEST_SETTINGS,
    N: populationSize(2, 10),
    gradientSteps: wholeNumber('Gradient steps', 'For each offspring; each costs dimension + 1 evaluations', 0, 1000, 3),
    gradientScale: positiveNumber('Gradient scale', 'The length of a gradient step, in mutation steps', 100, 1),
  },
  fault: parentsFault,
  generationSize,

  search: (context, settings) =>
    evolveNBest(context, settings, generationSize(settings, context.dimension), function* (points, steps) {
      const costs = yield points
      for (let n = 0; n < points.length; n++) {
        let walker: Candidate | undefined = { point: points[n], cost: costs[n] }
        for (let k = 0; walker && steps[n] > 0 && k < settings.gradientSteps; k++) {
          walker = yield* gradientStep(walker, settings.gradientScale * steps[n])
          if (!walker || !(walker.cost < costs[n])) continue
          points[n] = walker.point
          costs[n] = walker.cost
        }
      }
      return { points, costs }
    }),
})
