import { formatShort } from '../../format'
import { dot } from '../../numeric/vectors'
import { countChanges, deviation, differences, firstAbove, largestMagnitude, mean, rangeOf, usualStep } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import { resolutionOf } from './noise'
import type { FittedModel } from './scaled-log'

/** The samples that are looked at together, and the fewest periods among them that count as ringing. */
const WINDOW = 200
const LEAST_PERIODS = 4
const LEAST_CORRELATION = 0.5
const FADED = 0.7
/** As a standard deviation, and a share of the output's range. */
const LEAST_SIZE = 0.002

/** A resonance that the model lacks hardly spoils the fit, but a loop that is tuned past it is unstable. */
export function ringingDoubt({ model, residuals }: FittedModel, test: StepTest): string[] {
  const { time, output, firstStep } = test
  const [start, end] = [firstStep, nextStep(test)].map((at) => firstAbove(time, at + model.parameters.delay))
  const held = residuals.subarray(start, end)
  // An output that is held between its readings leaves a sawtooth.
  const early = output.subarray(start, start + WINDOW)
  if (countChanges(early) < 0.55 * early.length) return []
  const least = Math.max(LEAST_SIZE * rangeOf(output), resolutionOf(output) / 2)
  for (let block = 1; (block * WINDOW) / 4 < held.length; block *= 2) {
    const means = blockMeans(held, block)
    const slopes = differences(means)
    const third = Math.min(WINDOW, Math.ceil(slopes.length / 3))
    // A ripple goes on as it began.
    const fades = deviation(slopes.subarray(-third)) < FADED * deviation(slopes.subarray(0, third))
    const period = fades && deviation(means.subarray(0, WINDOW)) > least ? periodOf(slopes.subarray(0, WINDOW)) : 0
    if (period === 0) continue
    const frequency = formatShort((2 * Math.PI) / (period * block * usualStep(time)), 2)
    return [
      `After the step the output rings at about ${frequency} rad/s, and the model does not. If that is a resonance, a loop tuned on this model may be unstable; measure a frequency response.`,
    ]
  }
  return []
}

function nextStep({ changeTimes, levels, firstStep }: StepTest): number {
  const size = largestMagnitude(levels)
  const next = changeTimes.find((at, i) => at > firstStep && Math.abs(levels[i] - levels[i - 1]) > 0.3 * size)
  return next ?? Infinity
}

function blockMeans(values: Float64Array, block: number): Float64Array {
  return Float64Array.from({ length: Math.floor(values.length / block) }, (_, i) =>
    mean(values.subarray(i * block, (i + 1) * block)),
  )
}

/** In samples: where the values are most like themselves again, after having been opposite. 0 if they are not. */
function periodOf(values: Float64Array): number {
  const likeness = (lag: number): number => {
    const [early, late] = [values.subarray(0, values.length - lag), values.subarray(lag)]
    return dot(early, late) / Math.sqrt(dot(early, early) * dot(late, late))
  }
  for (let lag = 1, wasOpposite = false; lag <= values.length / LEAST_PERIODS; lag++) {
    const own = likeness(lag)
    if (wasOpposite && own > LEAST_CORRELATION && own >= likeness(lag + 1)) return lag
    wasOpposite ||= own < -LEAST_CORRELATION
  }
  return 0
}
