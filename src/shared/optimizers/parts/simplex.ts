import { centroid, squaredDistance } from '../../numeric/vectors'
import type { Candidate, Point, SearchContext, Steps } from '../optimizer'
import { bestOf, evaluated, fittest, insertSorted, type Population } from '../population'

/** A simplex holds dimension² numbers. */
export const SIMPLEX_MAX_DIMENSION = 1000

export interface SimplexOptions {
  step: number
  tolerance: number
  adaptive: boolean
}

/** Nelder–Mead by the rules of Lagarias and others (1998), until every vertex is within the tolerance of the best. */
export function* nelderMeadFrom(
  context: SearchContext,
  start: Candidate,
  { step, tolerance, adaptive }: SimplexOptions,
): Steps<Candidate> {
  const { dimension } = context
  const scale = adaptive ? Math.max(2, dimension) : 2
  const [expansion, contraction, shrinkage] = [1 + 2 / scale, 0.75 - 0.5 / scale, 1 - 1 / scale]
  const around = function* ({ point, cost }: Candidate, others: Point[]): Steps<Population> {
    return fittest({ points: [point, ...others], costs: [cost, ...(yield others)] }, dimension + 1)
  }

  const along = (x: number, axis: number): Point => start.point.with(axis, x + step <= 1 ? x + step : x - step)
  let simplex = yield* around(start, Array.from(start.point, along))
  for (;;) {
    const { points, costs } = simplex
    context.endGeneration(points, costs)
    if (points.every((point) => squaredDistance(point, points[0]) <= Math.max(tolerance, 1e-14) ** 2)) return bestOf(simplex)

    const centre = centroid(points.slice(0, dimension))
    const beyond = (factor: number): Steps<Candidate> => evaluated(between(centre, points[dimension], -factor))
    let next: Candidate | undefined = yield* beyond(1)
    if (next.cost < costs[0]) {
      const expanded: Candidate = yield* beyond(expansion)
      if (expanded.cost < next.cost) next = expanded
    } else if (next.cost >= costs[dimension - 1]) {
      const outside: boolean = next.cost < costs[dimension]
      const contracted: Candidate = yield* beyond(outside ? contraction : -contraction)
      next = (outside ? contracted.cost <= next.cost : contracted.cost < costs[dimension]) ? contracted : undefined
    }
    if (next) insertSorted(simplex, next.point, next.cost, dimension + 1)
    else
      simplex = yield* around(
        bestOf(simplex),
        points.slice(1).map((point) => between(points[0], point, shrinkage)),
      )
  }
}

function between(from: Point, to: Point, share: number): Point {
  const point = new Float64Array(from.length)
  for (let i = 0; i < point.length; i++) point[i] = from[i] + share * (to[i] - from[i])
  return point
}
