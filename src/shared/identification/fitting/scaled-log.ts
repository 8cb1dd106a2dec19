import { condensed, type Condensed } from '../disturbance/condense'
import { DriftSearch } from '../disturbance/drift-search'
import { deviation, largestMagnitude, rangeOf, rescaled, rootMeanSquare } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import type { Family } from './families'
import { Misfit, type Start } from './misfit'
import { expressionOf, plantOf, rounded, type Model } from './models'
import { resolutionOf } from './noise'
import { timeScalesOf, trialOf } from './problem'
import type { FitData } from './response'

/** A fit in a log's scaled units. Without a `gain`, that is solved for. */
export interface Candidate {
  family: Family
  point: number[]
  start: Start
  gain?: number
}

export interface FittedModel {
  model: Model
  /** The output less the model's, at each sample. */
  residuals: Float64Array
  candidate: Required<Candidate>
  /** The gain's doubt without the unlikely drifts that its interval allows for. */
  gainDoubt?: number
}

/** No simple model is expected to follow a real plant more closely than this share of its output's range. */
const MODEL_ERROR = 0.004
/** No loop is seen at work with a dead time above this share of its log. */
const LOOP_DELAY_SHARE = 1 / 3
const RESPONSE_POINTS = 100

/** A test with its time counted from the first sample, and its input and output of size 1. */
export class ScaledLog {
  readonly data: FitData
  readonly inputSize: number
  readonly outputSize: number
  readonly firstStep: number
  private readonly misfits = new Map<Start, Misfit>()
  private short: (Condensed & { search: DriftSearch }) | undefined

  constructor(
    readonly test: StepTest,
    private readonly isClosedLoop = false,
  ) {
    const [start] = test.time
    this.inputSize = largestMagnitude(test.levels)
    this.outputSize = rangeOf(test.output)
    this.firstStep = test.firstStep - start
    this.data = {
      time: rescaled(test.time, start),
      output: rescaled(test.output, test.output[0], 1 / this.outputSize),
      weight: new Float64Array(test.time.length).fill(1),
      changeTimes: rescaled(test.changeTimes, start),
      levels: rescaled(test.levels, 0, 1 / this.inputSize),
    }
  }

  /** The log at a length that fits with drift can afford, and the search on it. */
  get condensed(): Condensed & { search: DriftSearch } {
    if (this.short) return this.short
    const short = condensed(this.data)
    const scales = timeScalesOf(short.data, short.isStretch ? 0 : this.firstStep)
    if (this.isClosedLoop) {
      scales.longestDelay = Math.min(scales.longestDelay, LOOP_DELAY_SHARE * scales.span)
      // A block's mean input holds the controller's answer to the same block's noise.
      if (short.block > 1) scales.shortestDelay = scales.interval / 2
    }
    const floor = Math.max(MODEL_ERROR, resolutionOf(this.data.output) / 2 / Math.sqrt(short.block))
    return (this.short = { ...short, search: new DriftSearch(short.data, scales, floor) })
  }

  /** What a scaled gain of 1 is in the log's units. */
  get gainUnit(): number {
    return this.outputSize / this.inputSize
  }

  /** The time from the first step to the end. */
  get observed(): number {
    return this.data.time[this.data.time.length - 1] - this.firstStep
  }

  /** At a gain of 1, and at even times from the end of the dead time to the end of the log. */
  stepResponse({ family, point: [delay, ...shape] }: Candidate): number[] {
    const [dynamics, state] = [family.dynamics(shape), new Float64Array(2)]
    return Array.from({ length: RESPONSE_POINTS }, () => {
      dynamics.advance(state, 1, (this.observed - delay) / RESPONSE_POINTS)
      return state[0] + dynamics.zero * state[1]
    })
  }

  misfit(start: Start): Misfit {
    const misfit = this.misfits.get(start) ?? new Misfit(this.data, start)
    this.misfits.set(start, misfit)
    return misfit
  }

  /** The model in the log's units, with its misfit on all samples; nothing if its numbers are of no use. */
  fitted({ family, point, start, gain: given }: Candidate): FittedModel[] {
    const { time } = this.data
    const misfit = this.misfit(start)
    // What is left of a delay of zero would only make every later analysis treat the plant as delayed.
    const delay = point[0] < 1e-4 * (time[time.length - 1] / time.length) ? 0 : point[0]
    const scaled = new Float64Array(time.length)
    misfit.residuals({ ...trialOf(family, point), delay, gain: given }, scaled)
    const gain = misfit.gain * this.gainUnit
    const rms = this.outputSize * rootMeanSquare(scaled)
    if (!(Math.abs(gain) > 1e-100 && Math.abs(gain) < 1e100 && Number.isFinite(rms))) return []
    const shape = Object.entries(family.parameters(point.slice(1))).map(([name, value]) => [name, rounded(value)] as const)
    const parameters = { gain: rounded(gain), ...Object.fromEntries(shape), delay: rounded(delay) }
    const { kind } = family
    const model: Model = {
      kind,
      plant: plantOf(kind, parameters),
      expression: expressionOf(kind, parameters),
      rms: rounded(rms),
      fitPercent: rounded(100 * (1 - rms / deviation(this.test.output))),
      parameters,
      intervals: {},
      plausible: false,
    }
    return [{ model, residuals: rescaled(scaled, 0, this.outputSize), candidate: { family, point, start, gain: misfit.gain } }]
  }
}
