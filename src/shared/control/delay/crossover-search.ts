import { findZero, type ScalarFunction } from '../../numeric/brent'
import { modulus } from '../../numeric/roots'
import { NARROWEST, REACH, type OpenLoop, type RootList } from './open-loop'

/** A cell's width over its distance from the poles and zeros, taken together. */
const CELL = 0.4
/** How far along each asymptote a crossover is looked for, as a natural logarithm. */
const ASYMPTOTE_LENGTH = 100
/** A gain that tends to 1 this closely does not cross it. */
const FLAT = 1e-12

/**
 * The gain crossovers on a vertical line, from the poles and zeros of L. This is slower than solving |num|² = |den|², but those
 * polynomials lose twice the digits, and with many poles or several resonances they lose whole crossovers.
 */
export class CrossoverSearch {
  private count = 0
  private shift = 0.5
  /** Set by `logGain`: its derivative, and Σ 1/distance². */
  private slope = 0.5
  private crowding = 0.5

  private readonly logGain: ScalarFunction = (omega) => {
    const { zeros, poles, plantFactor, controllerFactor, delay } = this.open
    let square = 1
    let slope = 0
    let crowding = 0
    for (let i = 0; i < poles.count; i++) {
      const toPole = (this.shift - poles.re[i]) ** 2 + (omega - poles.im[i]) ** 2
      const toZero = i < zeros.count ? (this.shift - zeros.re[i]) ** 2 + (omega - zeros.im[i]) ** 2 : Infinity
      square *= (i < zeros.count ? toZero : 1) / toPole
      slope += (i < zeros.count ? (omega - zeros.im[i]) / toZero : 0) - (omega - poles.im[i]) / toPole
      crowding += 1 / toPole + 1 / toZero
    }
    this.slope = slope
    this.crowding = crowding
    return Math.log(Math.abs(plantFactor * controllerFactor) * Math.sqrt(square)) - this.shift * delay
  }
  private readonly slopeAt: ScalarFunction = (omega) => {
    this.logGain(omega)
    return this.slope
  }
  private readonly onLogScale: ScalarFunction = (logOmega) => this.logGain(Math.exp(logOmega))

  constructor(
    private readonly open: OpenLoop,
    private readonly frequencies: Float64Array,
  ) {}

  /** Fills `frequencies`, rising, and returns their number. */
  find(shift: number): number {
    const { open, logGain } = this
    this.shift = shift
    this.count = 0
    let nearest = Infinity
    let furthest = 0
    for (let i = 0; i < open.poles.count + open.zeros.count; i++) {
      const distance = i < open.poles.count ? this.distance(open.poles, i) : this.distance(open.zeros, i - open.poles.count)
      if (distance > 0 && distance < nearest) nearest = distance
      if (distance > furthest) furthest = distance
    }

    let omega = Math.min(nearest / REACH, 1)
    this.searchAsymptote(omega, -ASYMPTOTE_LENGTH)
    let value = logGain(omega)
    let { slope, crowding } = this
    while (omega < REACH * furthest) {
      const next = omega + Math.max(CELL / Math.sqrt(crowding), NARROWEST * omega)
      const atNext = logGain(next)
      const nextSlope = this.slope
      crowding = this.crowding
      // A summit or a valley in the cell can hide a pair of crossovers.
      if (slope * nextSlope < 0 && Math.abs(value) < (next - omega) * Math.abs(slope - nextSlope)) {
        const turn = findZero(this.slopeAt, omega, next, slope, nextSlope)
        const atTurn = logGain(turn)
        this.searchBetween(omega, turn, value, atTurn)
        this.searchBetween(turn, next, atTurn, atNext)
      } else {
        this.searchBetween(omega, next, value, atNext)
      }
      omega = next
      value = atNext
      slope = nextSlope
    }
    this.searchAsymptote(omega, ASYMPTOTE_LENGTH)
    return this.count
  }

  private distance({ re, im }: RootList, index: number): number {
    return modulus(re[index] - this.shift, im[index])
  }

  private searchBetween(low: number, high: number, atLow: number, atHigh: number): void {
    if (atLow > 0 !== atHigh > 0) this.add(findZero(this.logGain, low, high, atLow, atHigh))
  }

  private searchAsymptote(omega: number, length: number): void {
    const start = Math.log(omega)
    const atStart = this.logGain(omega)
    const atEnd = this.onLogScale(start + length)
    if (atStart > 0 === atEnd > 0 || Math.abs(atEnd) < FLAT) return
    this.add(Math.exp(findZero(this.onLogScale, start, start + length, atStart, atEnd)))
  }

  /** More crossovers than the order allows can only be rounding noise on a gain that is 1 throughout. */
  private add(omega: number): void {
    if (this.count < this.frequencies.length) this.frequencies[this.count++] = omega
  }
}
