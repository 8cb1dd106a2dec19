import { rightValue, TERMS } from '../../numeric/legendre'
import type { Polynomial } from '../../numeric/polynomial'
import type { RootList } from './open-loop'

const LAST = TERMS - 1
/** The integral of P_k is (P_(k+1) - P_(k-1)) / (2k + 1). */
const SHARE = Float64Array.from({ length: TERMS + 1 }, (_, k) => 1 / (2 * k + 1))

/** What a chain needs to take steps of one length. */
export class StepFactors {
  halfLength = 0.5
  /** The inverse pivots of each lag's tridiagonal system, in the rows of its states. */
  readonly pivots: Float64Array

  constructor(maxOrder: number) {
    this.pivots = new Float64Array((maxOrder + 1) * TERMS)
  }
}

/**
 * 1/Π(s - pole) as lags in series, the fastest first, which take a polynomial input through one step of time.
 *
 * Row 0 is the input and each further row a state; any proper transfer function with these poles is a weighted sum of
 * rows. A step is the discontinuous Galerkin method, which for these equations is Radau IIA: of order 2 · TERMS - 1 at
 * the step's end, and stable however stiff a lag is. In the Legendre basis it is one tridiagonal system for each lag.
 */
export class LagChain {
  order = 0
  /** The Legendre coefficients of each row over the last step. */
  readonly rows: Float64Array
  /** By row. A complex pair α ± jβ has two: (s - α) x, and then its output x. */
  private readonly re: Float64Array
  private readonly im: Float64Array
  private readonly rest: Float64Array

  constructor(maxOrder: number) {
    this.rows = new Float64Array((maxOrder + 1) * TERMS)
    this.re = new Float64Array(maxOrder + 1)
    this.im = new Float64Array(maxOrder + 1)
    this.rest = new Float64Array(maxOrder + 2)
  }

  setPoles(poles: RootList): void {
    const { re, im } = this
    this.order = poles.count
    for (let i = 0; i < poles.count; i++) {
      const size = poles.re[i] * poles.re[i] + poles.im[i] * poles.im[i]
      let row = i + 1
      for (; row > 1 && re[row - 1] * re[row - 1] + im[row - 1] * im[row - 1] < size; row--) {
        re[row] = re[row - 1]
        im[row] = im[row - 1]
      }
      re[row] = poles.re[i]
      im[row] = poles.im[i]
    }
  }

  /** The magnitude of the fastest pole. */
  get speed(): number {
    return this.order === 0 ? 0 : Math.abs(this.re[1]) + Math.abs(this.im[1])
  }

  /** The weights of the rows in factor · numerator/Π(s - pole): the remainders of dividing by each lag, slowest first. */
  setWeights(weights: Float64Array, numerator: Polynomial, factor: number): void {
    const { re, im, rest, order } = this
    for (let k = 0; k <= order + 1; k++) rest[k] = factor * numerator.at(k)
    for (let row = order, low = 0; row > 0; row--, low++) {
      if (im[row] === 0) {
        for (let k = order - 1; k >= low; k--) rest[k] += re[row] * rest[k + 1]
        weights[row] = rest[low]
      } else {
        const square = re[row] * re[row] + im[row] * im[row]
        for (let k = order; k >= low + 2; k--) {
          rest[k - 1] += 2 * re[row] * rest[k]
          rest[k - 2] -= square * rest[k]
        }
        weights[row] = rest[low] + re[row] * rest[low + 1]
        weights[--row] = rest[++low]
      }
    }
    weights[0] = rest[order]
  }

  /** The value of each row when the last one rests at `output`. */
  setRest(values: Float64Array, output: number): void {
    const { re, im } = this
    values[this.order] = output
    for (let row = this.order; row > 0; row--) {
      values[row - 1] = -re[row] * values[row]
      if (im[row] === 0) continue
      values[row - 2] = (re[row] * re[row] + im[row] * im[row]) * values[row]
      row--
    }
  }

  setFactors(factors: StepFactors, length: number): void {
    const { pivots } = factors
    factors.halfLength = length / 2
    for (let row = 1; row <= this.order; row++) {
      const x = (this.re[row] * length) / 2
      const y = (this.im[row] * length) / 2
      const at = row * TERMS
      if (y === 0) {
        let inverse = (pivots[at + LAST] = 1 / (1 - x * SHARE[LAST]))
        for (let k = LAST - 1; k >= 0; k--) {
          pivots[at + k] = inverse = 1 / ((k === 0 ? 1 - x : 1) + x * x * SHARE[k] * SHARE[k + 1] * inverse)
        }
        continue
      }
      for (let k = LAST, inverseRe = 0, inverseIm = 0; k >= 0; k--) {
        const edge = k === 0 || k === LAST ? SHARE[k] : 0
        const coupling = SHARE[k] * SHARE[k + 1]
        const pivotRe = 1 - x * edge + coupling * ((x * x - y * y) * inverseRe - 2 * x * y * inverseIm)
        const pivotIm = -y * edge + coupling * ((x * x - y * y) * inverseIm + 2 * x * y * inverseRe)
        const square = pivotRe * pivotRe + pivotIm * pivotIm
        pivots[at + k] = inverseRe = pivotRe / square
        pivots[at + TERMS + k] = inverseIm = -pivotIm / square
      }
      row++
    }
  }

  /** Fills the other rows from row 0 and from the states at the start of the step, which are given by row. */
  advance(factors: StepFactors, states: Float64Array): void {
    for (let row = 1; row <= this.order; row++) {
      if (this.im[row] === 0) this.advanceLag(row, factors, states)
      else this.advancePair(row++, factors, states)
    }
  }

  /** Writes the states at the end of the step, by row. */
  finish(states: Float64Array): void {
    for (let row = 1; row <= this.order; row++) states[row] = rightValue(this.rows, row * TERMS)
  }

  /** Writes the weighted sum of the rows over the first terms of `target`. */
  combine(target: Float64Array, weights: Float64Array): void {
    const { rows, order } = this
    // Four sums at a time keep the processor busy; this is the innermost loop of every time figure.
    for (let k = 0; k < TERMS; k += 4) {
      let a = 0
      let b = 0
      let c = 0
      let d = 0
      for (let row = 0, at = k; row <= order; row++, at += TERMS) {
        const weight = weights[row]
        a += weight * rows[at]
        b += weight * rows[at + 1]
        c += weight * rows[at + 2]
        d += weight * rows[at + 3]
      }
      target[k] = a
      target[k + 1] = b
      target[k + 2] = c
      target[k + 3] = d
    }
  }

  private advanceLag(row: number, { halfLength, pivots }: StepFactors, states: Float64Array): void {
    const { rows } = this
    const at = row * TERMS
    const input = at - TERMS
    const x = this.re[row] * halfLength
    let above = -halfLength * SHARE[LAST] * rows[input + LAST]
    for (let k = LAST; k > 0; k--) {
      const value = (halfLength * SHARE[k - 1] * rows[input + k - 1] - above) * pivots[at + k]
      rows[at + k] = value
      above = halfLength * SHARE[k] * rows[input + k] + x * SHARE[k] * value
    }
    let below = (rows[at] = (states[row] + halfLength * rows[input] - above) * pivots[at])
    for (let k = 1; k < TERMS; k++) rows[at + k] = below = rows[at + k] + x * SHARE[k - 1] * pivots[at + k] * below
  }

  /** One complex lag: its real part is the first row, and its imaginary part β times the second. */
  private advancePair(row: number, { halfLength, pivots }: StepFactors, states: Float64Array): void {
    const { rows } = this
    const atRe = row * TERMS
    const atIm = atRe + TERMS
    const input = atRe - TERMS
    const beta = this.im[row]
    const x = this.re[row] * halfLength
    const y = beta * halfLength
    let aboveRe = -halfLength * SHARE[LAST] * rows[input + LAST]
    let aboveIm = 0
    for (let k = LAST; k >= 0; k--) {
      const sumRe = (k > 0 ? halfLength * SHARE[k - 1] * rows[input + k - 1] : states[row] + halfLength * rows[input]) - aboveRe
      const sumIm = (k > 0 ? 0 : beta * states[row + 1]) - aboveIm
      const re = (rows[atRe + k] = sumRe * pivots[atRe + k] - sumIm * pivots[atIm + k])
      const im = (rows[atIm + k] = sumRe * pivots[atIm + k] + sumIm * pivots[atRe + k])
      aboveRe = SHARE[k] * (halfLength * rows[input + k] + x * re - y * im)
      aboveIm = SHARE[k] * (x * im + y * re)
    }
    const inverseBeta = 1 / beta
    let belowRe = rows[atRe]
    let belowIm = rows[atIm]
    rows[atIm] *= inverseBeta
    for (let k = 1; k < TERMS; k++) {
      const re = SHARE[k - 1] * (x * belowRe - y * belowIm)
      const im = SHARE[k - 1] * (x * belowIm + y * belowRe)
      belowRe = rows[atRe + k] + re * pivots[atRe + k] - im * pivots[atIm + k]
      belowIm = rows[atIm + k] + re * pivots[atIm + k] + im * pivots[atRe + k]
      rows[atRe + k] = belowRe
      rows[atIm + k] = belowIm * inverseBeta
    }
  }
}
