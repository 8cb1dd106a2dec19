import type { Random } from '../../numeric/random'
import { fraction, populationSize, positiveNumber } from '../declare'
import { defineOptimizer, type Search } from '../optimizer'
import { indexOfBest } from '../parts/ranking'
import { randomSubset } from '../parts/sampling'
import { firstGeneration, keepBetter } from '../population'

const LEVY_EXPONENT = 1.5
/** Mantegna's σ for that exponent β: [Γ(1 + β) sin(πβ/2) / (Γ((1 + β)/2) β 2^((β − 1)/2))]^(1/β). */
const LEVY_SIGMA = 0.6965745025576968

/** Yang and Deb, in the form of their program rather than of their pseudocode. */
export const cuckooSearch = defineOptimizer({
  name: 'cuckoo',
  title: 'Cuckoo search',
  summary: 'Alternates heavy-tailed Lévy flights with steps along the difference of two nests',
  settings: {
    N: populationSize(2, 25),
    pa: fraction('Discovery pa', 'The chance that a coordinate is left out of the difference step', 0.25),
    alpha: positiveNumber('Flight scale α', 'Scales a Lévy flight, with the distance to the best nest', 10, 0.01),
  },
  generationSize: ({ N }) => 2 * N,

  *search(context, { N, pa, alpha }): Search {
    const { random } = context
    const nests = yield* firstGeneration(context, N)
    const { points, costs } = nests
    for (;;) {
      const best = points[indexOfBest(costs)]
      const flown = points.map((point) => point.map((x, i) => x + alpha * levyStep(random) * (x - best[i]) * random.normal()))
      keepBetter(nests, flown, yield flown)

      const [plus, minus, scale] = [randomSubset(random, N, N), randomSubset(random, N, N), random.uniform()]
      const rebuilt = points.map((point, n) =>
        point.map((x, i) => (random.uniform() > pa ? x + scale * (points[plus[n]][i] - points[minus[n]][i]) : x)),
      )
      keepBetter(nests, rebuilt, yield rebuilt)
      context.endGeneration(points, costs)
    }
  },
})

export function levyStep(random: Random): number {
  return (LEVY_SIGMA * random.normal()) / Math.abs(random.normal()) ** (1 / LEVY_EXPONENT)
}
