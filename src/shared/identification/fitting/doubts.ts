import { formatNumber, formatSeconds } from '../../format'
import type { LocalModel } from '../result'
import { noiseOf, usualStep } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import { doubtOf } from './intervals'
import { intervalText, isIntegrating, MODEL_TITLES, slownessOf } from './models'
import type { FittedModel } from './scaled-log'

export const POOR_FIT_PERCENT = 75
const LAGS_TO_SETTLE = 3
/** The share of the gain from which its interval is worth a warning. */
export const UNSURE_GAIN = 0.2

export const seconds = (value: number): string => formatSeconds(value, (scaled) => formatNumber(scaled, 3))

/** Reasons not to trust the best model of a test in open loop. */
export function openLoopDoubts({ model, residuals, candidate }: FittedModel, { time, firstStep }: StepTest): string[] {
  const doubts: string[] = []
  if (candidate.start.kind !== 'rest') {
    doubts.push(
      'The plant was not at rest at the start, so its starting motion is fitted too. A test that starts at rest is safer.',
    )
  }
  if (model.fitPercent < POOR_FIT_PERCENT) {
    const cause =
      model.rms < 1.2 * noiseOf(residuals)
        ? 'What is left looks like noise; a larger step would help.'
        : 'Check the columns, and look for a disturbance or a nonlinearity to leave out with --from and --to.'
    doubts.push(`The fit is poor: the best model reaches ${Math.max(0, model.fitPercent).toFixed(0)} %. ${cause}`)
  }
  const observed = time[time.length - 1] - firstStep - model.parameters.delay
  const needed = LAGS_TO_SETTLE * slownessOf(model.parameters)
  if (observed < needed) {
    doubts.push(
      `The test is too short for the lag found: the response is seen for ${seconds(observed)} and needs ${seconds(needed)}, so the gain is uncertain.`,
    )
  } else if (isIntegrating(model.kind)) {
    doubts.push('The best model is integrating. If the plant does settle in the end, the test was too short to show its gain.')
  }
  return doubts
}

/** Reasons not to trust the best model of any log. */
export function doubtsAbout([{ model, gainDoubt }]: FittedModel[], { time }: StepTest, operatingPoints: LocalModel[]): string[] {
  const doubts: string[] = []
  const interval = usualStep(time)
  if (!isIntegrating(model.kind) && slownessOf(model.parameters) < interval) {
    doubts.push(
      `The plant is faster than the sampling, every ${seconds(interval)}, so its lag and dead time are rough; log faster.`,
    )
  }
  if (operatingPoints.length > 0) {
    const described = operatingPoints.map(
      ({ operatingPoint, model: own }) =>
        `gain ${formatNumber(own.parameters.gain, 3)}${own.parameters.lag ? ` and lag ${seconds(own.parameters.lag)}` : ''} around an output of ${formatNumber(operatingPoint.output, 3)}`,
    )
    doubts.push(
      `The steps give different models: ${described.join('; ')}. The design holds them as alternatives, so that its limits hold for each.`,
    )
  } else if ((gainDoubt ?? doubtOf(model, 'gain')) > UNSURE_GAIN) {
    doubts.push(
      `The gain is uncertain: ${intervalText(model.intervals.gain)}. Larger steps, each held for longer, would narrow that.`,
    )
  }
  return doubts
}

export function rivalsNote(fitted: FittedModel[]): string[] {
  const names = fitted.slice(1).flatMap(({ model }) => (model.plausible ? MODEL_TITLES[model.kind].toLowerCase() : []))
  if (names.length === 0) return []
  return [`The log cannot rule out these models, so the design holds them as alternatives: ${names.join('; ')}.`]
}
