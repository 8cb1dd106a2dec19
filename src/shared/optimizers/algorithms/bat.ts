import { zeroVectors } from '../../numeric/vectors'
import { fraction, populationSize, positiveNumber } from '../declare'
import { defineOptimizer, type Search } from '../optimizer'
import { signedUniform } from '../parts/sampling'
import { bestOf, evaluated, firstGeneration } from '../population'

/** Yang (2010). As published, the velocity grows along x − best, so the walk around the best does most of the work. */
export const batAlgorithm = defineOptimizer({
  name: 'bat',
  title: 'Bat algorithm',
  summary: 'Bats fly at random frequencies or walk around the best, ever more quietly as they succeed',
  settings: {
    N: populationSize(1, 20),
    maxFrequency: positiveNumber('Top frequency', 'Frequencies are drawn from 0 to this, and scale the acceleration', 100, 2),
    loudness: positiveNumber('Loudness A', 'At first: the chance of moving to a better point; it scales the walk', 2, 1),
    pulseRate: fraction('Pulse rate r', 'In the end: the chance of flying instead of walking', 0.5),
    alpha: fraction('Quieting α', "Multiplies a bat's loudness after each success", 0.9),
    gamma: positiveNumber('Pulse growth γ', 'How fast the pulse rate approaches its limit', 10, 0.9),
    walk: positiveNumber('Walk', 'The largest step at loudness 1, as a share of each range', 1, 0.05),
  },
  generationSize: ({ N }) => N,

  *search(context, { N, maxFrequency, loudness, pulseRate, alpha, gamma, walk }): Search {
    const { random } = context
    const population = yield* firstGeneration(context, N, walk * loudness)
    const { points, costs } = population
    const velocities = zeroVectors(N, context.dimension)
    const loudnesses = costs.map(() => loudness)
    const pulseRates = costs.map(() => 0)
    let best = bestOf(population)

    for (let time = 1; ; time++) {
      const step = (walk * loudnesses.reduce((a, b) => a + b)) / N
      for (let n = 0; n < N; n++) {
        const frequency = maxFrequency * random.uniform()
        const flown = points[n].map((x, i) => x + (velocities[n][i] += (x - best.point[i]) * frequency))
        const walks = random.uniform() > pulseRates[n]
        const trial = yield* evaluated(walks ? best.point.map((x) => x + step * signedUniform(random)) : flown)
        if (trial.cost < costs[n] && random.uniform() < loudnesses[n]) {
          points[n] = trial.point
          costs[n] = trial.cost
          loudnesses[n] *= alpha
          pulseRates[n] = pulseRate * (1 - Math.exp(-gamma * time))
        }
        if (trial.cost <= best.cost) best = trial
      }
      context.endGeneration(points, costs, step)
    }
  },
})
