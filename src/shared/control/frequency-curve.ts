import { logSpaced } from '../numeric/lists'
import { rootsOf, type Complex } from '../numeric/roots'
import type { Crossover } from './figures'
import type { LinearLaw } from './linear-law'
import type { Plant } from './plant'

/** L(jω), with a phase that is continuous along the curve. */
export interface FrequencyPoint {
  omega: number
  magnitude: number
  phaseDeg: number
}

export type FrequencySpan = [low: number, high: number]

const POINTS = 150
/** Dead time turns L faster than a log scale follows. While |L| can be seen, points are added to keep its steps this small. */
const MAX_TURN_DEG = 6
const VISIBLE_GAIN = 0.004
const MAX_ADDED_POINTS = 1200

/** L as gain · Π(s - zero)/Π(s - pole) · exp(-delay · s). */
export interface OpenLoop {
  gain: number
  zeros: Complex[]
  poles: Complex[]
  delay: number
}

/** What it takes to plot L, continuous or sampled. The roots are in s. */
export interface LoopShape extends Omit<OpenLoop, 'gain'> {
  /** In rad/s: half the sampling rate, or Infinity. */
  highest: number
  at(omega: number): FrequencyPoint
}

export function continuousShape(plant: Plant, controller: LinearLaw): LoopShape {
  const open: OpenLoop = {
    gain: (plant.num[0] / plant.den[0]) * (controller.feedback.leading / controller.denominator.leading),
    zeros: [...rootsOf(plant.num), ...rootsOf(controller.feedback.toFalling())],
    poles: [...rootsOf(plant.den), ...rootsOf(controller.denominator.toFalling())],
    delay: plant.delay,
  }
  return { ...open, highest: Infinity, at: (omega) => frequencyPoint(open, omega) }
}

export function frequencyPoint({ gain, zeros, poles, delay }: OpenLoop, omega: number): FrequencyPoint {
  let logMagnitude = Math.log(Math.abs(gain))
  let phase = (gain < 0 ? Math.PI : 0) - omega * delay
  for (const [roots, sign] of [
    [zeros, 1],
    [poles, -1],
  ] as const) {
    for (const { re, im } of roots) {
      logMagnitude += sign * Math.log(Math.hypot(re, omega - im))
      // Each factor stays on one branch as ω passes it.
      phase += sign * (re > 0 ? Math.PI - Math.atan2(omega - im, re) : Math.atan2(omega - im, Math.abs(re)))
    }
  }
  return { omega, magnitude: Math.exp(logMagnitude), phaseDeg: (phase * 180) / Math.PI }
}

/** Whole decades around the crossovers, widened towards the corners of L, and to its resonances and the `measured` frequencies. */
export function frequencySpan(
  { zeros, poles, delay, highest }: LoopShape,
  crossovers: Crossover[],
  measured: number[] = [],
): FrequencySpan {
  const corners = [...[...zeros, ...poles].map(({ re, im }) => Math.hypot(re, im)), 1 / delay].filter(
    (omega) => omega > 0 && omega < Infinity,
  )
  const central = crossovers.length > 0 ? crossovers.map(({ frequency }) => frequency) : corners.length > 0 ? corners : [1]
  const [first, last] = [Math.min(...central), Math.max(...central)]
  const low = Math.max(first / 300, Math.min(first / 10, ...corners.map((omega) => omega / 2)))
  const resonances = [...zeros, ...poles].filter(({ re, im }) => Math.abs(re) < 0.3 * im).map(({ im }) => 1.5 * im)
  const telling = [...resonances, ...measured.slice(-1)].filter((omega) => omega < 1000 * last)
  const usual = Math.min(last * (delay > 0 ? 10 : 100), Math.max(last * 10, ...corners))
  const high = Math.min(highest, Math.max(usual, ...telling))
  return [10 ** Math.floor(Math.log10(low)), 10 ** Math.ceil(Math.log10(high))]
}

/** Points for plotting L. The phase is turned so that it lies in (-360°, 0] at the first crossover. */
export function frequencyCurve(open: LoopShape, [low, end]: FrequencySpan, crossovers: Crossover[]): FrequencyPoint[] {
  // A filter may put a zero at half the sampling rate, which no log scale can show.
  const high = Math.min(end, 0.99 * open.highest)
  const even = logSpaced(low, high, POINTS)
  const resonances = [...open.zeros, ...open.poles]
    .filter(({ re, im }) => Math.abs(re) < 0.2 * im)
    .flatMap(({ re, im }) =>
      Array.from({ length: 24 }, (_, i) => im + Math.max(Math.abs(re), 1e-5 * im) * Math.tan((i - 11.5) / 7.7)),
    )
  const omegas = [...even, ...resonances, ...crossovers.map(({ frequency }) => frequency)].filter(
    (omega) => omega >= low && omega <= high * 1.000001,
  )
  const turns = Math.ceil(open.at(crossovers[0]?.frequency ?? low).phaseDeg / 360 - (crossovers.length > 0 ? 0 : 0.3))
  const points = omegas.toSorted((a, b) => a - b).map((omega) => open.at(omega))
  return withTurnsFilled(open, points).map((point) => ({ ...point, phaseDeg: point.phaseDeg - 360 * turns }))
}

function withTurnsFilled(open: LoopShape, points: FrequencyPoint[]): FrequencyPoint[] {
  let room = MAX_ADDED_POINTS
  return points.flatMap((point, i) => {
    const before = points[i - 1] ?? point
    const turn = ((point.omega - before.omega) * open.delay * 180) / Math.PI
    const added = Math.ceil(turn / MAX_TURN_DEG) - 1
    if (added < 1 || added > room || Math.max(before.magnitude, point.magnitude) < VISIBLE_GAIN) return [point]
    room -= added
    const step = (point.omega - before.omega) / (added + 1)
    return [...Array.from({ length: added }, (_, j) => open.at(before.omega + (j + 1) * step)), point]
  })
}

/** The highest phase at which L is real and negative, up to the higher of these two points' phases. */
export function criticalPhase(a: FrequencyPoint, b: FrequencyPoint): number {
  return 360 * Math.floor((Math.max(a.phaseDeg, b.phaseDeg) + 180) / 360) - 180
}

/** Where on the curve a gain margin of `factor` is measured, if the curve reaches there. */
export function gainMarginFrequency(curve: FrequencyPoint[], factor: number): number | undefined {
  let found: number | undefined
  let mismatch = 0.2
  for (let i = 1; i < curve.length; i++) {
    const [a, b] = [curve[i - 1], curve[i]]
    const level = criticalPhase(a, b)
    const share = (level - a.phaseDeg) / (b.phaseDeg - a.phaseDeg)
    const error = Math.abs(Math.log(factor * a.magnitude * (b.magnitude / a.magnitude) ** share))
    if (!(share >= 0 && share <= 1 && error < mismatch)) continue
    mismatch = error
    found = a.omega * (b.omega / a.omega) ** share
  }
  return found
}
