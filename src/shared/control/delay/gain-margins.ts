import { findZero, type ScalarFunction } from '../../numeric/brent'
import { Cubic } from '../../numeric/cubic'
import { FrequencySample } from './frequency-sample'
import { BULGE, FULL_TURN_LAG, MAX_DEPTH, SMOOTH_LAG, type FrequencySweep } from './frequency-sweep'

const TOLERANCE = 1e-10
/** A gain this high marks a pole on the axis, not a crossing. */
const EXTREME_GAIN = 1e11
/** With two integrators the phase starts at -180°, and can cross it far below every corner. */
const LOW_SHARE = 1e-5

/** Among the endless phase crossovers of a stable loop, finds those with the gains nearest to 1. */
export class GainMargins {
  /** The largest gain below 1 and the smallest above it at which L is real and negative. */
  private below = 0.5
  private above = 0.5
  private readonly cubic = new Cubic()
  private readonly probe = new FrequencySample()
  private readonly phaseAt: ScalarFunction = (omega) => phaseOfNegative(this.probe.set(this.sweep.open, omega))

  constructor(private readonly sweep: FrequencySweep) {}

  get up(): number {
    return 1 / this.below
  }

  /** NaN if no lower gain destabilises the loop. */
  get down(): number {
    return this.above < EXTREME_GAIN ? 1 / this.above : Number.NaN
  }

  find(): void {
    const { sweep } = this
    const { num, den, gainAtInfinity } = sweep.open
    this.below = gainAtInfinity
    this.above = EXTREME_GAIN
    this.admit(-num.at(0) / den.at(0))
    sweep.begin(den.at(0) === 0 && den.at(1) !== 0 && num.at(0) !== 0 ? 0.1 : LOW_SHARE)
    while (sweep.gainAhead() > this.below && sweep.next()) this.search(sweep.from, sweep.to, 0)
  }

  private admit(gain: number): void {
    if (gain > this.below && gain < 1) this.below = gain
    else if (gain >= 1 && gain < this.above) this.above = gain
  }

  private search(from: FrequencySample, to: FrequencySample, level: number): void {
    const { sweep } = this
    const width = to.omega - from.omega
    const rise = to.gain - from.gain
    const bulge = BULGE * (Math.abs(width * from.gain * from.gainSlope - rise) + Math.abs(width * to.gain * to.gainSlope - rise))
    const highest = Math.max(from.gain, to.gain) + bulge
    const lowest = Math.min(from.gain, to.gain) - bulge
    if (!(highest > this.below * (1 + TOLERANCE) && lowest < this.above)) return
    const lag = width * sweep.open.delay
    if (lag <= SMOOTH_LAG) return this.admitCrossings(from, to)
    if (level >= MAX_DEPTH || (lag >= FULL_TURN_LAG && highest - lowest <= TOLERANCE * highest)) return this.admit(highest)
    const middle = sweep.middle(from, to, level)
    const leftFirst = from.gain > to.gain
    this.search(leftFirst ? from : middle, leftFirst ? middle : to, level + 1)
    this.search(leftFirst ? middle : from, leftFirst ? to : middle, level + 1)
  }

  /** The cubic only tells where the phase turns back; each crossing is that of L itself. */
  private admitCrossings(from: FrequencySample, to: FrequencySample): void {
    const { cubic, phaseAt } = this
    const width = to.omega - from.omega
    const start = phaseOfNegative(from)
    const end = phaseOfNegative(to)
    // Such a leap is the branch cut: L passes the positive real axis.
    if (Math.abs(end - start) > Math.PI) return
    cubic.set(start, width * from.phaseSlope, end, width * to.phaseSlope)
    let low = from.omega
    let atLow = start
    for (let knot = 1; knot < cubic.knotCount; knot++) {
      const last = knot === cubic.knotCount - 1
      const high = last ? to.omega : from.omega + width * cubic.knots[knot]
      const atHigh = last ? end : phaseAt(high)
      if (atLow > 0 !== atHigh > 0 && Math.abs(atHigh - atLow) < Math.PI) {
        this.admit(this.probe.set(this.sweep.open, findZero(phaseAt, low, high, atLow, atHigh)).gain)
      }
      low = high
      atLow = atHigh
    }
  }
}

function phaseOfNegative({ re, im }: FrequencySample): number {
  return Math.atan2(-im, -re)
}
