import { median } from 'simple-statistics'
import { bandOf, pointsWhere, wrapped, type Points } from './points'

/** With fewer points, the curve's own bends cannot be told from noise. */
export const POINTS_FOR_SCATTER = 25
const HALF_WINDOW = 7
/** The median size of a complex normal number whose mean square is 1. */
const MEDIAN_SIZE = Math.sqrt(Math.LN2)

/**
 * The dead time whose removal leaves the smallest steps in phase between neighbours, lags included. It needs no unwrapping, so
 * it holds where the phase turns by more than half a circle from one point to the next.
 */
export function apparentDelay(points: Points): number {
  const { omega, phase, weight } = points
  const gaps = omega.slice(1).map((value, i) => value - omega[i])
  const stride = 0.5 / Math.max(...gaps)
  const longest = Math.min(Math.PI / Math.min(...gaps), 4000 * stride)
  const agreement = (delay: number): number =>
    gaps.reduce((sum, gap, i) => sum + weight[i] * Math.cos(phase[i + 1] - phase[i] + gap * delay), 0)
  let [rough, most] = [0, -Infinity]
  for (let delay = 0; delay <= longest; delay += stride) {
    const value = agreement(delay)
    if (value > most) [rough, most] = [delay, value]
  }
  const from = omega.findIndex((value) => value >= bandOf(points)[1] / 3)
  const top = gaps.slice(Math.min(from, gaps.length - 1))
  const skipped = gaps.length - top.length
  // The median passes over the half turns at resonances.
  return Math.max(
    0,
    rough - median(top.map((gap, i) => wrapped(phase[skipped + i + 1] - phase[skipped + i] + gap * rough) / gap)),
  )
}

/** How far point `at` lies from the polynomial through the points `others`, scaled to the noise of one point. */
function departure({ omega, logGain, phase }: Points, at: number, others: number[]): number {
  const place = (i: number): number => Math.log(omega[i] / omega[at])
  let [gain, angle, spread] = [0, 0, 1]
  for (const i of others) {
    const share = others.reduce((product, k) => (k === i ? product : (product * place(k)) / (place(k) - place(i))), 1)
    gain += share * (logGain[i] - logGain[at])
    angle += share * wrapped(phase[i] - phase[others[0]])
    spread += share ** 2
  }
  return Math.hypot(gain, wrapped(angle + phase[others[0]] - phase[at])) / Math.sqrt(spread)
}

/** The four nearest points, other than `at` and `skipped`. */
function around(count: number, at: number, skipped = at): number[] {
  return [-1, 1, -2, 2, -3, 3, -4, 4, -5, 5]
    .map((offset) => at + offset)
    .filter((i) => i >= 0 && i < count && i !== skipped)
    .slice(0, 4)
}

/** The relative noise around each point, from the roughness of a curve that has no fast turning left in its phase. */
export function localScatter(smooth: Points): number[] {
  const count = smooth.omega.length
  return localLevel(smooth.omega.map((_, i) => departure(smooth, i, around(count, i))))
}

/** The root mean square that the sizes around each point stand for, whatever a few wild ones do. */
export function localLevel(sizes: number[]): number[] {
  return sizes.map((_, i) => {
    const reach = Math.max(3, Math.min(HALF_WINDOW, i, sizes.length - 1 - i))
    return median(sizes.slice(Math.max(0, i - reach), i + reach + 1)) / MEDIAN_SIZE
  })
}

export function withoutDelay(points: Points, delay: number): Points {
  return { ...points, phase: points.phase.map((angle, i) => angle + points.omega[i] * delay) }
}

/** Points far off a curve that is smooth without them, as at the mains' frequency. A resonance also bends its neighbours. */
export function lonePoints(smooth: Points, scatter: number[]): number[] {
  const count = smooth.omega.length
  return scatter.flatMap((local, i) => {
    const noise = Math.max(local, 0.003)
    if (i < 2 || i >= count - 2 || departure(smooth, i, around(count, i)) < 6 * noise) return []
    const sides = [-2, -1, 1, 2].map((offset) => departure(smooth, i + offset, around(count, i + offset, i)))
    return Math.max(...sides) < 2.5 * noise ? [i] : []
  })
}

/** Points count alike unless their noise is clearly above that of the better ones, and above 1 %. */
export function weightedBy(points: Points, scatter: number[]): Points {
  const usual = Math.max(0.01, 1.8 * scatter.toSorted((a, b) => a - b)[scatter.length >> 2])
  return { ...points, weight: scatter.map((noise) => Math.min(1, usual / noise)) }
}

/** Beyond this relative noise, the logarithm of a gain shows the noise floor and not the plant. */
export const DROWNED = 0.35

/** Without the stretches in which the response is lost in noise, nor the scraps between them. */
export function withoutDrowned(points: Points, scatter: number[]): Points {
  const isClear = scatter.map((noise) => noise <= DROWNED)
  const kept = isClear.map(() => false)
  let start = 0
  for (let end = 0; end <= isClear.length; end++) {
    if (isClear[end]) continue
    if (end - start > HALF_WINDOW && median(scatter.slice(start, end)) < 0.8 * DROWNED) kept.fill(true, start, end)
    start = end + 1
  }
  return pointsWhere(points, (i) => kept[i])
}
