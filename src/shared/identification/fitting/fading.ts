import { refusal } from '../options'
import { indicesWhere } from '../signals/samples'
import { deviation, largestMagnitude, mean, rangeOf, rescaled } from '../signals/series'
import { heldInput, type StepTest } from '../signals/step-test'
import { smoothed, typicalNoiseOf } from './noise'
import type { FittedModel, ScaledLog } from './scaled-log'

const LEAST_ROWS = 15
/** The share of its peak below which a response counts as gone. Models with a zero reach down to about this. */
const GONE = 0.1

/** Refuses a test in which every large step's response dies away although the input is held. No model here has a gain of 0. */
export function checkResponseLasts(test: StepTest): void {
  const input = heldInput(test)
  const { output } = test
  const size = largestMagnitude(test.levels)
  const steps = indicesWhere(test, (i) => Math.abs(input[i] - (input[i - 1] ?? test.initialInput)) > 0.3 * size)
  const edges = [0, ...steps, input.length]
  const isStill = (k: number): boolean => !(rangeOf(input.subarray(edges[k], edges[k + 1])) > 0.2 * size)
  const [noise, leastPeak] = [typicalNoiseOf(output), 0.3 * rangeOf(output)]
  // Every step must be held, since the answer to a short pulse dies away on any settling plant.
  const isFading = (at: number, k: number): boolean => {
    const end = edges[k + 2]
    if (end - at < LEAST_ROWS || !isStill(k) || !isStill(k + 1)) return false
    const before = output.subarray(k === 0 ? at >> 1 : at - Math.ceil((at - edges[k]) / 5), Math.max(1, at))
    return fades(rescaled(output.subarray(at, end), mean(before)), noise, leastPeak)
  }
  if (steps.length > 0 && steps.every(isFading))
    throw refusal(
      'the output returns to where it was while the input is held, so the plant shows no lasting gain and a PID could not hold a setpoint; if another controller or an AC-coupled probe brings it back, test without that; if the output is a rate, log its integral; if a disturbance did it, leave that out with --to',
    )
}

/**
 * Refuses a test that ends while the response is on its way back from a peak, if `unfinished`, the model of that, explains the
 * log as well as the `chosen` one does. A slight and slow sag is left to count as drift.
 */
export function checkResponseEnds(log: ScaledLog, unfinished: FittedModel, chosen: FittedModel): void {
  const sizes = log.stepResponse(unfinished.candidate).map(Math.abs)
  const peak = Math.max(...sizes)
  const hasJustTurned = (unfinished.model.parameters.zero ?? 0) < 0 && sizes.indexOf(peak) > sizes.length / 2
  if (unfinished.model.rms < 1.02 * chosen.model.rms && (hasJustTurned || sizes[sizes.length - 1] < 0.75 * peak))
    throw refusal(
      'the output has turned and is still on its way back when the log ends, so it may settle on either side of where it started, and the gain and its sign are open; hold the step until the output settles or keeps a steady slope; if a disturbance turned it, leave that out with --to',
    )
}

function fades(response: Float64Array, noise: number, leastPeak: number): boolean {
  const smooth = smoothed(response, Math.floor(response.length / 100))
  const sizes = smooth.map(Math.abs)
  const peak = sizes.reduce((most, value) => Math.max(most, value))
  const tail = smooth.subarray(Math.floor(0.8 * smooth.length))
  if (peak < Math.max(8 * noise, leastPeak) || Math.abs(mean(tail)) > GONE * peak || deviation(tail) > GONE * peak) return false
  // An inverse response passes through its starting level, and may be cut off there.
  const half = tail.length >> 1
  if (Math.abs(mean(tail.subarray(half)) - mean(tail.subarray(0, half))) > (GONE / 2) * peak) return false
  // A response that holds its level for long before it falls has met a load.
  const isHigh = (value: number): boolean => value > 0.7 * peak
  const [rises, falls] = [sizes.findIndex(isHigh), sizes.findLastIndex(isHigh)]
  return falls - rises < 2 * (sizes.findLastIndex((value) => value > 1.5 * GONE * peak) - falls)
}
