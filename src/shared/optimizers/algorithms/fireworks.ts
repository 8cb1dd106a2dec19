import type { Random } from '../../numeric/random'
import { squaredDistance } from '../../numeric/vectors'
import { fraction, positiveNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { indexOfBest, scaledCosts } from '../parts/ranking'
import { randomSubset, Roulette, signedUniform } from '../parts/sampling'
import { firstGeneration, merged } from '../population'
import type { SettingSpecs, SettingValues } from '../settings'

const EPSILON = 1e-38

const SETTINGS = {
  N: wholeNumber('Fireworks n', 'How many explode in each generation', 2, 100, 5),
  sparks: wholeNumber('Sparks m', 'Shared out among the fireworks; the better get more', 1, 1000, 50),
  leastShare: fraction('Least share a', 'Each firework gets at least this share of the sparks', 0.04),
  largestShare: fraction('Largest share b', 'And at most this share', 0.8),
  amplitude: positiveNumber('Amplitude Â', 'Shared out too, as a share of each range; the worse get more', 10, 0.2),
  gaussianSparks: wholeNumber('Gaussian sparks', 'Extra sparks, scaled about the centre of the ranges', 1, 1000, 5),
} as const satisfies SettingSpecs

/** Tan and Zhu (2010). The centre of the box stands for their origin, towards which the method leans. */
export const fireworksAlgorithm = defineOptimizer({
  name: 'fireworks',
  title: 'Fireworks algorithm',
  summary: 'Good points scatter many sparks nearby, and poor ones a few far away',
  settings: SETTINGS,
  fault: ({ leastShare, largestShare }) =>
    leastShare > largestShare ? { key: 'largestShare', message: `must be at least the least share, ${leastShare}` } : undefined,

  *search(context, settings): Search {
    const { random } = context
    for (let fireworks = yield* firstGeneration(context, settings.N); ;) {
      const points: Point[] = []
      explosions(fireworks.costs, settings).forEach(({ count, amplitude }, n) => {
        for (let k = 0; k < count; k++) points.push(spark(fireworks.points[n], 1, amplitude * signedUniform(random), random))
      })
      for (let k = 0; k < settings.gaussianSparks; k++)
        points.push(spark(fireworks.points[random.integer(settings.N)], 1 + random.normal(), 0, random))
      const all = merged(fireworks, { points, costs: yield points })

      const isolation: number[] = []
      for (const point of all.points) {
        isolation.push(all.points.reduce((sum, other) => sum + Math.sqrt(squaredDistance(point, other)), 0))
        yield []
      }
      const wheel = new Roulette(isolation)
      const kept = fireworks.points.map((_, n) => (n === 0 ? indexOfBest(all.costs) : wheel.draw(random)))
      fireworks = { points: kept.map((n) => all.points[n]), costs: kept.map((n) => all.costs[n]) }
      context.endGeneration(fireworks.points, fireworks.costs)
    }
  },
})

export function explosions(
  costs: readonly number[],
  { sparks, leastShare, largestShare, amplitude }: Omit<SettingValues<typeof SETTINGS>, 'N' | 'gaussianSparks'>,
): { count: number; amplitude: number }[] {
  const scaled = scaledCosts(costs)
  const [low, high] = [Math.min(...scaled), Math.max(...scaled)]
  const lead = scaled.reduce((sum, cost) => sum + (high - cost), EPSILON)
  const lag = scaled.reduce((sum, cost) => sum + (cost - low), EPSILON)
  return scaled.map((cost) => ({
    count: Math.round(sparks * Math.min(largestShare, Math.max(leastShare, (high - cost + EPSILON) / lead))),
    amplitude: (amplitude * (cost - low + EPSILON)) / lag,
  }))
}

/** Scales and shifts a random subset of coordinates, all alike. One that leaves the box re-enters by a modulus. */
export function spark(firework: Point, factor: number, offset: number, random: Random): Point {
  const point = firework.slice()
  for (const i of randomSubset(random, point.length, 1 + random.integer(point.length))) {
    const centred = (point[i] - 0.5) * factor + offset
    point[i] = Math.abs(centred) <= 0.5 ? centred + 0.5 : Math.abs(centred) % 1
  }
  return point
}
