import { formatShort } from '../format'
import { seconds } from './fitting/doubts'
import { withLongerDelay } from './fitting/intervals'
import { slownessOf } from './fitting/models'
import type { FittedModel } from './fitting/scaled-log'
import type { Remarks } from './options'
import { usualStep } from './signals/series'
import type { StepTest } from './signals/step-test'

/** A dead time that may be longer by this share would cost a tuning much of its margin. */
const NOTABLE_SHARE = 0.4
const FEW_ROWS = 10

/**
 * A dead time that is too short makes a tuned loop unstable. Returns the models with their intervals stretched for an input
 * that was logged late, and how much longer a dead time the design should also hold for.
 */
export function withDeadTimeDoubt(
  all: FittedModel[],
  { time, lateChange }: StepTest,
  { warnings, notes }: Remarks,
): { fitted: FittedModel[]; extraDelay: number } {
  const unseen = lateChange?.unseen ?? 0
  const fitted = all.map((fit) => ({ ...fit, model: { ...fit.model, intervals: withLongerDelay(fit.model.intervals, unseen) } }))
  const { parameters, intervals, kind } = fitted[0].model
  // A second lag trades against the dead time, so only their sum matters, and the data shows that better.
  const isAlone = kind === 'fopdt' || kind === 'integrating'
  const extraDelay = isAlone ? (intervals.delay?.[1] ?? 0) - parameters.delay : unseen
  const least = Math.max(NOTABLE_SHARE * parameters.delay, 2 * usualStep(time), 0.01 * slownessOf(parameters))
  if (!(extraDelay > least)) return { fitted, extraDelay: 0 }
  const cause = lateChange
    ? `The input was not logged for ${seconds(unseen)} before its change at ${formatShort(lateChange.time)} s`
    : 'The log shows the start of the response only roughly'
  const remarks = unseen > FEW_ROWS * usualStep(time) ? warnings : notes
  remarks.push(`${cause}, so the dead time may be up to ${seconds(extraDelay)} longer. The design holds that as an alternative.`)
  return { fitted, extraDelay }
}
