import { formatShort } from '../../format'
import { disturbedModels } from '../disturbance/disturbed-test'
import { refusal } from '../options'
import { heldInput, type StepTest } from '../signals/step-test'
import { NO_DRIFT } from '../disturbance/drift'
import { doubtsAbout, openLoopDoubts } from './doubts'
import { FAMILIES } from './families'
import { fitModels, leavesOnlyNoise } from './fit'
import { judged } from './judgement'
import { differingSteps, stepModels } from './operating-points'
import type { Outcome } from './outcome'
import { trialOf } from './problem'
import { ScaledLog } from './scaled-log'

/**
 * Least squares, unless it leaves more than noise. What it leaves is then put down to the operating point, to one load, or
 * to drift, whichever first explains it.
 */
export function fitOpenLoop(test: StepTest): Outcome {
  const log = new ScaledLog(test)
  const plain = fitModels(log)
  if (plain.length === 0) throw refusal('the output does not respond to the input; check --input and --output')
  const simplest = plain.find(({ candidate }) => FAMILIES.includes(candidate.family)) ?? plain[0]
  const steps = leavesOnlyNoise(plain[0], log, 1) ? [] : stepModels(test, heldInput(test), simplest, NO_DRIFT, false)
  const byLevel = differingSteps(steps, simplest.model, 0.15)
  const { loaded, drifting, earlySign } = byLevel.length === 0 ? disturbedModels(log, plain) : { earlySign: 0 }
  const operatingPoints = byLevel.length > 0 || loaded || drifting ? byLevel : differingSteps(steps, simplest.model, 0)
  const fitted = drifting ?? judged(log, loaded ?? plain, operatingPoints.length > 0, earlySign)

  const [{ candidate }] = fitted
  const { load } = trialOf(candidate.family, candidate.point)
  const warnings = [...openLoopDoubts(fitted[0], test), ...doubtsAbout(fitted, test, operatingPoints)]
  if (load)
    warnings.unshift(
      `Something other than the input moves the output from about ${formatShort(test.time[0] + load.time, 3)} s on. It is fitted too, as a load, and is no part of the model; leave it out with --from and --to to be sure.`,
    )
  if (drifting) warnings.unshift('The output drifts for another cause than the input, so the fit rests on its faster moves.')
  const initialInput = candidate.start.kind === 'rest' ? test.initialInput : null
  return { log, fitted, initialInput, closedLoop: null, operatingPoints, warnings, notes: [] }
}
