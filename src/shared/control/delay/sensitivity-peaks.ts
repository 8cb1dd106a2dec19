import { Cubic } from '../../numeric/cubic'
import type { PeakKey } from '../loop-sample'
import type { FrequencySample } from './frequency-sample'
import { BULGE, FULL_TURN_LAG, MAX_DEPTH, SMOOTH_LAG, type FrequencySweep } from './frequency-sweep'

const TOLERANCE = 1e-9
/** A peak below this share of the lowest corner differs from the value at ω = 0 by the fourth power of the share. */
const LOW_SHARE = 1 / 64
const INTEGRATOR_SHARE = 1 / 8

/**
 * The peak of |W/(1 + L)| for W = 1, L or C, by branch and bound on its squared inverse, the depth, which stays smooth
 * however sharp the peak is. The envelope |1 - |L||/|W| rules out whole runs of turns of the delay at once.
 */
export class SensitivityPeaks {
  private key: PeakKey = 'ms'
  private lowest = 0.5
  private readonly cubic = new Cubic()
  /** By level of halving: how far the depth may lie from its cubic; Infinity while that is not known. */
  private readonly slacks = new Float64Array(MAX_DEPTH + 1).fill(Infinity)

  constructor(private readonly sweep: FrequencySweep) {}

  /** At least `floor`. */
  of(key: PeakKey, floor: number): number {
    const { sweep } = this
    this.key = key
    this.lowest = Math.max(floor, this.peakAtEnds()) ** -2
    // Under an integrator's rising gain the sensitivity is below 1, so Ms can start later.
    sweep.begin(INTEGRATOR_SHARE)
    if (!(key === 'ms' && sweep.open.den.at(0) === 0 && sweep.to.gain > 4)) sweep.begin(LOW_SHARE)
    while (sweep.next()) {
      this.search(sweep.from.weigh(key), sweep.to.weigh(key), 0)
      if (key !== 'noiseGain' && this.isPastPeak()) break
    }
    return 1 / Math.sqrt(this.lowest)
  }

  private isPastPeak(): boolean {
    const gain = this.sweep.gainAhead()
    return gain < 1 && (this.key === 'ms' ? 1 - gain : 1 / gain - 1) >= Math.sqrt(this.lowest)
  }

  private peakAtEnds(): number {
    const { den, num, plantDen, controller, gainAtInfinity, characteristicAtZero } = this.sweep.open
    const { feedback, denominator } = controller
    let atZero = den.at(0)
    let atInfinity = 1
    if (this.key === 'mt') {
      atZero = num.at(0)
      atInfinity = gainAtInfinity
    } else if (this.key === 'noiseGain') {
      atZero = plantDen.at(0) * feedback.at(0)
      atInfinity = feedback.at(denominator.degree) / denominator.leading
    }
    return Math.max(Math.abs(atZero / characteristicAtZero), Math.abs(atInfinity) / (1 - gainAtInfinity))
  }

  private search(from: FrequencySample, to: FrequencySample, level: number): void {
    const { sweep, slacks } = this
    if (slacks[level] === Infinity ? !this.envelopeAllows(from, to) : this.cubicDecides(from, to, level)) return
    if (level >= MAX_DEPTH) return

    const middle = sweep.middle(from, to, level).weigh(this.key)
    if (middle.depth < this.lowest) this.lowest = middle.depth
    const width = to.omega - from.omega
    const lag = width * sweep.open.delay
    // A cubic's error falls sixteenfold when its interval is halved; only fourfold is counted on.
    const valueError = middle.depth - (from.depth + to.depth) / 2 - (width * (from.depthSlope - to.depthSlope)) / 8
    const slopeError = width * (middle.depthSlope + (from.depthSlope + to.depthSlope) / 4) - 1.5 * (to.depth - from.depth)
    slacks[level + 1] = lag <= SMOOTH_LAG ? (Math.abs(valueError) + Math.abs(slopeError) / 2) / 4 : Infinity
    const leftFirst = lag <= FULL_TURN_LAG ? middle.depthSlope > 0 : Math.abs(from.envelope) < Math.abs(to.envelope)
    this.search(leftFirst ? from : middle, leftFirst ? middle : to, level + 1)
    this.search(leftFirst ? middle : from, leftFirst ? to : middle, level + 1)
  }

  /** Whether the cubic rules out a higher peak in the cell, or gives it to within the tolerance. */
  private cubicDecides(from: FrequencySample, to: FrequencySample, level: number): boolean {
    const { cubic, lowest } = this
    const slack = this.slacks[level]
    const startSlope = (to.omega - from.omega) * from.depthSlope
    const endSlope = (to.omega - from.omega) * to.depthSlope
    // A cubic stays between its control points, which are cheaper than its minimum.
    if (!(Math.min(from.depth + Math.min(0, startSlope / 3), to.depth - Math.max(0, endSlope / 3)) - slack < lowest)) return true
    cubic.set(from.depth, startSlope, to.depth, endSlope)
    if (cubic.min - slack >= lowest) return true
    // Rounding in L limits how well a very sharp peak can be known.
    if (slack > lowest * (TOLERANCE + 1e-14 / Math.sqrt((1 + from.re) * (1 + from.re) + from.im * from.im))) return false
    if (cubic.min > 0 && cubic.min < lowest) this.lowest = cubic.min
    return true
  }

  /** Whether the envelope leaves room for a higher peak in the cell. */
  private envelopeAllows(from: FrequencySample, to: FrequencySample): boolean {
    const width = to.omega - from.omega
    const rise = to.envelope - from.envelope
    const bulge = BULGE * (Math.abs(width * from.envelopeSlope - rise) + Math.abs(width * to.envelopeSlope - rise))
    const centre = Math.abs(from.envelope + to.envelope) / 2
    const radius = Math.abs(rise) / 2 + bulge
    // Where L points at -1 the envelope is reached.
    const furthest = (centre + radius) * (centre + radius)
    if (width * this.sweep.open.delay >= FULL_TURN_LAG && furthest < this.lowest) this.lowest = furthest
    const nearest = Math.max(0, centre - radius)
    return nearest * nearest < this.lowest * (1 - TOLERANCE)
  }
}
