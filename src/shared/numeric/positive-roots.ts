import { findZero, type ScalarFunction } from './brent'
import { Polynomial } from './polynomial'

const WIDENING = 8

/**
 * Finds every sign change of a polynomial on (0, ∞), with no grid.
 *
 * By the proof of Descartes' rule, (x^-k p)' has one sign change fewer among its coefficients than p, and its
 * zeros separate those of p. The recursion ends at one sign change, which means exactly one root.
 */
export class PositiveRootFinder {
  private readonly levels: Level[] = []

  constructor(private readonly maxDegree: number) {}

  /** The roots of the last `solve`, rising. */
  get roots(): Float64Array {
    return this.level(0).roots
  }

  /**
   * Returns the number of roots. `accurate`, if given, has the sign of p and is evaluated in its place.
   * `probes` are further points that may separate roots, for a p whose coefficients are too inexact to do so.
   */
  solve(p: Polynomial, accurate?: ScalarFunction, probes?: readonly number[]): number {
    const top = this.level(0)
    for (let k = 0; k <= p.degree; k++) top.polynomial.coefficients[k] = p.coefficients[k]
    top.polynomial.degree = p.degree
    return this.solveLevel(0, accurate ?? top.evaluate, probes)
  }

  private level(depth: number): Level {
    return (this.levels[depth] ??= createLevel(this.maxDegree))
  }

  private solveLevel(depth: number, f: ScalarFunction, probes?: readonly number[]): number {
    const { polynomial, roots } = this.level(depth)
    const c = polynomial.coefficients
    let changes = 0
    let lastChange = 0
    let sign = 0
    for (let k = polynomial.degree; k >= 0; k--) {
      if (c[k] === 0) continue
      if (Number.isNaN(c[k])) throw new RangeError('A polynomial has overflowed')
      if (sign !== 0 && c[k] > 0 !== sign > 0) {
        changes++
        lastChange = k + 0.5
      }
      sign = c[k] > 0 ? 1 : -1
    }
    if (changes === 0) return 0

    const next = this.level(depth + 1)
    let separators = 0
    if (changes > 1) {
      for (let k = 0; k <= polynomial.degree; k++) next.polynomial.coefficients[k] = (k - lastChange) * c[k]
      next.polynomial.degree = polynomial.degree
      separators = this.solveLevel(depth + 1, next.evaluate)
    }

    const points = probes ? Float64Array.from([...next.roots.subarray(0, separators), ...probes]).toSorted() : next.roots
    if (probes) separators = points.length

    let count = 0
    let low = 0
    let atLow = sign
    for (let i = 0; i <= separators && count < polynomial.degree; i++) {
      const high = i < separators ? points[i] : Infinity
      const atHigh = i < separators ? f(high) : polynomial.leading
      if (atLow > 0 !== atHigh > 0) roots[count++] = zeroBetween(f, low, high, atLow, atHigh)
      low = high
      atLow = atHigh
    }
    return count
  }
}

interface Level {
  polynomial: Polynomial
  roots: Float64Array
  evaluate: ScalarFunction
}

function createLevel(maxDegree: number): Level {
  const polynomial = new Polynomial(maxDegree)
  return { polynomial, roots: new Float64Array(maxDegree + 1), evaluate: (x) => polynomial.scaledValue(x) }
}

/** The bracket may reach 0 or ∞ and span many decades, so it is first narrowed on a log scale. */
function zeroBetween(f: ScalarFunction, low: number, high: number, atLow: number, atHigh: number): number {
  for (let step = 0; step < 300 && !(high <= 3 * low); step++) {
    let x: number
    if (low === 0) x = high === Infinity ? 1 : high / WIDENING
    else x = high === Infinity ? low * WIDENING : Math.sqrt(low) * Math.sqrt(high)
    const value = f(x)
    if (value > 0 === atLow > 0) {
      low = x
      atLow = value
    } else {
      high = x
      atHigh = value
    }
  }
  if (low === 0 || high === Infinity) return low === 0 ? high : low
  return findZero(f, low, high, atLow, atHigh)
}
