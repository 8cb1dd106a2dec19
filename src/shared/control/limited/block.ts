import { leftValue, TERMS } from '../../numeric/legendre'
import type { Polynomial } from '../../numeric/polynomial'
import { LagChain, StepFactors } from '../delay/lag-chain'
import { RootList } from '../delay/open-loop'

/** A proper transfer function that starts at rest and takes a polynomial input through one step at a time. */
export class Block {
  /** The Legendre coefficients of the output over the last step that was tried. */
  readonly output = new Float64Array(TERMS)
  private readonly chain: LagChain
  private readonly weights: Float64Array
  private readonly states: Float64Array
  private readonly noStates: Float64Array
  private readonly factors = new Map<number, StepFactors>()

  constructor(num: Polynomial, den: Polynomial) {
    this.chain = new LagChain(den.degree)
    this.weights = new Float64Array(den.degree + 1)
    this.states = new Float64Array(den.degree + 1)
    this.noStates = new Float64Array(den.degree + 1)
    this.chain.setPoles(new RootList(den))
    this.chain.setWeights(this.weights, num, 1 / den.leading)
  }

  /** The magnitude of the fastest pole. */
  get speed(): number {
    return this.chain.speed
  }

  /** Tries a step from the present state, or from rest. */
  respond(input: Float64Array, length: number, fromRest: boolean): Float64Array {
    const { chain } = this
    let factors = this.factors.get(length)
    if (!factors) {
      factors = new StepFactors(chain.order)
      chain.setFactors(factors, length)
      this.factors.set(length, factors)
    }
    chain.rows.set(input)
    chain.advance(factors, fromRest ? this.noStates : this.states)
    chain.combine(this.output, this.weights)
    return this.output
  }

  /** The error of that step: how far from the end of the one before it begins. */
  get error(): number {
    const { chain, weights, states } = this
    let jump = 0
    for (let row = 1; row <= chain.order; row++) jump += weights[row] * (leftValue(chain.rows, row * TERMS) - states[row])
    return Math.abs(jump)
  }

  accept(): void {
    this.chain.finish(this.states)
  }
}
