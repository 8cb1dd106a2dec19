import { TERMS, toBernstein, toPowers } from './legendre'

/** One polynomial on [-1, 1] at a time, with its values, integrals, crossings and turning points. */
export class LocalPolynomial {
  /** The points that the last search found, rising. Those of each derivative follow, `TERMS` apart. */
  readonly points = new Float64Array(TERMS * TERMS)
  /** In rising powers; each derivative follows, `TERMS` apart. */
  private readonly powers = new Float64Array(TERMS * TERMS)
  private readonly bernstein = new Float64Array(TERMS)

  /** From Legendre coefficients. */
  set(terms: Float64Array, at: number): this {
    toPowers(this.powers, terms, at)
    toBernstein(this.bernstein, terms, at)
    return this
  }

  valueAt(x: number): number {
    return this.derivativeAt(0, x)
  }

  /** The integral of x^moment · p from 0 to x. */
  integralTo(x: number, moment: 0 | 1): number {
    let sum = 0
    for (let k = TERMS - 1; k >= 0; k--) sum = sum * x + this.powers[k] / (k + 1 + moment)
    return moment === 0 ? sum * x : sum * x * x
  }

  /** Puts the points at which the polynomial passes `level` into `points`, and returns their number. */
  findCrossings(level: number): number {
    // There are no more crossings than sign changes among the Bernstein coefficients, which settles most cases.
    const { bernstein } = this
    let changes = 0
    for (let j = 1; j < TERMS; j++) if (bernstein[j] > level !== bernstein[j - 1] > level) changes++
    if (changes > 1) return this.findSignChanges(0, level)
    if (changes === 1) this.points[0] = this.solve(0, level, -1, 1, bernstein[0] - level, bernstein[TERMS - 1] - level)
    return changes
  }

  /** Puts the turning points into `points`, and returns their number. */
  findTurns(): number {
    this.differentiate(0)
    const count = this.findSignChanges(1, 0)
    for (let i = 0; i < count; i++) this.points[i] = this.points[TERMS + i]
    return count
  }

  /** The sign changes of the next derivative separate those of this one. The descent ends where one term outweighs the rest. */
  private findSignChanges(order: number, level: number): number {
    const { powers, points } = this
    const row = order * TERMS
    let rest = 0
    for (let k = 1; k < TERMS - order; k++) rest += Math.abs(powers[row + k])
    if (!(rest > Math.abs(powers[row] - level))) return 0

    this.differentiate(order)
    const turns = this.findSignChanges(order + 1, 0)
    let count = 0
    let low = -1
    let atLow = this.derivativeAt(order, -1) - level
    for (let i = 0; i <= turns; i++) {
      const high = i < turns ? points[row + TERMS + i] : 1
      const atHigh = this.derivativeAt(order, high) - level
      if (atLow > 0 !== atHigh > 0) points[row + count++] = this.solve(order, level, low, high, atLow, atHigh)
      low = high
      atLow = atHigh
    }
    return count
  }

  /** Newton's method, kept inside a bracket with one sign change of the derivative of this order. */
  private solve(order: number, level: number, low: number, high: number, atLow: number, atHigh: number): number {
    const { powers } = this
    let x = low + ((high - low) * atLow) / (atLow - atHigh)
    for (let iteration = 0; iteration < 60; iteration++) {
      let value = 0
      let slope = 0
      for (let k = TERMS - 1 - order; k >= 0; k--) {
        slope = slope * x + value
        value = value * x + powers[order * TERMS + k]
      }
      value -= level
      if (value > 0 === atLow > 0) low = x
      else high = x
      const next = x - value / slope
      const inside = next >= low && next <= high
      if (inside && Math.abs(next - x) < 1e-7) return next
      x = inside ? next : (low + high) / 2
      if (high - low < 1e-13) break
    }
    return x
  }

  private differentiate(order: number): void {
    const row = order * TERMS
    for (let k = 1; k < TERMS - order; k++) this.powers[row + TERMS + k - 1] = k * this.powers[row + k]
  }

  private derivativeAt(order: number, x: number): number {
    let sum = 0
    for (let k = TERMS - 1 - order; k >= 0; k--) sum = sum * x + this.powers[order * TERMS + k]
    return sum
  }
}
