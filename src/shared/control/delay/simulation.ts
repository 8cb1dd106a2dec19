import { leftValue } from '../../numeric/legendre'
import type { Polynomial } from '../../numeric/polynomial'
import { DelayLine } from './delay-line'
import { Gauge } from './gauge'
import { LagChain, StepFactors } from './lag-chain'
import { LongStep } from './long-step'
import type { OpenLoop } from './open-loop'
import { PieceList } from './piece-list'
import { StepWidth } from './step-width'

/** The steps that one response may try, times the cost of a step, which is about the loop's order plus `STEP_OVERHEAD`. */
const WORK_LIMIT = 250_000
const STEP_OVERHEAD = 8
/** The share of a transient that one step leaves, if it fades fast. */
const FAST_FADING = 0.6
/** Rounding noise above this share of the peak makes the response an estimate. */
const NOISE_LIMIT = 1e-6

interface StepKind {
  factors: StepFactors
  long: LongStep | undefined
  /** The run for which it was last prepared. */
  run: number
}

/**
 * The step response of numerator/(den + num · exp(-delay · s)) less its final value, by the method of steps, computed as far
 * as it is asked for. Time is in delays. The chain realises 1/den, and its input is -num times its output, one delay ago.
 */
export class Simulation {
  /** A piece's note is what remains of the transient at its end: the largest part of the state, relative to its peak. */
  readonly pieces = new PieceList()
  /** Whether some step fell short of the tolerance. */
  inexact = false

  private readonly chain: LagChain
  private readonly line = new DelayLine()
  private readonly width = new StepWidth(this.line)
  private readonly signal: Gauge
  private readonly feedback: Gauge
  /** The chain's output, in which slow modes are large even when zeros hide them from the other two. */
  private readonly slowest: Gauge
  /** By row of the chain; row 0 is the input at the start of the step. */
  private readonly states: Float64Array
  private readonly statePeaks: Float64Array
  private readonly kinds = new Map<number, StepKind>()
  private run = 0
  private stepsLeft = 0
  private wholeDelays = 0.5
  private remaining = 0.5

  constructor(private readonly open: OpenLoop) {
    this.chain = new LagChain(open.maxOrder)
    this.signal = new Gauge(open.maxOrder)
    this.feedback = new Gauge(open.maxOrder)
    this.slowest = new Gauge(0)
    this.states = new Float64Array(open.maxOrder + 1)
    this.statePeaks = new Float64Array(open.maxOrder + 1)
  }

  /** `leastPeak` is a lower bound on the largest magnitude. The tolerance is relative to that magnitude, up to `scaleLimit`. */
  begin(numerator: Polynomial, leastPeak: number, tolerance: number, scaleLimit: number): void {
    const { open, chain, signal, feedback, slowest, states } = this
    const { leading } = open.den
    chain.setPoles(open.poles)
    chain.setWeights(signal.weights, numerator, 1 / leading)
    chain.setWeights(feedback.weights, open.num, -1 / leading)

    // Measured from where it ends, the loop starts at minus its final state and has no input.
    chain.setRest(states, -leading / open.characteristicAtZero)
    for (let row = 0; row <= chain.order; row++) this.statePeaks[row] = Math.abs(states[row])
    feedback.terms.fill(0)
    feedback.terms[0] = open.num.at(0) / open.characteristicAtZero
    this.line.fill(feedback.terms)
    signal.begin(leastPeak, tolerance, scaleLimit)
    feedback.begin(Math.abs(feedback.terms[0]) || Math.min(1, Math.abs(open.num.leading / leading)), tolerance, Infinity)
    slowest.begin(Math.abs(states[chain.order]), tolerance, Infinity)

    this.run++
    this.stepsLeft = Math.ceil(WORK_LIMIT / (chain.order + STEP_OVERHEAD))
    this.pieces.count = this.wholeDelays = 0
    this.remaining = 1
    this.inexact = false
    this.width.begin(open.delay * chain.speed)
  }

  /** Simulates on until that piece exists. False if the work limit comes first. */
  reach(piece: number): boolean {
    while (this.pieces.count <= piece) {
      if (this.stepsLeft-- <= 0) return false
      this.tryStep()
    }
    return true
  }

  private tryStep(): void {
    const { chain, line, signal, feedback, slowest, states, width } = this
    const { factors, long } = this.kindOf(width)
    if (long) long.solveInput(states, line.past.data)
    else line.read(chain.rows, width.value)
    const inputStart = leftValue(chain.rows, 0)
    states[0] = long ? leftValue(line.past.data, 0) : inputStart
    chain.advance(factors, states)
    signal.measure(chain, states)
    feedback.measure(chain, states)
    slowest.measureRow(chain, states, chain.order)
    const error = Math.max(signal.error, slowest.error, feedback.error + Math.abs(inputStart - states[0]) / feedback.allowed)
    if (!(error <= 1)) {
      if (width.shrink()) return
      this.inexact = true
    }
    const before = this.remaining
    this.accept(long, error)
    // A transient that fades fast is over before a longer step would pay.
    if (width.value < 1 || !(this.remaining < FAST_FADING * before)) width.follow(error)
  }

  private accept(long: LongStep | undefined, error: number): void {
    const { chain, line, signal, feedback, states, statePeaks } = this
    const width = this.width.value
    signal.accept()
    feedback.accept()
    this.slowest.accept()
    if (signal.noise > NOISE_LIMIT * signal.peak || feedback.noise > NOISE_LIMIT * feedback.peak) this.inexact = true
    chain.finish(states)
    for (let row = 1; row <= chain.order; row++) statePeaks[row] = Math.max(statePeaks[row], Math.abs(states[row]))
    const start = this.wholeDelays + line.position
    if (long) line.fill(long.lastDelayOf(feedback.terms))
    else line.write(feedback.terms, width, error, feedback.allowed)
    if (line.position === 0) {
      this.wholeDelays += long ? width : 1
      this.measureRemaining()
    }
    this.pieces.add(signal.terms, start, width, this.remaining)
  }

  /** The states and what is in the delay are all that the loop remembers, and its future is linear in them. */
  private measureRemaining(): void {
    const { signal, feedback, slowest, states, statePeaks } = this
    let remaining = Math.max(signal.recent / signal.peak || 0, feedback.recent / feedback.peak, slowest.recent / slowest.peak)
    for (let row = 1; row <= this.chain.order; row++) {
      const share = Math.abs(states[row]) / statePeaks[row]
      if (share > remaining) remaining = share
    }
    signal.recent = feedback.recent = slowest.recent = 0
    this.remaining = remaining
  }

  private kindOf({ value: width, level }: StepWidth): StepKind {
    const { chain } = this
    let kind = this.kinds.get(level)
    if (!kind) {
      const factors = new StepFactors(this.open.maxOrder)
      kind = { factors, long: width > 1 ? new LongStep(chain, factors, this.feedback.weights, width) : undefined, run: 0 }
      this.kinds.set(level, kind)
    }
    if (kind.run !== this.run) {
      kind.run = this.run
      chain.setFactors(kind.factors, width * this.open.delay)
      kind.long?.prepare()
    }
    return kind
  }
}
