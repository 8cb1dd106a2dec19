import type { Random } from '../../numeric/random'
import { centroid } from '../../numeric/vectors'
import { populationSize } from '../declare'
import { defineOptimizer, type Point, type Search } from '../optimizer'
import { indexOfBest } from '../parts/ranking'
import { drawOther } from '../parts/sampling'
import { firstGeneration, keepBetter } from '../population'

/** Rao, Savsani and Vakharia (2011), without their removal of duplicates. */
export const teachingLearning = defineOptimizer({
  name: 'tlbo',
  title: 'Teaching-learning',
  summary: 'Each member learns from the best, and then from a random peer',
  settings: { N: populationSize(2, 40) },
  generationSize: ({ N }) => 2 * N,

  *search(context, { N }): Search {
    const { random } = context
    const learners = yield* firstGeneration(context, N)
    const { points, costs } = learners
    for (;;) {
      const [teacher, mean] = [points[indexOfBest(costs)], centroid(points)]
      const taught = points.map((point) => teach(point, teacher, mean, 1 + random.integer(2), random))
      keepBetter(learners, taught, yield taught)

      const discussed = points.map((point, n) => {
        const peer = drawOther(random, N, n)
        return learnFromPeer(point, points[peer], costs[peer] < costs[n], random)
      })
      keepBetter(learners, discussed, yield discussed)
      context.endGeneration(points, costs)
    }
  },
})

/** x + r (teacher − factor · mean). That depends on the origin, for which the centre of the box stands. */
export function teach(learner: Point, teacher: Point, mean: Point, factor: number, random: Random): Point {
  return learner.map((x, i) => x + random.uniform() * (teacher[i] - 0.5 - factor * (mean[i] - 0.5)))
}

export function learnFromPeer(learner: Point, peer: Point, peerIsBetter: boolean, random: Random): Point {
  return learner.map((x, i) => x + random.uniform() * (peerIsBetter ? peer[i] - x : x - peer[i]))
}
