import type { LeastSquaresProblem, Minimum } from '../../numeric/least-squares'
import { leastBy, logSpaced } from '../../numeric/lists'
import { usualStep } from '../signals/series'
import type { Dynamics } from './dynamics'
import type { Family } from './families'
import type { Misfit, Trial, Weighting } from './misfit'
import type { FitData } from './response'

/** A family's best point: the delay, the shape, and perhaps the time and the log lag of a load. */
export interface Fit extends Minimum {
  family: Family
}

/** The times that bound a search, in seconds. */
export interface TimeScales {
  interval: number
  span: number
  shortestDelay: number
  longestDelay: number
}

export function timeScalesOf({ time }: FitData, firstStep: number): TimeScales {
  const span = time[time.length - 1]
  return {
    interval: Math.max(1e-9 * span, usualStep(time)),
    span,
    shortestDelay: 0,
    longestDelay: Math.max(0, time[time.length - 3] - firstStep),
  }
}

export function trialOf(family: Family, [delay, ...rest]: readonly number[], dynamics = family.dynamics(rest)): Trial {
  const [time, logLag] = rest.slice(family.shapeSize)
  return { dynamics, delay, load: time === undefined ? undefined : { time, lag: Math.exp(logLag) } }
}

/** The least-squares problem over points of `dimension` numbers. */
export function problemOf(
  family: Family,
  misfit: Misfit,
  { interval, span, shortestDelay, longestDelay }: TimeScales,
  dimension: number,
  weightingFor?: (dynamics: Dynamics) => Weighting,
): LeastSquaresProblem {
  const { shapeSize, ratios } = family
  const arranged = (delay: number, time: number, ofRatios: number[], load: number[]): number[] =>
    [delay, ...[time, ...ofRatios].slice(0, shapeSize), ...load].slice(0, dimension)
  // An oscillation faster than the sampling would only be an alias of a slower one, and no loop could hold so fast a growth.
  const shortest = interval / (family.kind === 'underdamped' ? Math.PI : family.kind.startsWith('unstable') ? 0.5 : 20)
  let shape: number[] = []
  let dynamics: Dynamics | undefined
  return {
    residuals: (point, out) => {
      if (!dynamics || shape.some((value, i) => value !== point[i + 1])) {
        shape = point.slice(1, 1 + shapeSize)
        dynamics = family.dynamics(shape)
      }
      misfit.residuals({ ...trialOf(family, point, dynamics), weighting: weightingFor?.(dynamics) }, out)
    },
    size: misfit.data.time.length,
    lower: arranged(
      shortestDelay,
      Math.log(shortest),
      ratios.map(({ lower }) => lower),
      [0, Math.log(interval / 20)],
    ),
    upper: arranged(
      longestDelay,
      Math.log(100 * span),
      ratios.map(({ upper }) => upper),
      [span, Math.log(100 * span)],
    ),
    probes: ([, logTime]) => {
      const time = shapeSize > 0 ? Math.min(span, Math.exp(logTime)) : 0
      return arranged(
        1e-6 * Math.max(interval, time / 10),
        1e-6,
        ratios.map(() => 1e-6),
        [1e-4 * interval, 1e-6],
      )
    },
  }
}

export function geometric(from: number, to: number, ratio: number): number[] {
  const count = Math.min(120, Math.max(1, Math.ceil(Math.log(to / from) / Math.log(ratio))))
  return logSpaced(from, to, count)
}

export function byMisfit(a: Minimum, b: Minimum): number {
  return a.sumOfSquares - b.sumOfSquares
}

export function lowest<Item extends Minimum>(items: Item[]): Item {
  return leastBy(items, ({ sumOfSquares }) => sumOfSquares)
}

/** The deepest few local minima of a profile. */
export function valleys<Item extends Minimum>(profile: Item[], count: number): Item[] {
  const at = (i: number): number => profile[i]?.sumOfSquares ?? Infinity
  const found = profile.filter((_, i) => at(i) < at(i - 1) && at(i) <= at(i + 1))
  return (found.length > 0 ? found : profile).toSorted(byMisfit).slice(0, count)
}
