import { minimiseSquares } from '../../numeric/least-squares'
import type { DriftedFit, DriftSearch } from '../disturbance/drift-search'
import { rounded, slownessOf, type Interval } from './models'

/** As twice the log likelihood. The time of a change is found less surely than the curvature there suggests. */
const ALLOWED = 7.4
const GIVEN_UP = 25
const MOST_STEPS = 10
const GROWTH = 1.4

/**
 * The dead times that suit the log, found by walking both ways. Under coloured noise a swing of the noise can pass for the
 * start of the response, and the likelihood has a narrow dip there.
 */
export function delayRange(search: DriftSearch, { family, point, start, drift }: DriftedFit): Interval {
  const { residuals, size, lower, upper, probes } = search.problem(family, start, drift, point.length)
  const { interval, shortestDelay, longestDelay } = search.scales
  const refitted = (delay: number, rest: number[]): { delay: number; rest: number[]; cost: number } => {
    const problem = {
      residuals: (at: readonly number[], out: Float64Array): void => residuals([delay, ...at], out),
      probes: (at: readonly number[]): number[] => probes([delay, ...at]).slice(1),
      size,
      lower: lower.slice(1),
      upper: upper.slice(1),
    }
    const best = minimiseSquares(problem, rest, 2, 1e-4)
    return { delay, rest: best.point, cost: (size - 1) * Math.log(best.sumOfSquares) }
  }
  const centre = refitted(point[0], point.slice(1))
  const stride = Math.max(interval, 0.02 * slownessOf({ gain: 1, delay: 0, ...family.parameters(point.slice(1)) }))
  const tried = [centre]
  for (const direction of [-1, 1]) {
    for (let k = 0, last = centre; k < MOST_STEPS && last.cost < centre.cost + GIVEN_UP; k++) {
      const delay = Math.min(longestDelay, Math.max(shortestDelay, last.delay + direction * stride * GROWTH ** k))
      if (delay === last.delay) break
      tried.push((last = refitted(delay, last.rest)))
    }
  }
  const limit = Math.min(...tried.map(({ cost }) => cost)) + ALLOWED
  const endOf = (outside: typeof tried): number => {
    const first = outside.findIndex(({ cost }) => cost < limit)
    const [beyond, within] = [outside[first - 1] ?? outside[first], outside[first]]
    return within.delay + (beyond.delay - within.delay) * Math.min(1, (limit - within.cost) / (beyond.cost - within.cost))
  }
  const rising = tried.toSorted((a, b) => a.delay - b.delay)
  return Number.isFinite(limit) ? [rounded(endOf(rising)), rounded(endOf(rising.toReversed()))] : [point[0], point[0]]
}
