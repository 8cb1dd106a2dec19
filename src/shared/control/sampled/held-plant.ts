import { plus, times } from '../../numeric/coefficients'
import type { Plant } from '../plant'
import { BetweenSamples, EVEN_GRID, readoutGrid, type ReadoutGrid } from './between-samples'
import { factorRoots, PlantChain, type Hold } from './plant-chain'
import type { PulseTransfer } from './pulse-transfer'

const CROWD = 10
/** Most plants have no more states than this. They get as much room, so that one loop with its states in registers serves all. */
export const FEW_STATES = 3

/**
 * A plant behind a zero-order hold, exactly, for any dead time: within one sample its input is first the older of two
 * held values, then the newer. The measurement is taken just before the controller's output changes.
 */
export class HeldPlant {
  /** The room that one step's states take. */
  readonly width: number
  /** The age of the older value, in samples; at least 1. */
  readonly lag: number
  /** Over one sample, with the older value throughout. */
  private readonly sample: Hold
  /** What the step from the older value to the newer adds to the state. */
  private readonly newerInput: Float64Array
  /** The time after a sample at which the newer value arrives. */
  private readonly arrival: number
  /** For each state: its change by each state, by the older and the newer value, and its weight in the output. */
  readonly rows: Float64Array
  private readouts: BetweenSamples | undefined

  constructor(
    private readonly plant: Plant,
    readonly sampleTime: number,
    readonly chain = new PlantChain(plant),
    private readonly grid?: ReadoutGrid,
  ) {
    // 0.3/0.1 falls short of 3 by rounding.
    const whole = Math.floor((plant.delay / sampleTime) * (1 + 4 * Number.EPSILON))
    this.lag = whole + 1
    this.arrival = Math.min(sampleTime, Math.max(0, plant.delay - whole * sampleTime))
    this.sample = this.chain.hold(sampleTime)
    this.newerInput = this.chain.hold(sampleTime - this.arrival).input
    const width = (this.width = Math.max(FEW_STATES, chain.order))
    this.rows = new Float64Array(width * (width + 3))
    for (const [i, change] of this.sample.change.entries()) {
      this.rows.set(change, i * (width + 3))
      this.rows.set([this.sample.input[i] - this.newerInput[i], this.newerInput[i], chain.output[i]], i * (width + 3) + width)
    }
  }

  get between(): BetweenSamples {
    const { chain, sampleTime } = this
    return (this.readouts ??= new BetweenSamples(
      chain,
      sampleTime,
      this.arrival,
      this.grid ?? readoutGrid(chain, sampleTime),
      this.width,
    ))
  }

  /** For steps that each stand for many samples. Fast motion within one comes only from its length, and is not followed. */
  lengthened(): HeldPlant {
    return new HeldPlant(this.plant, 2 * this.sampleTime, this.chain, EVEN_GRID)
  }

  /** Carries the states of step `index` on to the next step's, and returns the measurement there. */
  advance(states: Float64Array, index: number, older: number, newer: number): number {
    const { rows, width } = this
    const from = index * width
    let output = this.chain.feedthrough * newer
    for (let i = 0, at = 0; i < width; i++, at += width + 3) {
      let change = rows[at + width] * older + rows[at + width + 1] * newer
      // The chain is block triangular, with blocks of at most two.
      for (let j = Math.min(i + 1, width - 1); j >= 0; j--) change += rows[at + j] * states[from + j]
      const next = states[from + i] + change
      states[from + width + i] = next
      output += rows[at + width + 2] * next
    }
    return output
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
