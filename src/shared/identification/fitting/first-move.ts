import { refusal } from '../options'
import { deviation, firstAbove, mean, noiseOf, rangeOf } from '../signals/series'
import type { StepTest } from '../signals/step-test'
import { SIGN_IN_DOUBT } from './judgement'
import { trialOf } from './problem'
import type { FittedModel, ScaledLog } from './scaled-log'

/** The mean of a move, as a share of the output's range, and in standard errors. */
const SEEN = { share: 0.05, errors: 6 }

/** Refuses a fit of one step whose dead time passes over a large move the other way: either may be the plant's answer. */
export function checkFirstMove({ data: { time, output, levels }, firstStep }: ScaledLog, { model }: FittedModel): void {
  if (levels.length !== 1) return
  const start = firstAbove(time, firstStep)
  const before = output.subarray(0, start)
  const waiting = output.subarray(start, firstAbove(time, firstStep + model.parameters.delay))
  if (before.length < 8 || waiting.length < 4) return
  const against = Math.sign(model.parameters.gain * levels[0]) * (mean(before) - mean(waiting.subarray(waiting.length >> 1)))
  if (against > Math.max(0.25 * rangeOf(output), 10 * deviation(before))) throw refusal(SIGN_IN_DOUBT)
}

/** After one step, an inverse response looks just like a plain one that a larger load has overturned. */
export function firstMoveDoubt({ model, candidate }: FittedModel, test: StepTest): string[] {
  const { gain, zero = 0 } = model.parameters
  const loadTime = test.time[0] + (trialOf(candidate.family, candidate.point).load?.time ?? Infinity)
  const wasStill = candidate.start.kind === 'rest' && loadTime > test.firstStep
  if (test.levels.length !== 1 || !(zero < 0 || (wasStill && firstMoves(-Math.sign(gain * test.levels[0]), test)))) return []
  return [
    'The output first moves against the gain that was found. That is an inverse response, or else a load overturned the response and the sign is wrong. One step cannot tell: log the step back as well.',
  ]
}

function firstMoves(direction: number, { time, output, firstStep }: StepTest): boolean {
  const start = firstAbove(time, firstStep)
  if (start < 8) return false
  const before = output.subarray(0, start)
  const [rest, spread, range] = [mean(before), deviation(before), rangeOf(output)]
  // Coloured noise averages out more slowly.
  const noise = spread * Math.max(1, spread / noiseOf(before) || 0)
  for (let count = 1, sum = 0; start + count <= output.length; count++) {
    sum += direction * (output[start + count - 1] - rest)
    if (sum / count > Math.max(SEEN.share * range, SEEN.errors * noise * Math.sqrt(1 / count + 1 / start))) return true
  }
  return false
}
