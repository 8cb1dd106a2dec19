import type { Plant } from '../control/plant'
import type { TimeCurve } from '../control/time-curve'
import { plus, scaled, sizeOf, times } from '../numeric/complex'
import type { Complex } from '../numeric/roots'
import { plantRoots, type PlantRoots } from './plant-roots'

/** Lower triangular: row i has i + 1 entries. */
type Triangle = Complex[][]

const ZERO: Complex = { re: 0, im: 0 }
const TAYLOR_TERMS = 12
const CURVE_POINTS = 1000

function dot(row: Complex[], column: (k: number) => Complex | undefined): Complex {
  let [re, im] = [0, 0]
  for (let k = 0; k < row.length; k++) {
    const other = column(k) ?? ZERO
    re += row[k].re * other.re - row[k].im * other.im
    im += row[k].re * other.im + row[k].im * other.re
  }
  return { re, im }
}

/** weight · a + factor · a b */
function plusProduct(a: Triangle, weight: number, b: Triangle, factor: number): Triangle {
  return a.map((row) =>
    row.map((entry, j) =>
      plus(
        scaled(entry, weight),
        scaled(
          dot(row, (k) => b[k].at(j)),
          factor,
        ),
      ),
    ),
  )
}

/** exp(a) - I by scaling and squaring. Leaving out I keeps a slow mode exact beside a fast one. */
function exponentialLessIdentity(a: Triangle): Triangle {
  const norm = Math.max(...a.map((row) => row.reduce((total, entry) => total + sizeOf(entry), 0)))
  const squarings = Math.min(200, Math.max(0, Math.ceil(Math.log2(4 * norm))))
  const small = a.map((row) => row.map((entry) => scaled(entry, 2 ** -squarings)))
  let result = small
  for (let term = TAYLOR_TERMS; term > 1; term--) result = plusProduct(small, 1, result, 1 / term)
  for (let i = 0; i < squarings; i++) result = plusProduct(result, 2, result, 1)
  return result
}

/**
 * The plant as a chain of first-order sections, in time units of `step`, behind a state that holds the input. Unlike
 * partial fractions this needs no care for repeated poles, and unlike a companion form it stays well scaled.
 */
function chainOf({ poles, zeros }: PlantRoots, gain: number, step: number): { dynamics: Triangle; output: Complex[] } {
  const dynamics: Triangle = [[ZERO]]
  let signal: Complex[] = [{ re: gain, im: 0 }]
  poles.forEach((pole, i) => {
    const weight = Math.max(sizeOf(pole), 1 / (CURVE_POINTS * step))
    const size = Math.max(...signal.map(sizeOf))
    dynamics.push([...signal.map((entry) => scaled(entry, (weight * step) / size)), scaled(pole, step)])
    // (s - z)/(s - p) = 1 + (p - z)/(s - p)
    signal =
      i < zeros.length
        ? [...signal, scaled(plus(pole, scaled(zeros[i], -1)), size / weight)]
        : [...signal.map(() => ZERO), { re: size / weight, im: 0 }]
  })
  return { dynamics, output: signal }
}

/** The unit step response without the dead time, exact at the times 0+, `step`, …, `count` · `step`. */
export function sampleStep(plant: Plant, step: number, count: number): number[] {
  const { dynamics, output } = chainOf(plantRoots(plant), plant.num[0] / plant.den[0], step)
  const change = exponentialLessIdentity(dynamics)
  let state = dynamics.map((_, i): Complex => ({ re: i === 0 ? 1 : 0, im: 0 }))
  return Array.from({ length: count + 1 }, () => {
    const before = state
    state = change.map((row, i) =>
      plus(
        before[i],
        dot(row, (k) => before[k]),
      ),
    )
    return output.reduce((total, entry, i) => total + times(entry, before[i]).re, 0)
  })
}

/** How long the response takes, after the dead time, to settle or to show how it runs away. */
export function responseTime(plant: Plant): number {
  const { poles } = plantRoots(plant)
  const growth = Math.max(0, ...poles.map(({ re }) => re))
  // Ringing is shown for thirty periods at the most.
  const spans = poles.filter((pole) => sizeOf(pole) > 0).map(({ re, im }) => 1 / Math.max(-re, Math.abs(im) / 40, growth))
  if (growth > 0) return Math.max(...spans) * 4
  if (spans.length === 0) return poles.length > 0 ? 3 * plant.delay || 1 : plant.delay || 1
  return 4 * Math.hypot(...spans) + spans.reduce((total, span) => total + span)
}

/** For plotting. A jump has a point at each of its ends. */
export function openLoopStep(plant: Plant): TimeCurve {
  const step = Math.max(responseTime(plant), plant.delay / 2) / CURVE_POINTS
  const response = sampleStep(plant, step, CURVE_POINTS).map((value, i): [number, number] => [plant.delay + i * step, value])
  return [[0, 0], [plant.delay, 0], ...response]
}
