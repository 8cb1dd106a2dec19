import type { Crossover } from '../control/figures'
import { criticalPhase, type FrequencyPoint } from '../control/frequency-curve'
import { formatNumber, formatShort } from '../format'
import { fromPolar, type Complex } from '../numeric/complex'
import type { Evidence } from '../plants/evidence'
import { measuredPoints, plantPoints, pointsToResonance } from '../plants/measured-response'
import { resolvePlant } from '../plants/plant-spec'
import type { FigureValues } from './design'
import { FRAGILE_MS } from './limits'

/** The feedback path of a controller at s = jω, with the hold and the delay of a sampled one. */
export type ControllerResponse = (omega: number) => Complex

export type MeasuredLoopPoint = FrequencyPoint & Complex

/** The loop of a controller with the measured points in place of the model. */
export interface MeasuredLoop {
  /** Those in the band that was fitted. The phase lies in (-360°, 0] at the first crossover, as in `frequencyCurve`. */
  points: MeasuredLoopPoint[]
  /** The same frequencies with the fitted model, if the evidence has one. */
  modelled?: MeasuredLoopPoint[]
  /** The relative noise around each point. */
  scatter: number[]
  /** The band ends on the way to a resonance. */
  endsEarly: boolean
  crossovers: Pick<Crossover, 'frequency' | 'marginDeg'>[]
  ms: number
  mt: number
  /** Infinite if the points show no crossing. */
  phaseMarginDeg: number
  gainMarginUp: number
  /** 0 if the points show no crossing. */
  gainMarginDown: number
}

const CHECKED = ['ms', 'mt', 'phaseMarginDeg', 'gainMarginUp', 'gainMarginDown'] as const
const NAMES = {
  ms: 'Ms',
  mt: 'Mt',
  phaseMarginDeg: 'the phase margin',
  gainMarginUp: 'the gain margin',
  gainMarginDown: 'the downward gain margin',
}
/** A limit that the model just meets is missed by any point that is a little off; this much is let pass. */
const SLACK = 0.02
/** A point is believed to within this many times its noise. */
const NOISE_REACH = 2
/** By how much a resonance with a damping of 0.01 lifts the gain. */
const HIGHEST_PEAK = 50
const DEGREES = 180 / Math.PI

const fromHalfTurn = (degrees: number): number => degrees + 180 - 360 * Math.round((degrees + 180) / 360)

function loopPoint(omega: number, magnitude: number, phaseDeg: number): MeasuredLoopPoint {
  return { omega, magnitude, phaseDeg, ...fromPolar(magnitude, phaseDeg) }
}

/** Nothing if the evidence holds no frequency response. Points at or above `highest`, a sampled loop's π/T, are left out. */
export function measuredLoop(
  { response, band, plant }: Evidence,
  controller: ControllerResponse,
  highest = Infinity,
): MeasuredLoop | undefined {
  if (!response) return undefined
  const [low, high] = band ?? [0, Infinity]
  const isUsed = ({ omega }: FrequencyPoint): boolean =>
    omega >= low * (1 - 1e-6) && omega <= high * (1 + 1e-6) && omega < highest
  const fitted = plant === undefined ? undefined : plantPoints(resolvePlant(plant), response.frequency)
  const measured = measuredPoints(response, fitted).filter(isUsed)
  if (measured.length < 2) return undefined
  const frequency = measured.map(({ omega }) => omega)
  const values = frequency.map((omega) => controller(omega))
  const law = measuredPoints({ frequency, real: values.map(({ re }) => re), imaginary: values.map(({ im }) => im) })
  const first = measured.findIndex(({ magnitude }, i) => magnitude * law[i].magnitude < 1)
  const at = Math.max(0, first)
  const turns = Math.ceil((measured[at].phaseDeg + law[at].phaseDeg) / 360 - (first > 0 ? 0 : 0.3))
  const closedWith = (own: FrequencyPoint[]): MeasuredLoopPoint[] =>
    own.map(({ omega, magnitude, phaseDeg }, i) =>
      loopPoint(omega, magnitude * law[i].magnitude, phaseDeg + law[i].phaseDeg - 360 * turns),
    )
  const points = closedWith(measured)
  const modelled = fitted && closedWith(fitted.filter(isUsed))
  const endsEarly = plant !== undefined && high < 0.8 * highest && pointsToResonance(resolvePlant(plant), high)
  return { points, modelled, scatter: scatterOf(points, modelled), endsEarly, ...marginsOf(points) }
}

/** From the steps in the model's error between neighbours, so that a smooth error, which is no noise, does not count. */
function scatterOf(points: FrequencyPoint[], modelled: FrequencyPoint[] | undefined): number[] {
  if (!modelled) return points.map(() => 0)
  const errors = points.map(({ magnitude, phaseDeg }, i) => [
    Math.log(magnitude / modelled[i].magnitude),
    (phaseDeg - modelled[i].phaseDeg) / DEGREES,
  ])
  const steps = errors.slice(1).map(([gain, phase], i) => Math.hypot(gain - errors[i][0], phase - errors[i][1]))
  return points.map((_, i) => {
    const near = steps.slice(Math.max(0, i - 10), i + 10).sort((a, b) => a - b)
    return near[near.length >> 1] / Math.sqrt(2 * Math.LN2)
  })
}

type Margins = Omit<MeasuredLoop, 'points' | 'modelled' | 'scatter' | 'endsEarly'>

/** Crossings are interpolated on the Bode plot's own axes; the peaks are those at the points. */
function marginsOf(points: MeasuredLoopPoint[]): Margins {
  const crossovers: Margins['crossovers'] = []
  const factors: number[] = []
  points.slice(1).forEach((b, i) => {
    const a = points[i]
    if (a.magnitude >= 1 !== b.magnitude >= 1) {
      const share = Math.log(a.magnitude) / Math.log(a.magnitude / b.magnitude)
      const marginDeg = fromHalfTurn(a.phaseDeg + share * (b.phaseDeg - a.phaseDeg))
      crossovers.push({ frequency: a.omega * (b.omega / a.omega) ** share, marginDeg })
    }
    const level = criticalPhase(a, b)
    const share = (level - a.phaseDeg) / (b.phaseDeg - a.phaseDeg)
    if (share >= 0 && share <= 1) factors.push(1 / (a.magnitude * (b.magnitude / a.magnitude) ** share))
  })
  const distances = points.map(({ re, im }) => Math.hypot(1 + re, im))
  return {
    crossovers,
    ms: 1 / Math.min(...distances),
    mt: Math.max(...points.map(({ magnitude }, i) => magnitude / distances[i])),
    phaseMarginDeg: Math.min(...crossovers.map(({ marginDeg }) => Math.abs(marginDeg))),
    gainMarginUp: Math.min(...factors.filter((factor) => factor >= 1)),
    gainMarginDown: Math.max(0, ...factors.filter((factor) => factor < 1)),
  }
}

/** Each point moved towards the model by as much as its noise can explain. */
function beyondNoise({ points, modelled, scatter }: MeasuredLoop): MeasuredLoopPoint[] {
  if (!modelled) return points
  return points.map(({ omega, magnitude, phaseDeg }, i) => {
    const [gain, phase] = [Math.log(magnitude / modelled[i].magnitude), phaseDeg - modelled[i].phaseDeg]
    const share = Math.max(0, 1 - (NOISE_REACH * scatter[i]) / Math.hypot(gain, phase / DEGREES) || 0)
    return loopPoint(omega, modelled[i].magnitude * Math.exp(share * gain), modelled[i].phaseDeg + share * phase)
  })
}

/** Turns of 1 + L about the origin, from the first point to the last. */
function turnsAroundCriticalPoint(points: Complex[]): number {
  const angles = points.map(({ re, im }) => Math.atan2(im, 1 + re) / (2 * Math.PI))
  return angles.slice(1).reduce((sum, angle, i) => sum + angle - angles[i] - Math.round(angle - angles[i]), 0)
}

/**
 * What the measured points say against a design that is stable on its model. `crossovers` are the model's. A limit counts as
 * broken only by more than the noise of the points explains.
 */
export function measuredWarnings(
  loop: MeasuredLoop,
  constraints: FigureValues,
  crossovers: Pick<Crossover, 'frequency'>[],
): string[] {
  const sure = beyondNoise(loop)
  const margins = marginsOf(sure)
  const warnings = CHECKED.flatMap((key) => {
    const limit = constraints[key]
    if (limit === undefined) return []
    const isFloor = key === 'phaseMarginDeg' || key === 'gainMarginUp'
    if (isFloor ? margins[key] >= limit * (1 - SLACK) : margins[key] <= limit * (1 + SLACK)) return []
    const unit = key === 'phaseMarginDeg' ? '°' : ''
    return `On the measured points, ${NAMES[key]} is ${formatNumber(loop[key], 3)}${unit} and misses its limit of ${formatShort(limit)}${unit}.`
  })
  const modelMs = loop.modelled ? marginsOf(loop.modelled).ms : 0
  if (constraints.ms === undefined && margins.ms > Math.max(FRAGILE_MS, 1.1 * modelMs))
    warnings.push(`On the measured points, Ms is ${formatNumber(loop.ms, 3)}: the loop is less robust than its model.`)
  if (loop.modelled && Math.abs(turnsAroundCriticalPoint(sure) - turnsAroundCriticalPoint(loop.modelled)) > 0.6)
    warnings.unshift(
      'The measured points pass on the other side of -1 than the model does, so the real loop may be unstable. Fit a higher order, or lower the gain.',
    )
  return [...warnings, ...bandWarnings(loop.points, crossovers), ...unseenResonance(loop)]
}

function unseenResonance({ points, endsEarly }: MeasuredLoop): string[] {
  const end = points[points.length - 1].omega
  const gain = Math.max(...points.filter(({ omega }) => omega >= end / 2).map(({ magnitude }) => magnitude))
  if (!endsEarly || gain * HIGHEST_PEAK < 1) return []
  return [
    `The measured points end at ${formatShort(end, 3)} rad/s and seem to lead up to a resonance. The loop still has a gain of ${formatShort(gain, 2)} near there, so the peak may make it unstable; measure through it.`,
  ]
}

function bandWarnings(points: FrequencyPoint[], crossovers: Pick<Crossover, 'frequency'>[]): string[] {
  const [first, last] = [points[0], points[points.length - 1]]
  const band = `the measured band, ${formatShort(first.omega, 3)} to ${formatShort(last.omega, 3)} rad/s`
  const outside = [
    crossovers.find(({ frequency }) => frequency < first.omega),
    crossovers.findLast(({ frequency }) => frequency > last.omega),
  ].flatMap((crossover) => crossover?.frequency ?? [])
  return outside.map(
    (omega) =>
      `The loop crosses over at ${formatNumber(omega, 3)} rad/s, ${omega < first.omega ? 'below' : 'above'} ${band}. Its margins there rest on the model alone; measure further, or move the crossover.`,
  )
}
