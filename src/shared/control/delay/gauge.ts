import { TERMS } from '../../numeric/legendre'
import type { LagChain } from './lag-chain'

/** The share of its terms' sizes that rounding may leave in a weighted sum. */
const ROUNDING = 2e-14
/** The last coefficient backs up the jump, which can vanish by chance. It is about this much larger. */
const LAST_TERM_RATIO = 8

/** One signal of a chain, with its size and the error of its last step. */
export class Gauge {
  readonly weights: Float64Array
  readonly terms = new Float64Array(TERMS)
  /** The largest magnitude so far, or a known lower bound on the largest to come. */
  peak = 0.5
  /** A bound on the magnitude during the last step. */
  size = 0.5
  /** The largest `size` since it was last cleared. */
  recent = 0.5
  /** The error allowed in the last step. */
  allowed = 0.5
  /** The part of `allowed` that is due to rounding. */
  noise = 0.5
  /** The error of the last step over `allowed`. */
  error = 0.5
  private tolerance = 0.5
  private scaleLimit = 0.5
  private start = 0.5

  constructor(maxOrder: number) {
    this.weights = new Float64Array(maxOrder + 1)
  }

  /** `tolerance` is relative to the peak, or to `scaleLimit` if that is smaller. */
  begin(peak: number, tolerance: number, scaleLimit: number): void {
    this.peak = peak
    this.recent = 0
    this.tolerance = tolerance
    this.scaleLimit = scaleLimit
  }

  /**
   * Takes the signal from the chain, and judges it. A Galerkin step need not begin where the last one ended, and its error is
   * largest there. `starts` holds the true value of each row at that time.
   */
  measure(chain: LagChain, starts: Float64Array): void {
    const { weights } = this
    chain.combine(this.terms, weights)
    let start = 0
    let parts = 0
    for (let row = 0; row <= chain.order; row++) {
      start += weights[row] * starts[row]
      parts += Math.abs(weights[row]) * (Math.abs(starts[row]) + Math.abs(chain.rows[row * TERMS]))
    }
    this.start = start
    this.noise = ROUNDING * parts
    this.judge(this.terms, 0)
  }

  /** The same for a signal that is one of the chain's rows. It uses neither `weights` nor `terms`. */
  measureRow(chain: LagChain, starts: Float64Array, row: number): void {
    this.start = starts[row]
    this.noise = 0
    this.judge(chain.rows, row * TERMS)
  }

  private judge(terms: Float64Array, at: number): void {
    let jump = -this.start
    let size = 0
    for (let k = at; k < at + TERMS; k += 2) {
      jump += terms[k] - terms[k + 1]
      size += Math.abs(terms[k]) + Math.abs(terms[k + 1])
    }
    const scale = size > this.peak ? size : this.peak
    this.size = size
    this.allowed = this.tolerance * (scale < this.scaleLimit ? scale : this.scaleLimit) + this.noise + 1e-300
    this.error = (Math.abs(jump) + Math.abs(terms[at + TERMS - 1]) / LAST_TERM_RATIO) / this.allowed
  }

  accept(): void {
    if (this.size > this.peak) this.peak = this.size
    if (this.size > this.recent) this.recent = this.size
  }
}
