import { firstAbove } from '../signals/series'
import { Unstable, type Dynamics } from './dynamics'

/** Samples of the output and the held input that drove it, with time counted from the first sample. */
export interface FitData {
  time: Float64Array
  output: Float64Array
  /** The square root of the number of samples that each one stands for. */
  weight: Float64Array
  changeTimes: Float64Array
  levels: Float64Array
}

export type HeldLevels = Pick<FitData, 'changeTimes' | 'levels'>

/** A model's responses at the times of a log. Calls with the same `dynamics` share the work on the input. */
export class Response {
  private readonly state = new Float64Array(2)
  /** The state at each change of the input, which no delay alters. */
  private readonly outputs: Float64Array
  private readonly slopes: Float64Array
  private dynamics: Dynamics | undefined

  constructor(private readonly data: FitData) {
    this.outputs = new Float64Array(data.levels.length)
    this.slopes = new Float64Array(data.levels.length)
  }

  /** From rest. For an unstable model it is the one solution that stays bounded, as a controlled plant does. */
  toInput(dynamics: Dynamics, delay: number, out: Float64Array): void {
    if (dynamics !== this.dynamics) this.follow(dynamics)
    const { state, outputs, slopes } = this
    const { time, changeTimes, levels } = this.data
    const { zero } = dynamics
    const isSparse = levels.length > 16 * time.length
    let next = 0
    for (let i = 0; i < time.length; i++) {
      const at = time[i] - delay
      if (isSparse) next = firstAbove(changeTimes, at, next)
      else while (next < levels.length && changeTimes[next] <= at) next++
      if (next === 0) {
        out[i] = dynamics instanceof Unstable ? dynamics.rewind(outputs[0], 0, changeTimes[0] - at) : 0
        continue
      }
      state[0] = outputs[next - 1]
      state[1] = slopes[next - 1]
      dynamics.advance(state, levels[next - 1], at - changeTimes[next - 1])
      out[i] = state[0] + zero * state[1]
    }
  }

  /** The response to a unit step that takes effect at `start`, and its slope. */
  toStep(dynamics: Dynamics, start: number, out: Float64Array, slopesOut?: Float64Array): void {
    const { state } = this
    const { time } = this.data
    const { zero } = dynamics
    state[0] = state[1] = 0
    let reached = start
    for (let i = 0; i < time.length; i++) {
      if (time[i] > reached) {
        dynamics.advance(state, 1, time[i] - reached)
        reached = time[i]
      }
      out[i] = state[0] + zero * state[1]
      if (slopesOut) slopesOut[i] = state[1]
    }
  }

  private follow(dynamics: Dynamics): void {
    const { state, outputs, slopes } = this
    const { changeTimes, levels } = this.data
    const grows = dynamics instanceof Unstable
    state[0] = state[1] = outputs[0] = 0
    for (let k = 1; k < levels.length; k++) {
      dynamics.advance(state, levels[k - 1], changeTimes[k] - changeTimes[k - 1])
      if (grows) state[0] = state[1]
      outputs[k] = state[0]
      slopes[k] = state[1]
    }
    // Backwards in time, the growing part dies away.
    for (let k = levels.length - 1, growing = 0; grows && k >= 0; k--) {
      growing = dynamics.rewind(growing, levels[k], (changeTimes[k + 1] ?? Number.MAX_VALUE) - changeTimes[k])
      outputs[k] += growing
    }
    this.dynamics = dynamics
  }
}
