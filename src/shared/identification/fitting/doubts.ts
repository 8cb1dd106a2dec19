import { formatNumber, formatSeconds } from '../../format'
import { noiseOf, usualStep } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import type { Fits } from './fit'
import { isIntegrating } from './models'

const POOR_FIT_PERCENT = 75
const LAGS_TO_SETTLE = 3

const seconds = (value: number): string => formatSeconds(value, (scaled) => formatNumber(scaled, 3))

/** Reasons not to trust the best model as it stands. */
export function doubtsAbout({ fitted: [{ model, residuals }], freeStart }: Fits, { time, firstStep }: StepTest): string[] {
  const { delay, lag = 0, lag2 = 0, frequency, damping = 0 } = model.parameters
  const doubts: string[] = []
  if (freeStart) {
    doubts.push(
      'The plant was not at rest at the start, so its starting motion is fitted too. A test that starts at rest is safer.',
    )
  }
  if (model.fitPercent < POOR_FIT_PERCENT) {
    const cause =
      model.rms < 1.2 * noiseOf(residuals)
        ? 'What is left looks like noise; a larger step would help.'
        : 'Check the columns, and look for a disturbance or a nonlinearity to leave out with --from and --to.'
    doubts.push(`The fit is poor: the best model reaches ${model.fitPercent.toFixed(0)} %. ${cause}`)
  }
  const observed = time[time.length - 1] - firstStep - delay
  const slowness = frequency ? Math.max(1, 2 * damping) / frequency : lag + lag2
  if (observed < LAGS_TO_SETTLE * slowness) {
    doubts.push(
      `The test is too short for the lag found: the response is seen for ${seconds(observed)} and needs ${seconds(LAGS_TO_SETTLE * slowness)}, so the gain is uncertain.`,
    )
  } else if (isIntegrating(model.kind)) {
    doubts.push('The best model is integrating. If the plant does settle in the end, the test was too short to show its gain.')
  }
  const interval = usualStep(time)
  if (!isIntegrating(model.kind) && slowness < interval) {
    doubts.push(
      `The plant is faster than the sampling, every ${seconds(interval)}, so its lag and dead time are rough; log faster.`,
    )
  }
  return doubts
}
