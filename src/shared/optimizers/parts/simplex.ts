import { addScaled, squaredDistance } from '../../numeric/vectors'
import type { Candidate, Point, SearchContext, Steps } from '../optimizer'
import { bestOf, fittest, insertSorted, type Population } from '../population'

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
    return fittest({ points: [point.slice(), ...others], costs: [cost, ...(yield others)] }, dimension + 1)
  }

  const along = (x: number, axis: number): Point => start.point.with(axis, x + step <= 1 ? x + step : x - step)
  let simplex = yield* around(start, Array.from(start.point, along))
  const closeEnough = Math.max(tolerance, 1e-14) ** 2
  const centre = new Float64Array(dimension)
  let reflected: Point = new Float64Array(dimension)
  let second: Point = new Float64Array(dimension)
  for (;;) {
    const { points, costs } = simplex
    context.endGeneration(points, costs)
    if (points.every((point) => squaredDistance(point, points[0]) <= closeEnough)) return bestOf(simplex)

    const worst = points[dimension]
    for (let i = 0; i < dimension; i++) centre[i] = 0
    for (let k = 0; k < dimension; k++) addScaled(centre, 1 / dimension, points[k])
    const cost = (yield [between(centre, worst, -1, reflected)])[0]
    const expands = cost < costs[0]
    const contracts = !expands && cost >= costs[dimension - 1]
    const outside = cost < costs[dimension]
    const factor = expands ? expansion : outside ? contraction : -contraction
    const secondCost = expands || contracts ? (yield [between(centre, worst, -factor, second)])[0] : Infinity
    if (expands ? secondCost < cost : contracts && (outside ? secondCost <= cost : secondCost < costs[dimension])) {
      insertSorted(simplex, second, secondCost, dimension + 1)
      second = worst
    } else if (!contracts) {
      insertSorted(simplex, reflected, cost, dimension + 1)
      reflected = worst
    } else {
      const shrunk = points.slice(1).map((point) => between(points[0], point, shrinkage, new Float64Array(dimension)))
      simplex = yield* around({ point: points[0], cost: costs[0] }, shrunk)
    }
  }
}

function between(from: Point, to: Point, share: number, result: Point): Point {
  for (let i = 0; i < result.length; i++) result[i] = from[i] + share * (to[i] - from[i])
  return result
}
