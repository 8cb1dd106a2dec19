import type { ScalarFunction } from '../../numeric/brent'
import { Polynomial } from '../../numeric/polynomial'
import { PositiveRootFinder } from '../../numeric/positive-roots'
import { RootFinder } from '../../numeric/roots'
import { scanFrequencies, summits } from './axis-scan'

/** A gain factor this extreme marks a pole or zero of L on the axis, not a crossing. */
const EXTREME_FACTOR = 1e11

/** The stability margins of L = num/den, from the roots of polynomials in ω². It reads the two as they change. */
export class Margins {
  /** Set by `findCrossovers`. */
  readonly frequencies: Float64Array
  readonly marginsDeg: Float64Array
  /** Set by `findGainMargins`. `down` is NaN if there is none. */
  up = 0.5
  down = 0.5

  private readonly finder: PositiveRootFinder
  private readonly left: Polynomial
  private readonly right: Polynomial
  /** num(jω) · den(-jω), |num|² and |den|² at the last frequency, on a common scale. */
  private readonly at = { re: 0.5, im: 0.5, numSquared: 0.5, denSquared: 0.5 }

  // Squared polynomials lose digits at a sharp resonance, so they only separate the roots; these two place them.
  private readonly gainExcess: ScalarFunction = (omegaSquared) => {
    this.evaluate(Math.sqrt(omegaSquared))
    return this.at.numSquared - this.at.denSquared
  }
  private readonly imaginaryPart: ScalarFunction = (omegaSquared) => {
    this.evaluate(Math.sqrt(omegaSquared))
    return this.at.im
  }

  constructor(
    private readonly num: Polynomial,
    private readonly den: Polynomial,
    /** Whether the plant is ill-conditioned on the axis. */
    private readonly scans = false,
  ) {
    const maxDegree = den.coefficients.length
    this.frequencies = new Float64Array(maxDegree)
    this.marginsDeg = new Float64Array(maxDegree)
    this.finder = new PositiveRootFinder(maxDegree)
    this.left = new Polynomial(maxDegree)
    this.right = new Polynomial(maxDegree)
  }

  /** Returns their number. */
  findCrossovers(): number {
    const { num, den, left, right, at } = this
    left.setSum(left.setAxisProduct(num, num, 0), right.setAxisProduct(den, den, 0), -1)
    const count = this.finder.solve(left, this.gainExcess, this.probes('gain'))
    for (let i = 0; i < count; i++) {
      this.frequencies[i] = Math.sqrt(this.finder.roots[i])
      this.evaluate(this.frequencies[i])
      this.marginsDeg[i] = (Math.atan2(0 - at.im, -at.re) * 180) / Math.PI
    }
    return count
  }

  phaseMarginDeg(): number {
    let smallest = Infinity
    for (let i = this.findCrossovers() - 1; i >= 0; i--) smallest = Math.min(smallest, Math.abs(this.marginsDeg[i]))
    return smallest
  }

  findGainMargins(): this {
    const { num, den, at } = this
    this.up = Infinity
    this.down = Number.NaN
    this.admit(-den.at(0) / num.at(0))
    this.admit(-den.leading / num.at(den.degree))
    const count = this.finder.solve(this.left.setAxisProduct(num, den, 1), this.imaginaryPart, this.probes('phase'))
    for (let i = 0; i < count; i++) {
      const omega = Math.sqrt(this.finder.roots[i])
      this.evaluate(omega * 1.001)
      const gainNearby = Math.sqrt(at.numSquared / at.denSquared)
      this.evaluate(omega)
      const factor = -at.re / at.numSquared
      const contrast = factor * gainNearby * 1e3
      if (contrast < EXTREME_FACTOR && contrast > 1e6 / EXTREME_FACTOR) this.admit(factor)
    }
    return this
  }

  /** Values of ω² with at most one crossing between neighbours: a scan, and the points where it comes nearest to one. */
  private probes(of: 'gain' | 'phase'): number[] | undefined {
    if (!this.scans) return undefined
    const { at } = this
    const omegas = scanFrequencies(...[this.num, this.den].map((p) => new RootFinder(p.degree).solve(p)))
    const offset = (omega: number): number => {
      this.evaluate(omega)
      return of === 'gain' ? Math.log(at.numSquared / at.denSquared) : at.im / Math.hypot(at.re, at.im)
    }
    return [...omegas, ...summits(offset, omegas), ...summits((omega) => -offset(omega), omegas)].map((omega) => omega * omega)
  }

  private admit(factor: number): void {
    if (factor > 1) this.up = Math.min(this.up, factor)
    else if (factor > 0 && !(factor < this.down)) this.down = factor
  }

  private evaluate(omega: number): void {
    const { num, den, at } = this
    num.evaluateOnAxis(omega, den.degree)
    den.evaluateOnAxis(omega, den.degree)
    const n = num.value
    const d = den.value
    at.re = n.re * d.re + n.im * d.im
    at.im = n.im * d.re - n.re * d.im
    at.numSquared = n.re * n.re + n.im * n.im
    at.denSquared = d.re * d.re + d.im * d.im
  }
}
