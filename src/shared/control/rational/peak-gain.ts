import type { ScalarFunction } from '../../numeric/brent'
import { Polynomial } from '../../numeric/polynomial'
import { PositiveRootFinder } from '../../numeric/positive-roots'
import { modulus, type RootFinder } from '../../numeric/roots'
import { isIllConditioned, scanFrequencies, summits } from './axis-scan'

/** The peak over frequency of |num/den|, for a stable den with the given roots. It reads the two as they change. */
export class PeakGain {
  private num: Polynomial
  private readonly finder: PositiveRootFinder
  private readonly numSquared: Polynomial
  private readonly denSquared: Polynomial
  private readonly stationary: Polynomial

  private readonly gain: ScalarFunction = (omega) => {
    const { num, den } = this
    num.evaluateOnAxis(omega, den.degree)
    den.evaluateOnAxis(omega, den.degree)
    return modulus(num.value.re, num.value.im) / modulus(den.value.re, den.value.im)
  }

  constructor(
    private readonly den: Polynomial,
    private readonly poles: RootFinder,
  ) {
    const maxDegree = den.coefficients.length
    this.num = den
    this.finder = new PositiveRootFinder(2 * maxDegree)
    this.numSquared = new Polynomial(maxDegree)
    this.denSquared = new Polynomial(maxDegree)
    this.stationary = new Polynomial(2 * maxDegree)
  }

  of(num: Polynomial): number {
    const { den, poles, finder, gain } = this
    this.num = num
    let peak = Math.max(gain(0), Math.abs(num.at(den.degree) / den.leading))
    for (let i = finder.solve(this.stationaryPolynomial()) - 1; i >= 0; i--) {
      const height = gain(Math.sqrt(finder.roots[i]))
      if (height > peak) peak = height
    }
    if (isIllConditioned(poles)) {
      for (const omega of summits(gain, scanFrequencies(poles))) peak = Math.max(peak, gain(omega))
    }
    return peak
  }

  /** P'Q - PQ' for P = |num|² and Q = |den|² in ω², term by term so that equal powers cancel exactly. */
  private stationaryPolynomial(): Polynomial {
    const p = this.numSquared.setAxisProduct(this.num, this.num, 0)
    const q = this.denSquared.setAxisProduct(this.den, this.den, 0)
    const degree = Math.max(p.degree + q.degree - 1, -1)
    for (let k = 0; k <= degree; k++) {
      let sum = 0
      const last = Math.min(k + 1, p.degree)
      for (let i = Math.max(0, k + 1 - q.degree); i <= last; i++) {
        sum += (2 * i - k - 1) * p.coefficients[i] * q.coefficients[k + 1 - i]
      }
      this.stationary.coefficients[k] = sum
    }
    return this.stationary.trim(degree)
  }
}
