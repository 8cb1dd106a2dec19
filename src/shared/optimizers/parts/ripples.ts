import type { Candidate, Point, Steps } from '../optimizer'

/**
 * Whether one of `count` points between two others is higher than both its neighbours.
 * In one straight valley, however sharp or skewed, none is.
 */
export function* findsRipples(from: Candidate, to: Candidate, count: number): Steps<boolean> {
  const points: Point[] = []
  for (let k = 1; k <= count; k++) points.push(from.point.map((x, i) => x + (k / (count + 1)) * (to.point[i] - x)))
  const costs = [from.cost, ...(yield points), to.cost]
  return points.some((_, k) => costs[k + 1] > Math.max(costs[k], costs[k + 2]))
}
