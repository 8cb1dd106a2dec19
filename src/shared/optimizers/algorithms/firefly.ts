import { addScaled, difference, squaredDistance } from '../../numeric/vectors'
import { fraction, populationSize, positiveNumber, realNumber } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { firstGeneration } from '../population'

/** Yang. Only the order of the costs counts: the lower, the brighter. */
export const fireflyAlgorithm = defineOptimizer({
  name: 'firefly',
  title: 'Firefly algorithm',
  summary: 'Each firefly moves towards every brighter one, the more the nearer it is',
  settings: {
    N: populationSize(2, 20, 1000),
    beta0: realNumber('Attraction β0', 'The share of the way moved at distance 0', 0, 2, 1),
    gamma: realNumber(
      'Absorption γ',
      'Attraction falls as exp(−γr²), with every range scaled to 1',
      0,
      1000,
      (dimension) => 10 / dimension,
    ),
    alpha: fraction('Randomness α', 'The width of the random step, as a share of each range', 0.3),
    noise: {
      kind: 'choice',
      label: 'Random step',
      help: 'Uniform within ±α/2, or Gaussian with the standard deviation α',
      choices: ['uniform', 'gaussian'],
      default: 'uniform',
    },
    alphaDecay: positiveNumber('Decay of α', 'The share of α left at the end of the run; 1 keeps it constant', 1, 0.001),
  },

  *search(context, { N, beta0, gamma, alpha, noise, alphaDecay }): Search {
    const { random } = context
    const { points, costs } = yield* firstGeneration(context, N, alpha)
    for (;;) {
      const step = alpha * alphaDecay ** context.progress
      const stir = function* (n: number): Search {
        for (let i = 0; i < context.dimension; i++)
          points[n][i] += step * (noise === 'gaussian' ? random.normal() : random.uniform() - 0.5)
        costs[n] = (yield [points[n]])[0]
      }
      for (let n = 0; n < N; n++) {
        const before = context.evaluations
        for (let other = 0; other < N; other++) {
          if (!(costs[other] < costs[n])) continue
          attract(points[n], points[other], beta0, gamma)
          yield* stir(n)
        }
        if (context.evaluations === before) yield* stir(n)
      }
      context.endGeneration(points, costs, step)
    }
  },
})

export function attract(dimmer: Point, brighter: Point, beta0: number, gamma: number): void {
  addScaled(dimmer, beta0 * Math.exp(-gamma * squaredDistance(dimmer, brighter)), difference(brighter, dimmer))
}
