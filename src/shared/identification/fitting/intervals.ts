import { solveNormal } from '../../numeric/least-squares'
import { dot } from '../../numeric/vectors'
import type { DriftedFit, DriftSearch } from '../disturbance/drift-search'
import type { ModelParameters } from './families'
import { rounded, slownessOf, type Interval, type Model } from './models'

type Name = keyof ModelParameters

/** Standard errors either side. It is above a normal law's 1.96 because the drift and the model's kind are estimated too. */
const REACH = 2.4
const SHAPE_STRIDE = 3000

/** From the curvature of the likelihood at `fit`. `gainUnit` is what its gain of 1 is in the log's units. */
export function intervalsOf(search: DriftSearch, fit: DriftedFit, gainUnit: number): Model['intervals'] {
  const { family, point, start, drift, cost } = fit
  const { residuals, size, upper, probes } = search.problem(family, start, drift, point.length)
  const misfit = search.misfit(start)
  const valuesAt = (at: number[], out: Float64Array): ModelParameters => {
    residuals(at, out)
    return { gain: misfit.gain * gainUnit, ...family.parameters(at.slice(1)), delay: at[0] }
  }
  const centre = new Float64Array(size)
  const values = valuesAt(point, centre)
  const ownGainVariance = misfit.gainVariance * gainUnit ** 2
  const moves = probes(point).map((probe, i) => {
    const step = 10 * probe * (point[i] + SHAPE_STRIDE * probe > upper[i] ? -1 : 1)
    const change = new Float64Array(size)
    const { gain, delay } = valuesAt(point.with(i, point[i] + step), change)
    for (let k = 0; k < size; k++) change[k] -= centre[k]
    // Over a longer step, since two equal lags part infinitely fast.
    const far = family.parameters(point.with(i, point[i] + (step * SHAPE_STRIDE) / 10).slice(1))
    const shape = (Object.entries(far) as [Name, number][]).map(([name, value]) => {
      const own = values[name] ?? 0
      return [name, own + ((value - own) * 10) / SHAPE_STRIDE] as const
    })
    return { moved: { ...Object.fromEntries(shape), gain, delay } satisfies ModelParameters, change }
  })
  const curvature = moves.map((a, i) =>
    moves.map((b, j) => dot(a.change, b.change) * (i === j ? 1 + 1e-10 : 1) + (i === j ? 1e-30 : 0)),
  )
  const variance = Math.exp(cost / (size - 1)) / Math.max(1, size - point.length - 4)
  const reachOf = (of: (parameters: ModelParameters) => number, own = 0): number => {
    const slope = moves.map(({ moved }) => of(moved) - of(values))
    return REACH * Math.sqrt(variance * solveNormal(curvature, slope).reduce((sum, part, i) => sum + part * slope[i], own))
  }
  // Short times trade against each other freely, but none can be longer than their sum, which the data does show.
  const { interval } = search.scales
  const shown = around('lag', totalTime(values), reachOf(totalTime))[1] ?? Infinity
  // Within one sample the likelihood is flat, and beyond it steep.
  const longest = slownessOf(values) < interval / 2 ? Math.min(shown, totalTime(values) + 2 * interval) : shown
  const entries = (Object.keys(values) as Name[]).map((name) => {
    const reach = reachOf((parameters) => parameters[name] ?? 0, name === 'gain' ? ownGainVariance : 0)
    const [low, high] = around(name, values[name] ?? 0, reach)
    const isCapped = ['delay', 'lag', 'lag2'].includes(name) && longest < (high ?? Infinity)
    return [name, [low, isCapped ? rounded(longest) : high] satisfies Interval] as const
  })
  return Object.fromEntries(entries)
}

function totalTime({ delay, lag = 0, lag2 = 0, frequency = Infinity, damping = 0 }: ModelParameters): number {
  return delay + lag + lag2 + (2 * damping) / frequency
}

function around(name: Name, value: number, reach: number): Interval {
  const side = (end: number): number | null => (Number.isFinite(end) ? rounded(end) : null)
  if (name === 'zero') return [side(value - reach), side(value + reach)]
  if (name !== 'gain' && name !== 'lag') return [side(Math.max(0, value - reach)), side(value + reach)]
  // A slow plant shows its gain over its lag; what is left to find is their reciprocal, which may be 0.
  const share = reach / Math.abs(value)
  const [near, far] = [side(value / (1 + share)), share < 1 ? side(value / (1 - share)) : null]
  return value >= 0 ? [near, far] : [far, near]
}

/** The intervals, stretched to hold these values, or these other intervals, too. */
export function including(intervals: Model['intervals'], others: Partial<Record<Name, number | Interval>>): Model['intervals'] {
  const entries = (Object.entries(intervals) as [Name, Interval][]).map(([name, own]) => {
    const other = others[name] ?? own
    const [low, high] = typeof other === 'number' ? [other, other] : other
    const end = (a: number | null, b: number | null, pick: typeof Math.min): number | null =>
      a === null || b === null ? null : pick(a, b)
    return [name, [end(own[0], low, Math.min), end(own[1], high, Math.max)] satisfies Interval] as const
  })
  return Object.fromEntries(entries)
}

/** The intervals, with the dead time's reaching that much further. */
export function withLongerDelay(intervals: Model['intervals'], extra: number): Model['intervals'] {
  return including(intervals, { delay: rounded((intervals.delay?.[1] ?? 0) + extra) })
}

/** The larger of the interval's two sides, as a share of the value. */
export function doubtOf({ parameters, intervals }: Pick<Model, 'parameters' | 'intervals'>, name: Name): number {
  const value = parameters[name] ?? 0
  return Math.max(...(intervals[name] ?? [value]).map((end) => (end === null ? Infinity : Math.abs(end / value - 1))))
}
