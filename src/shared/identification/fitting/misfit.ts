import { dot, solveNormal } from '../../numeric/least-squares'
import { firstAbove } from '../signals/series'
import type { Dynamics } from './dynamics'

/** Samples of the output and the held input that drove it, with time counted from the first sample. */
export interface FitData {
  time: Float64Array
  output: Float64Array
  /** The square root of the number of samples that each one stands for. */
  weight: Float64Array
  changeTimes: Float64Array
  levels: Float64Array
}

/** The plant's state at the first sample, and its input before that, are fitted too. */
export interface FreeStart {
  /** Beyond this delay, a step at the first sample could pass for the logged one, and is not allowed for. */
  longestDelay: number
}

/**
 * How far a model misses the data. The offset and the gain enter linearly and are solved for at each call, so that a
 * search only has to find the delay and the shape (variable projection).
 */
export class Misfit {
  /** Those of the last call. */
  gain = 0
  private readonly state = new Float64Array(2)
  /** The state at each change of the input, which no delay alters. */
  private readonly outputs: Float64Array
  private readonly slopes: Float64Array
  private readonly columns: Float64Array[]
  private readonly target: Float64Array
  private readonly totalWeight: number
  private dynamics: Dynamics | undefined

  /** Without `freeStart` the plant rests until its input changes. */
  constructor(
    readonly data: FitData,
    private readonly freeStart?: FreeStart,
  ) {
    const { time, output, weight, levels } = data
    this.outputs = new Float64Array(levels.length)
    this.slopes = new Float64Array(levels.length)
    this.columns = Array.from({ length: freeStart ? 4 : 1 }, () => new Float64Array(time.length))
    this.totalWeight = dot(weight, weight)
    this.target = output.slice()
    this.centre(this.target)
  }

  /** Writes the weighted residuals into `out`. Calls with the same `dynamics` share the work on the input. */
  residuals(dynamics: Dynamics, delay: number, out: Float64Array): void {
    const { columns, target } = this
    if (dynamics !== this.dynamics) this.followInput(dynamics)
    this.respond(dynamics, delay, columns[0])
    if (this.freeStart) this.startFreely(dynamics, delay < this.freeStart.longestDelay ? delay : Infinity)
    for (const column of columns) this.centre(column)
    const factors = solveNormal(
      columns.map((a) => columns.map((b) => dot(a, b))),
      columns.map((column) => dot(column, target)),
    )
    this.gain = factors[0]
    out.set(target)
    for (let j = 0; j < columns.length; j++) {
      const column = columns[j]
      const factor = factors[j]
      for (let i = 0; i < out.length; i++) out[i] -= factor * column[i]
    }
  }

  private followInput(dynamics: Dynamics): void {
    const { state, outputs, slopes } = this
    const { changeTimes, levels } = this.data
    state.fill(0)
    for (let k = 1; k < levels.length; k++) {
      dynamics.advance(state, levels[k - 1], changeTimes[k] - changeTimes[k - 1])
      outputs[k] = state[0]
      slopes[k] = state[1]
    }
    this.dynamics = dynamics
  }

  private respond(dynamics: Dynamics, delay: number, out: Float64Array): void {
    const { state, outputs, slopes } = this
    const { time, changeTimes, levels } = this.data
    const isSparse = levels.length > 16 * time.length
    let next = 0
    for (let i = 0; i < time.length; i++) {
      const at = time[i] - delay
      if (isSparse) next = firstAbove(changeTimes, at, next)
      else while (next < levels.length && changeTimes[next] <= at) next++
      if (next === 0) {
        out[i] = 0
        continue
      }
      state[0] = outputs[next - 1]
      state[1] = slopes[next - 1]
      dynamics.advance(state, levels[next - 1], at - changeTimes[next - 1])
      out[i] = state[0]
    }
  }

  /** The two free motions of the plant, and its response to a step at the first sample. */
  private startFreely(dynamics: Dynamics, delay: number): void {
    const { state } = this
    const { time } = this.data
    const [, settling, coasting, stepped] = this.columns
    for (let i = 0; i < time.length; i++) {
      state[0] = state[1] = 0
      dynamics.advance(state, 1, time[i])
      settling[i] = state[0]
      coasting[i] = state[1]
      state[0] = state[1] = 0
      if (time[i] > delay) dynamics.advance(state, 1, time[i] - delay)
      stepped[i] = state[0]
    }
  }

  private centre(values: Float64Array): void {
    const { weight } = this.data
    let sum = 0
    for (let i = 0; i < values.length; i++) sum += weight[i] * weight[i] * values[i]
    const mean = sum / this.totalWeight
    for (let i = 0; i < values.length; i++) values[i] = weight[i] * (values[i] - mean)
  }
}
