import { frequencyPoint, type FrequencyPoint, type OpenLoop } from '../../control/frequency-curve'
import type { Pid } from '../../control/pid'
import { fromPolar, sizeOf } from '../../numeric/complex'
import { logSpaced } from '../../numeric/lists'
import type { Complex } from '../../numeric/roots'
import type { PlantTraits } from './plant-traits'

/** What a grid of frequencies shows of a loop. These are estimates that guide the ranges; none is ever reported. */
export interface LoopEstimate {
  /** The larger of Ms and Mt; Infinity if the loop is unstable. */
  peak: number
  /** The peak of |P/(1 + L)|/ω, which is near the load IAE. */
  load: number
  noiseGain: number
  /** The highest frequency at which |L| ≥ 1. */
  bandwidth: number
}

const UNSTABLE: LoopEstimate = { peak: Infinity, load: Infinity, noiseGain: Infinity, bandwidth: Infinity }
const POINTS_PER_DECADE = 16
const MAX_EVEN_POINTS = 240
/** The grid follows the dead time's phase in these steps and this far, in radians. Beyond, it assumes the worst phase. */
const DELAY_STEP = 0.2
export const DELAY_REACH = 10
/** A root on the imaginary axis is moved left by this share of its size, so that the grid can pass it. */
const LEAST_DAMPING = 1e-4

/** The plant's frequency response, with the sign of K taken in, against which a controller is tried in microseconds. */
export class ResponseGrid {
  private readonly open: OpenLoop
  private readonly phaseShiftDeg: number
  readonly points: (FrequencyPoint & Complex)[]

  constructor(
    private readonly traits: PlantTraits,
    low: number,
    high: number,
  ) {
    const { plant, zeros, poles, unstablePoles } = traits
    const damped = (root: Complex): Complex => (root.re === 0 ? { re: -LEAST_DAMPING * sizeOf(root), im: root.im } : root)
    this.open = {
      gain: Math.abs(plant.num[0] / plant.den[0]),
      zeros: zeros.map(damped),
      poles: poles.map(damped),
      delay: plant.delay,
    }
    // The phase must start at -90° for each integrator and -180° for each unstable pole.
    const start = -90 * traits.integrators - 180 * unstablePoles.length
    this.phaseShiftDeg = start - frequencyPoint(this.open, 1e-9 * low).phaseDeg
    this.points = this.frequencies(low, high).map((omega) => {
      const point = this.at(omega)
      return { ...point, ...fromPolar(point.magnitude, point.phaseDeg) }
    })
  }

  at(omega: number): FrequencyPoint {
    const point = frequencyPoint(this.open, omega)
    return { ...point, phaseDeg: point.phaseDeg + this.phaseShiftDeg }
  }

  /** `K` is a magnitude. Gives up, as if the loop were unstable, once the peak passes `maxPeak`. */
  estimate({ K, Ti, Td, Tf, N }: Pid, maxPeak = Infinity): LoopEstimate {
    const { plant, integrators, unstablePoles } = this.traits
    let [peak, load, noise, bandwidth] = [0, 0, 0, 0]
    // Nyquist's criterion, counted where |L| passes 1: the turns of the phase there must cancel.
    let turns = unstablePoles.length / 2
    let wasAbove = false
    for (let i = 0; i < this.points.length; i++) {
      const { omega, re, im, magnitude, phaseDeg } = this.points[i]
      const lag = (Td * omega) / N
      const lead = (Td * omega) / (1 + lag * lag)
      const idealRe = 1 + lead * lag
      const idealIm = lead - 1 / (Ti * omega)
      const scale = K / (1 + Tf * omega * Tf * omega)
      const cRe = scale * (idealRe + idealIm * Tf * omega)
      const cIm = scale * (idealIm - idealRe * Tf * omega)
      // The gains from here on are squared.
      const controllerGain = cRe * cRe + cIm * cIm
      const loopGain = controllerGain * magnitude * magnitude
      const isAbove = loopGain >= 1
      const isBlind = omega * plant.delay > DELAY_REACH
      if (isAbove && isBlind) return UNSTABLE
      const sensitivity = 1 / (1 + loopGain + 2 * (isBlind ? -Math.sqrt(loopGain) : cRe * re - cIm * im))
      peak = Math.max(peak, isAbove ? sensitivity * loopGain : sensitivity)
      if (!(peak <= maxPeak * maxPeak)) return UNSTABLE
      load = Math.max(load, (sensitivity * magnitude * magnitude) / (omega * omega))
      noise = Math.max(noise, sensitivity * controllerGain)
      if (i === 0 && !isAbove && (integrators > 0 || Ti < Infinity)) return UNSTABLE
      if (i === 0 && isAbove) turns = 0
      else if (isAbove !== wasAbove)
        turns += (isAbove ? -1 : 1) * Math.round(phaseDeg / 360 + Math.atan2(cIm, cRe) / (2 * Math.PI))
      if (isAbove) bandwidth = omega
      wasAbove = isAbove
    }
    if (wasAbove || turns !== 0) return UNSTABLE
    return { peak: Math.sqrt(peak), load: Math.sqrt(load), noiseGain: Math.sqrt(noise), bandwidth }
  }

  private frequencies(low: number, high: number): number[] {
    const { zeros, poles, delay } = this.open
    const count = Math.min(MAX_EVEN_POINTS, Math.ceil(POINTS_PER_DECADE * Math.log10(high / low) - 1e-6))
    const even = logSpaced(low, high, count)
    const turning = Array.from({ length: delay > 0 ? DELAY_REACH / DELAY_STEP : 0 }, (_, i) => ((i + 0.5) * DELAY_STEP) / delay)
    const resonant = [...zeros, ...poles]
      .filter(({ re, im }) => Math.abs(re) < 0.3 * im)
      .flatMap(({ re, im }) => Array.from({ length: 19 }, (_, i) => im + Math.abs(re) * Math.sinh((i - 9) * 0.45)))
    return [...even, ...turning, ...resonant].filter((omega) => omega >= low).toSorted((a, b) => a - b)
  }
}
