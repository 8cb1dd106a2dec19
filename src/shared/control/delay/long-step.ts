import { addProduct, TERMS, transferMatrix } from '../../numeric/legendre'
import { LinearSystem } from '../../numeric/linear-system'
import type { LagChain, StepFactors } from './lag-chain'

/** How the delay acts within a step that spans several delays. */
export interface Overlap {
  /** The delay before the step reappears as the step's first part. */
  head: Float64Array
  /** The step itself reappears one delay later. */
  shift: Float64Array
  /** The step's last delay. */
  tail: Float64Array
}

const overlaps = new Map<number, Overlap>()

export function overlapOf(width: number): Overlap {
  const share = 1 / width
  const overlap = overlaps.get(width) ?? {
    head: transferMatrix([0, 1], [0, share]),
    shift: transferMatrix([0, 1 - share], [share, 1 - share]),
    tail: transferMatrix([1 - share, share], [0, 1]),
  }
  overlaps.set(width, overlap)
  return overlap
}

/** A step of `width` delays. Most of its input is its own feedback, shifted, so the loop is solved as a linear system. */
export class LongStep {
  private readonly overlap: Overlap
  private readonly system = new LinearSystem(TERMS)
  private readonly feedback = new Float64Array(TERMS)
  private readonly noStates: Float64Array

  constructor(
    private readonly chain: LagChain,
    private readonly factors: StepFactors,
    private readonly feedbackWeights: Float64Array,
    width: number,
  ) {
    this.overlap = overlapOf(width)
    this.noStates = new Float64Array(feedbackWeights.length)
  }

  /** Call it whenever the chain or the weights have changed. */
  prepare(): void {
    const { rows } = this.chain
    for (let column = 0; column < TERMS; column++) {
      for (let k = 0; k < TERMS; k++) rows[k] = k === column ? 1 : 0
      this.addShiftedFeedback(this.noStates, -1)
      for (let k = 0; k < TERMS; k++) this.system.matrix[k * TERMS + column] = rows[k]
    }
    this.system.factor()
  }

  /** Puts the step's input into the chain. `past` begins with the feedback during the last delay. */
  solveInput(states: Float64Array, past: Float64Array): void {
    const { rows } = this.chain
    for (let k = 0; k < TERMS; k++) rows[k] = 0
    this.addShiftedFeedback(states, 1)
    addProduct(rows, 1, this.overlap.head, past, 0)
    this.system.solve(rows)
  }

  /** The part of the step's feedback that is still in the delay at its end. */
  lastDelayOf(feedback: Float64Array): Float64Array {
    this.feedback.fill(0)
    addProduct(this.feedback, 1, this.overlap.tail, feedback, 0)
    return this.feedback
  }

  private addShiftedFeedback(states: Float64Array, sign: number): void {
    const { chain, feedback } = this
    chain.advance(this.factors, states)
    chain.combine(feedback, this.feedbackWeights)
    addProduct(chain.rows, sign, this.overlap.shift, feedback, 0)
  }
}
