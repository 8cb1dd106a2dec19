import type { Cubic } from '../../numeric/cubic'
import { modulus } from '../../numeric/roots'
import type { OpenLoop, RootList } from './open-loop'
import type { RootCount } from './root-count'

/** A cell's width over the distance in which the rational part of L changes markedly. */
const CELL = 0.6
/** This far beyond the outermost pole, zero and crossover, L has reached its asymptote. */
const REACH = 64
/** A cell this narrow, relative to its frequency, has run into a pole or zero on the axis. */
const NARROWEST = 1e-11
/** What a smooth function may stray from its cubic, as a share of how much it varies in the cell. */
const STRAY = 0.02

/** The delay's phase lag across a cell, in radians: up to this a cubic follows L. */
export const SMOOTH_LAG = 1
/** From this lag on, L points at -1 somewhere in the cell. */
export const FULL_TURN_LAG = 8
/** Halving a cell more often than this gains nothing in double precision. */
export const MAX_DEPTH = 50

/** L(jω), from its poles and zeros. Slopes are those of the logarithm, with respect to ω. */
export class FrequencySample {
  omega = 0.5
  re = 0.5
  im = 0.5
  gain = 0.5
  gainSlope = 0.5
  phaseSlope = 0.5
  controllerGain = 0.5
  controllerSlope = 0.5
  /** Σ 1/|jω - root|² */
  crowding = 0.5

  set(open: OpenLoop, omega: number): this {
    const { zeros, poles, controller } = open
    this.omega = omega
    this.re = controller.feedback.leading / controller.denominator.leading
    this.im = this.gainSlope = this.phaseSlope = this.crowding = 0
    this.multiply(zeros, zeros.plantCount, zeros.count, poles, poles.plantCount, poles.count)
    this.controllerGain = modulus(this.re, this.im)
    this.controllerSlope = this.gainSlope
    this.multiply(zeros, 0, zeros.plantCount, poles, 0, poles.plantCount)

    const factor = open.plantNum.leading / open.plantDen.leading
    const cos = factor * Math.cos(omega * open.delay)
    const sin = factor * Math.sin(omega * open.delay)
    const { re, im } = this
    this.re = re * cos + im * sin
    this.im = im * cos - re * sin
    this.gain = modulus(this.re, this.im)
    this.phaseSlope -= open.delay
    return this
  }

  /** Zeros and poles take turns, so that the product does not overflow. There are no more zeros than poles. */
  private multiply(zeros: RootList, zero: number, zeroEnd: number, poles: RootList, pole: number, poleEnd: number): void {
    const { omega } = this
    let { re, im, gainSlope, phaseSlope, crowding } = this
    for (; pole < poleEnd; pole++, zero++) {
      let x = -poles.re[pole]
      let y = omega - poles.im[pole]
      let inverse = 1 / (x * x + y * y)
      let next = (re * x + im * y) * inverse
      im = (im * x - re * y) * inverse
      re = next
      gainSlope -= y * inverse
      phaseSlope -= x * inverse
      crowding += inverse
      if (zero >= zeroEnd) continue
      x = -zeros.re[zero]
      y = omega - zeros.im[zero]
      inverse = 1 / (x * x + y * y)
      next = re * x - im * y
      im = im * x + re * y
      re = next
      gainSlope += y * inverse
      phaseSlope += x * inverse
      crowding += inverse
    }
    this.re = re
    this.im = im
    this.gainSlope = gainSlope
    this.phaseSlope = phaseSlope
    this.crowding = crowding
  }
}

/** Walks up the frequency axis in cells that are small beside their distance from every pole and zero of L. */
export class FrequencySweep {
  /** The ends of the cell that `next` has reached. */
  from = new FrequencySample()
  to = new FrequencySample()

  private end = 0.5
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

/** Sets `cubic` to a function that the delay does not touch, and returns how far the function may lie from it. */
export function enclose(cubic: Cubic, start: number, startSlope: number, end: number, endSlope: number): number {
  cubic.set(start, startSlope, end, endSlope)
  return STRAY * (Math.abs(startSlope - end + start) + Math.abs(endSlope - end + start))
}
