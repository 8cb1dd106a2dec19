import type { Polynomial } from '../../numeric/polynomial'

/** ∫e² dt from the transform of e, by Åström's recursion on the Routh table. It needs no poles. */
export class SquaredIntegral {
  private readonly num: Float64Array
  private readonly den: Float64Array

  constructor(maxDegree: number) {
    this.num = new Float64Array(maxDegree + 1)
    this.den = new Float64Array(maxDegree + 1)
  }

  /** For the step response of a stable numerator/denominator whose numerator vanishes at s = 0. */
  ofStep(numerator: Polynomial, denominator: Polynomial): number {
    const { num, den } = this
    for (let k = 0; k <= denominator.degree; k++) {
      num[k] = numerator.at(k + 1)
      den[k] = denominator.coefficients[k]
    }
    let integral = 0
    for (let degree = denominator.degree; degree > 0; degree--) {
      const alpha = den[degree] / den[degree - 1]
      const beta = num[degree - 1] / den[degree - 1]
      integral += (beta * beta) / (2 * alpha)
      for (let k = degree - 3; k >= 0; k -= 2) {
        num[k] -= beta * den[k]
        den[k + 1] -= alpha * den[k]
      }
    }
    return integral
  }
}
