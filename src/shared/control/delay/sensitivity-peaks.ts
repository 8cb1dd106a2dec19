import { Cubic } from '../../numeric/cubic'
import { enclose, FULL_TURN_LAG, MAX_DEPTH, SMOOTH_LAG, type FrequencySample, type FrequencySweep } from './frequency-sweep'

export type PeakKey = 'ms' | 'mt' | 'noiseGain'

const TOLERANCE = 1e-9
/** A peak below this share of the lowest corner differs from the value at ω = 0 by the fourth power of the share. */
const LOW_SHARE = 1 / 64

/**
 * The peak of |W/(1 + L)| for W = 1, L or C, by branch and bound on its squared inverse, the depth, which stays smooth
 * however sharp the peak is. The envelope |1 - |L||/|W| rules out whole runs of turns of the delay at once.
 */
export class SensitivityPeaks {
  private key: PeakKey = 'ms'
  private lowest = 0.5
  private readonly cubic = new Cubic()

  constructor(private readonly sweep: FrequencySweep) {}

  of(key: PeakKey): number {
    const { sweep } = this
    this.key = key
    this.lowest = this.peakAtEnds() ** -2
    sweep.begin(LOW_SHARE)
    while (sweep.next()) this.search(sweep.from, sweep.to, Infinity, 0)
    return 1 / Math.sqrt(this.lowest)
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

  /** `slack` is how far the depth may lie from its cubic; Infinity while that is not known. */
  private search(from: FrequencySample, to: FrequencySample, slack: number, level: number): void {
    const { cubic, sweep } = this
    const width = to.omega - from.omega
    const lag = width * sweep.open.delay
    if (slack === Infinity && !this.envelopeAllows(from, to, lag)) return

    const start = this.depth(from)
    const end = this.depth(to)
    const startSlope = width * this.depthSlope(from, start)
    const endSlope = width * this.depthSlope(to, end)
    if (slack < Infinity) {
      cubic.set(start, startSlope, end, endSlope)
      if (!(cubic.min - slack < this.lowest)) return
      // Rounding in L limits how well a very sharp peak can be known.
      if (slack <= this.lowest * (TOLERANCE + 1e-14 / Math.sqrt((1 + from.re) ** 2 + from.im ** 2))) {
        if (cubic.min > 0 && cubic.min < this.lowest) this.lowest = cubic.min
        return
      }
    }
    if (level >= MAX_DEPTH) return

    const middle = sweep.middle(from, to, level)
    const depth = this.depth(middle)
    const slope = width * this.depthSlope(middle, depth)
    if (depth < this.lowest) this.lowest = depth
    // A cubic's error falls sixteenfold when its interval is halved; only fourfold is counted on.
    const valueError = depth - (start + end) / 2 - (startSlope - endSlope) / 8
    const slopeError = slope - 1.5 * (end - start) + (startSlope + endSlope) / 4
    const halfSlack = lag <= SMOOTH_LAG ? (Math.abs(valueError) + Math.abs(slopeError) / 2) / 4 : Infinity
    if (Number.isNaN(halfSlack)) return
    const leftFirst = lag <= FULL_TURN_LAG ? slope > 0 : Math.abs(this.envelope(from)) < Math.abs(this.envelope(to))
    this.search(leftFirst ? from : middle, leftFirst ? middle : to, halfSlack, level + 1)
    this.search(leftFirst ? middle : from, leftFirst ? to : middle, halfSlack, level + 1)
  }

  /** Whether the envelope leaves room for a higher peak in the cell. */
  private envelopeAllows(from: FrequencySample, to: FrequencySample, lag: number): boolean {
    const { cubic } = this
    const width = to.omega - from.omega
    const start = this.envelope(from)
    const end = this.envelope(to)
    const stray = enclose(cubic, start, width * this.envelopeSlope(from, start), end, width * this.envelopeSlope(to, end))
    // Where L points at -1 the envelope is reached.
    const furthest = Math.max(cubic.max, -cubic.min) + stray
    if (lag >= FULL_TURN_LAG && furthest * furthest < this.lowest) this.lowest = furthest * furthest
    const nearest = Math.max(0, Math.max(cubic.min, -cubic.max) - stray)
    return nearest * nearest < this.lowest * (1 - TOLERANCE)
  }

  private weight(at: FrequencySample): number {
    return this.key === 'ms' ? 1 : this.key === 'mt' ? at.gain : at.controllerGain
  }

  private weightSlope(at: FrequencySample): number {
    return this.key === 'ms' ? 0 : this.key === 'mt' ? at.gainSlope : at.controllerSlope
  }

  private envelope(at: FrequencySample): number {
    return (1 - at.gain) / this.weight(at)
  }

  private envelopeSlope(at: FrequencySample, envelope: number): number {
    return (-at.gain * at.gainSlope) / this.weight(at) - envelope * this.weightSlope(at)
  }

  private depth(at: FrequencySample): number {
    const weight = this.weight(at)
    return ((1 + at.re) * (1 + at.re) + at.im * at.im) / (weight * weight)
  }

  private depthSlope(at: FrequencySample, depth: number): number {
    const weight = this.weight(at)
    const slope = at.gainSlope * (at.re * (1 + at.re) + at.im * at.im) - at.phaseSlope * at.im
    return 2 * (slope / (weight * weight) - depth * this.weightSlope(at))
  }
}
