import type { Complex } from '../../numeric/roots'
import { dot } from '../../numeric/vectors'
import type { Plant } from '../plant'
import { factorRoots, PlantChain, type Hold } from './plant-chain'

/** gain · Π(z - 1 - zero)/Π(z - 1 - pole) · z^-lag. Roots are measured from z = 1, where a short sample time crowds them. */
export interface PulseTransfer {
  logGain: number
  negative: boolean
  zeros: Complex[]
  poles: Complex[]
  lag: number
}

/** The output at some time after a sample is state · x + older · u[k - lag] + newer · u[k - lag + 1]. */
export interface Readout {
  /** That time, as a share of the sample time. */
  share: number
  state: Float64Array
  older: number
  newer: number
}

export const READOUTS_PER_SAMPLE = 32
const CROWD = 10

/** The weights on an earlier state that give what `weights` read from the state after `change`. */
function carriedBack(weights: Float64Array, change: Float64Array[]): Float64Array {
  return weights.map((value, column) => change.reduce((sum, row, i) => sum + weights[i] * row[column], value))
}

// Polynomials in rising powers.
function plus(a: number[], b: number[], factor: number): number[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) + factor * (b[i] ?? 0))
}

function times(a: number[], b: number[]): number[] {
  return b.reduceRight<number[]>((product, c) => plus([0, ...product], a, c), [])
}

/**
 * A plant behind a zero-order hold, exactly, for any dead time: within one sample its input is first the older of two
 * held values, then the newer. The measurement is taken just before the controller's output changes.
 */
export class HeldPlant {
  readonly chain: PlantChain
  /** The age of the older value, in samples; at least 1. */
  readonly lag: number
  /** Over one sample, with the older value throughout. */
  readonly sample: Hold
  /** What the step from the older value to the newer adds to the state. */
  readonly newerInput: Float64Array
  /** The time after a sample at which the newer value arrives. */
  private readonly arrival: number

  constructor(
    private readonly plant: Plant,
    readonly sampleTime: number,
  ) {
    this.chain = new PlantChain(plant)
    // 0.3/0.1 falls short of 3 by rounding.
    const whole = Math.floor((plant.delay / sampleTime) * (1 + 4 * Number.EPSILON))
    this.lag = whole + 1
    this.arrival = Math.min(sampleTime, Math.max(0, plant.delay - whole * sampleTime))
    this.sample = this.chain.hold(sampleTime)
    this.newerInput = this.chain.hold(sampleTime - this.arrival).input
  }

  /** At even times from one sample up to the next. */
  readouts(): Readout[] {
    const { chain, arrival } = this
    const step = this.sampleTime / READOUTS_PER_SAMPLE
    const { change, input } = chain.hold(step)
    const advance = (x: Float64Array): Float64Array => x.map((value, i) => value + dot(change[i], x) + input[i])
    const outputOf = (x: Float64Array): number => dot(chain.output, x) + chain.feedthrough
    const firstAfter = Math.ceil(arrival / step - 1e-9)
    let state = chain.output
    let sinceSample: Float64Array = input.map(() => 0)
    let sinceArrival = chain.hold(Math.max(0, firstAfter * step - arrival)).input
    return Array.from({ length: READOUTS_PER_SAMPLE }, (_, j) => {
      const newer = j >= firstAfter ? outputOf(sinceArrival) : 0
      const readout = { share: j / READOUTS_PER_SAMPLE, state, older: outputOf(sinceSample) - newer, newer }
      state = carriedBack(state, change)
      sinceSample = advance(sinceSample)
      if (j >= firstAfter) sinceArrival = advance(sinceArrival)
      return readout
    })
  }

  /** Just before and just after the newer value arrives, if the output jumps there. */
  jumpReadouts(): Readout[] {
    const { output, feedthrough } = this.chain
    if (feedthrough === 0) return []
    const { change, input } = this.chain.hold(this.arrival)
    const [share, state, lagged] = [this.arrival / this.sampleTime, carriedBack(output, change), dot(output, input)]
    return [0, feedthrough].map((newer) => ({ share, state, older: lagged + feedthrough - newer, newer }))
  }

  /** Undefined if an unstable pole overflows within one sample. */
  transfer(): PulseTransfer | undefined {
    const { chain, sampleTime } = this
    // Crowded roots keep their digits only in a polynomial that is centred on the crowd: z = 0 for fast poles, else z = 1.
    const shift = chain.poles.filter(({ re }) => re * sampleTime < -1).length >= CROWD ? 1 : 0
    const scale = shift === 1 ? 1 : Math.min(1, sampleTime * chain.rate)
    const numerator = this.numerator(shift, scale)
    if (!numerator.every(Number.isFinite)) return undefined
    const largest = Math.max(...numerator.map(Math.abs))
    const falling = numerator.slice(0, numerator.findLastIndex((c) => Math.abs(c) > 1e-200 * largest) + 1).toReversed()
    if (falling.length === 0) falling.push(Number.MIN_VALUE)
    const zeros = factorRoots(falling)
      .map(({ re, im }) => ({ re: re * scale - shift, im: im * scale }))
      .toSorted((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im))
    // A zero at s = 0 is exactly at z = 1.
    if (this.plant.num.at(-1) === 0 && zeros[0]?.im === 0) zeros[0].re = 0
    return {
      logGain: Math.log(Math.abs(falling[0])) + (chain.order - falling.length + 1) * Math.log(scale),
      negative: falling[0] < 0,
      zeros,
      poles: chain.poles.map(({ re, im }) => ({
        re: Math.expm1(re * sampleTime) * Math.cos(im * sampleTime) - 2 * Math.sin((im * sampleTime) / 2) ** 2,
        im: Math.exp(re * sampleTime) * Math.sin(im * sampleTime),
      })),
      lag: this.lag,
    }
  }

  /** In the variable (z - 1 + shift)/scale, by solving for one lag after another over their common denominator. */
  private numerator(shift: number, scale: number): number[] {
    const change = this.sample.change.map((row, i) => row.map((value, j) => (value + (i === j ? shift : 0)) / scale))
    let denominator = [1]
    let states: number[][] = []
    for (const section of this.chain.sections) {
      const driven = section.map((i) =>
        states.reduce(
          (sum, state, j) => plus(sum, state, change[i][j]),
          times(denominator, [(this.sample.input[i] - shift * this.newerInput[i]) / scale, this.newerInput[i]]),
        ),
      )
      const [i, j] = section
      let factor = [-change[i][i], 1]
      let solved = driven
      if (section.length === 2) {
        const other = [-change[j][j], 1]
        solved = [plus(times(driven[0], other), driven[1], change[i][j]), plus(times(driven[1], factor), driven[0], change[j][i])]
        factor = plus(times(factor, other), [change[i][j] * change[j][i]], -1)
      }
      states = [...states.map((state) => times(state, factor)), ...solved]
      denominator = times(denominator, factor)
    }
    const direct = denominator.map((c) => c * this.chain.feedthrough)
    return states.reduce((sum, state, i) => plus(sum, state, this.chain.output[i]), direct)
  }
}
