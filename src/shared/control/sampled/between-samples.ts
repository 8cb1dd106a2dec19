import { dot } from '../../numeric/vectors'
import type { PlantChain } from './plant-chain'

const FEWEST_READOUTS = 32
const MOST_READOUTS = 1024
/** How far the response to a held step may bend between two readouts, as a share of its size. */
const MOST_BEND = 1e-4

/** At which of so many even times in a sample the output is read, counted from the arrival of a new input. */
export type ReadoutGrid = readonly boolean[]

/** The output at some time after a sample is state · x + older · u[k - lag] + newer · u[k - lag + 1]. */
interface Readout {
  /** That time, as a share of the sample time. */
  share: number
  state: Float64Array
  older: number
  newer: number
}

/** The weights on an earlier state that give what `weights` read from the state after `change`. */
function carriedBack(weights: Float64Array, change: Float64Array[]): Float64Array {
  return weights.map((value, column) => change.reduce((sum, row, i) => sum + weights[i] * row[column], value))
}

/** What a held plant's output does from one sample to the next. The newer of two held inputs comes at `arrival`. */
export class BetweenSamples {
  /** The times at which it is read, as shares of the sample time from 0 to 1. A jump is read on both sides. */
  readonly shares: Float64Array
  readonly values: Float64Array
  /** How far a unit change of the input can bend the output off its chord. */
  readonly inputBulge: number = 0.5
  /** Infinite if the plant can swing between the samples without their showing it, and otherwise 0. */
  readonly hiddenBulge: number = 0.5

  private readonly weights: Float64Array
  private readonly meanWeights: Float64Array

  constructor(
    chain: PlantChain,
    sampleTime: number,
    arrival: number,
    grid: ReadoutGrid,
    /** The distance between one step's states and the next's. */
    private readonly width: number,
  ) {
    // Every plant has room for three states, and the weights of those that it lacks are 0.
    const unused = Array<number>(width - chain.order).fill(0)
    const all = [...arrivalReadouts(chain, sampleTime, arrival), ...evenReadouts(chain, sampleTime, arrival, grid)]
    const readouts = all.filter(({ share }) => share < 1).toSorted((a, b) => a.share - b.share)
    this.shares = Float64Array.from([0, ...readouts.map(({ share }) => share), 1])
    this.values = new Float64Array(this.shares.length)
    this.weights = Float64Array.from(readouts.flatMap(({ state, older, newer }) => [...state, ...unused, older, newer]))

    const [whole, late] = [chain.area(sampleTime), chain.area(sampleTime - arrival)]
    this.meanWeights = Float64Array.from(
      [...whole.state, ...unused, whole.input - late.input, late.input],
      (area) => area / sampleTime,
    )
    const end = all[all.length - 1]
    const offChord = ({ share, older, newer }: Readout): number =>
      Math.max(Math.abs(newer - share * end.newer), Math.abs(older + newer - share * (end.older + end.newer)))
    this.inputBulge = 1.5 * Math.max(...readouts.map(offChord))
    this.hiddenBulge = chain.poles.some(({ re, im }) => Math.abs(im) * sampleTime > 1.5 && re * sampleTime > -5) ? Infinity : 0
  }

  /** The output throughout step `index`, whose measurements are `first` and `last`. The array is reused. */
  read(states: Float64Array, index: number, older: number, newer: number, first: number, last: number): Float64Array {
    const { values, weights, width } = this
    const from = index * width
    const x0 = states[from]
    const x1 = states[from + 1]
    const x2 = states[from + 2]
    values[0] = first
    for (let j = 1, at = 0, end = values.length - 1; j < end; j++, at += width + 2) {
      let sum = weights[at + width] * older + weights[at + width + 1] * newer
      sum = sum + weights[at] * x0 + weights[at + 1] * x1 + weights[at + 2] * x2
      for (let i = 3; i < width; i++) sum += weights[at + i] * states[from + i]
      values[j] = sum
    }
    values[values.length - 1] = last
    return values
  }

  /** The exact mean of the output over step i, which has the inputs `arrived[i + 1]` and `[i + 2]`. */
  mean(states: Float64Array, arrived: Float64Array, i: number): number {
    const { meanWeights: weights, width } = this
    let sum = weights[width] * arrived[i + 1] + weights[width + 1] * arrived[i + 2]
    for (let j = 0; j < width; j++) sum += weights[j] * states[i * width + j]
    return sum
  }

  /** Over the steps from `start` to before `end`. */
  sumOfMeans(states: Float64Array, arrived: Float64Array, start: number, end: number): number {
    const { meanWeights: weights, width } = this
    let x0 = 0
    let x1 = 0
    let x2 = 0
    let input = 0
    for (let i = start, at = start * width; i < end; i++, at += width) {
      x0 += states[at]
      x1 += states[at + 1]
      x2 += states[at + 2]
      input += arrived[i + 1]
    }
    let sum = weights[width] * input + weights[width + 1] * (input - arrived[start + 1] + arrived[end + 1])
    sum += weights[0] * x0 + weights[1] * x1 + weights[2] * x2
    for (let j = 3; j < width; j++) for (let i = start; i < end; i++) sum += weights[j] * states[i * width + j]
    return sum
  }
}

/** For a plant that does little within a sample. */
export const EVEN_GRID: ReadoutGrid = Array<boolean>(FEWEST_READOUTS).fill(true)

/** The points crowd where the response to a held step bends. */
export function readoutGrid(chain: PlantChain, sampleTime: number): ReadoutGrid {
  const fastest = Math.max(0, ...chain.poles.map(({ re, im }) => Math.hypot(re, im)))
  let count = FEWEST_READOUTS
  while (count < MOST_READOUTS && fastest * sampleTime > 0.03 * count) count *= 2
  if (count === FEWEST_READOUTS) return EVEN_GRID
  const values = evenReadouts(chain, sampleTime, 0, Array<boolean>(count).fill(true)).map(({ newer }) => newer)
  // A loop takes a few samples to act, so a lag that is slow beside one hides a fast one.
  const size = Math.max(...values.map(Math.abs), Math.abs(dot(chain.output, chain.hold(8 * sampleTime).input)))
  const grid = Array<boolean>(count)
  // The most from each time on, since a resonance has another phase in each sample.
  for (let j = count - 1, bend = 0; j >= 0; j--) {
    if (j > 0) bend = Math.max(bend, Math.abs(values[j - 1] - 2 * values[j] + values[j + 1]) / 8)
    let stride = count / FEWEST_READOUTS
    while (stride > 1 && bend * stride ** 2 > MOST_BEND * size) stride /= 2
    grid[j] = j % stride === 0
  }
  return grid
}

/** At the grid's points, and last at the next sample. */
function evenReadouts(chain: PlantChain, sampleTime: number, arrival: number, grid: ReadoutGrid): Readout[] {
  const count = grid.length
  const step = sampleTime / count
  const { change, input } = chain.hold(step)
  const advance = (x: Float64Array): Float64Array => x.map((value, i) => value + dot(change[i], x) + input[i])
  const outputOf = (x: Float64Array): number => dot(chain.output, x) + chain.feedthrough
  const firstAfter = Math.ceil(arrival / step - 1e-9)
  let state = chain.output
  let sinceSample: Float64Array = input.map(() => 0)
  let sinceArrival = chain.hold(Math.max(0, firstAfter * step - arrival)).input
  return Array.from({ length: count + 1 }, (_, j) => {
    const newer = j >= firstAfter ? outputOf(sinceArrival) : 0
    const readout = { share: j / count, state, older: outputOf(sinceSample) - newer, newer }
    state = carriedBack(state, change)
    sinceSample = advance(sinceSample)
    if (j >= firstAfter) sinceArrival = advance(sinceArrival)
    return readout
  }).filter((_, j) => j === count || grid[(j - firstAfter + count) % count])
}

/** Just before and just after the newer value arrives, where the output has a corner or a jump. */
function arrivalReadouts(chain: PlantChain, sampleTime: number, arrival: number): Readout[] {
  const { output, feedthrough } = chain
  const { change, input } = chain.hold(arrival)
  const [share, state, lagged] = [arrival / sampleTime, carriedBack(output, change), dot(output, input)]
  return [...new Set([0, feedthrough])].map((newer) => ({ share, state, older: lagged + feedthrough - newer, newer }))
}
