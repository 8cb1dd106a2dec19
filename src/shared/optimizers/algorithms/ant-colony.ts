import type { Random } from '../../numeric/random'
import { positiveNumber, wholeNumber } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { Roulette } from '../parts/sampling'
import { firstGeneration, fittest, insertSorted } from '../population'

/** Socha and Dorigo's ACO for continuous domains, without its optional rotation of the axes. */
export const antColony = defineOptimizer({
  name: 'ant-colony',
  title: 'Ant colony',
  summary: 'Ants sample normal distributions around the points of a ranked archive',
  settings: {
    N: wholeNumber('Archive k', 'The best points so far, which stand for the pheromone', 2, 1000, 50),
    ants: wholeNumber('Ants m', 'New points in each generation', 1, 1000, 2),
    q: positiveNumber('Locality q', 'Smaller sends more ants to the very best points', 10, 0.1),
    xi: positiveNumber('Spread ξ', 'Scales the standard deviations; larger converges later', 10, 0.85),
  },

  *search(context, { N, ants, q, xi }): Search {
    const { random } = context
    const wheel = new Roulette(rankWeights(N, q))
    const archive = fittest(yield* firstGeneration(context, N), N)
    for (;;) {
      const points = Array.from({ length: ants }, () => sampleAround(archive.points, wheel.draw(random), xi, random))
      const costs = yield points
      points.forEach((point, n) => insertSorted(archive, point, costs[n], N))
      context.endGeneration(archive.points, archive.costs)
    }
  },
})

export function rankWeights(size: number, q: number): number[] {
  return Array.from({ length: size }, (_, rank) => Math.exp(-0.5 * (rank / (q * size)) ** 2))
}

/** In each coordinate, the standard deviation is ξ times the guide's mean distance to the other points. */
export function sampleAround(archive: readonly Point[], guide: number, xi: number, random: Random): Point {
  return archive[guide].map((centre, i) => {
    let distance = 0
    for (const other of archive) distance += Math.abs(other[i] - centre)
    return centre + ((xi * distance) / (archive.length - 1)) * random.normal()
  })
}
