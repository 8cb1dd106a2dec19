import { modulus } from '../../numeric/roots'
import { FrequencySample } from './frequency-sample'
import { NARROWEST, REACH, type OpenLoop } from './open-loop'
import type { RootCount } from './root-count'

/** A cell's width over the distance in which the rational part of L changes markedly. */
const CELL = 0.6

/** A function that the delay does not touch stays near its chord: within this share of how far its end tangents stray from it. */
export const BULGE = 0.2
/** The delay's phase lag across a cell, in radians: up to this a cubic follows L. */
export const SMOOTH_LAG = 1
/** From this lag on, L points at -1 somewhere in the cell. */
export const FULL_TURN_LAG = 8
/** Halving a cell more often than this gains nothing in double precision. */
export const MAX_DEPTH = 50

/** Walks up the frequency axis in cells that are small beside their distance from every pole and zero of L. */
export class FrequencySweep {
  /** The ends of the cell that `next` has reached. */
  from = new FrequencySample()
  to = new FrequencySample()

  private end = 0.5
  /** The highest frequency of a pole's oscillation, or of a crossover. */
  private outermost = 0.5
  private readonly middles: FrequencySample[] = []

  constructor(
    readonly open: OpenLoop,
    private readonly axis: RootCount,
  ) {}

  /** Starts at `lowShare` of the lowest frequency at which anything happens. */
  begin(lowShare: number): void {
    const { open, axis } = this
    let low = 1 / open.delay
    let high = 0
    for (let i = 0; i < open.zeros.count + open.poles.count + axis.crossoverCount; i++) {
      const omega = this.landmark(i)
      if (omega > 0 && omega < low) low = omega
      if (omega > high) high = omega
    }
    // On the asymptote the gain only falls, so nothing after one more turn can matter.
    this.end = REACH * high + FULL_TURN_LAG / open.delay
    this.outermost = axis.crossoverCount > 0 ? axis.frequencies[axis.crossoverCount - 1] : 0
    for (let i = 0; i < open.poles.count; i++) this.outermost = Math.max(this.outermost, open.poles.im[i])
    this.to.set(open, lowShare * low)
  }

  next(): boolean {
    const { open } = this
    const { from: to, to: from } = this
    this.from = from
    this.to = to
    while (from.omega < this.end) {
      const change = Math.abs(from.gainSlope) + Math.abs(from.phaseSlope + open.delay)
      const width = Math.min(CELL / (Math.sqrt(from.crowding) + change / 2), this.end)
      if (width > NARROWEST * from.omega) {
        to.set(open, from.omega + width)
        return true
      }
      from.set(open, from.omega * (1 + 10 * NARROWEST))
    }
    return false
  }

  /** A bound on |L| beyond the present cell; Infinity until the resonances are left behind. */
  gainAhead(): number {
    const { zeros, poles, plantFactor, controllerFactor } = this.open
    const { omega } = this.to
    if (omega <= this.outermost) return Infinity
    let bound = Math.abs(plantFactor * controllerFactor)
    for (let i = 0; i < poles.count; i++) {
      // A pole, with a zero if one is left, can do no more from here on than at `worst`.
      const worst = Math.max(omega, Math.abs(poles.re[i]) + Math.abs(poles.im[i]))
      const zero = i < zeros.count ? worst + Math.abs(zeros.re[i]) + Math.abs(zeros.im[i]) : 1
      bound *= zero / (worst - Math.abs(poles.im[i]))
    }
    return bound
  }

  /** The sample halfway between two. It lasts until the next call with this depth. */
  middle(from: FrequencySample, to: FrequencySample, depth: number): FrequencySample {
    return (this.middles[depth] ??= new FrequencySample()).set(this.open, (from.omega + to.omega) / 2)
  }

  private landmark(index: number): number {
    const { zeros, poles } = this.open
    if (index < zeros.count) return modulus(zeros.re[index], zeros.im[index])
    const pole = index - zeros.count
    return pole < poles.count ? modulus(poles.re[pole], poles.im[pole]) : this.axis.frequencies[pole - poles.count]
  }
}
