import { formatShort } from '../../format'
import { disturbedModels } from '../disturbance/disturbed-test'
import { refusal } from '../options'
import { heldInput, type StepTest } from '../signals/step-test'
import { NO_DRIFT } from '../disturbance/drift'
import { doubtsAbout, openLoopDoubts } from './doubts'
import { checkResponseEnds, checkResponseLasts } from './fading'
import { FAMILIES, FIRST_ORDER } from './families'
import { checkFirstMove, firstMoveDoubt } from './first-move'
import { fitModels, leavesOnlyNoise } from './fit'
import { judged } from './judgement'
import { differingSteps, stepModels, typicalStep, type StepModel } from './operating-points'
import { isIntegrating } from './models'
import type { Outcome } from './outcome'
import { trialOf } from './problem'
import { ScaledLog, type FittedModel } from './scaled-log'

/**
 * Least squares, unless it leaves more than noise. What it leaves is then put down to the operating point, to one load, or
 * to drift, whichever first explains it.
 */
export function fitOpenLoop(test: StepTest): Outcome {
  checkResponseLasts(test)
  const log = new ScaledLog(test)
  const { plain, unfinished } = fitModels(log)
  if (plain.length === 0) throw refusal('the output does not respond to the input; check --input and --output')
  const simplest = plain.find(({ candidate }) => FAMILIES.includes(candidate.family)) ?? plain[0]
  const steps = leavesOnlyNoise(plain[0], log, 1) ? [] : ownModels(test, simplest, plain)
  const byLevel = differingSteps(steps, simplest.model, 0.15)
  const { loaded, drifting, earlySign } = byLevel.length === 0 ? disturbedModels(log, plain) : { earlySign: 0 }
  if (unfinished) checkResponseEnds(log, unfinished, (loaded ?? plain)[0])
  const operatingPoints = byLevel.length > 0 || loaded || drifting ? byLevel : differingSteps(steps, simplest.model, 0)
  const whole = drifting ?? judged(log, loaded ?? plain, operatingPoints.length > 0, earlySign)
  checkFirstMove(log, whole[0])
  const typical = operatingPoints.length > 0 ? typicalStep(steps, whole[0], log) : undefined
  const fitted = typical ? ledBy(typical, whole) : whole

  const [{ candidate }] = fitted
  const { load } = trialOf(candidate.family, candidate.point)
  const grave = firstMoveDoubt(fitted[0], test)
  const warnings = [...grave, ...openLoopDoubts(fitted[0], test), ...doubtsAbout(fitted, test, operatingPoints)]
  if (load)
    warnings.unshift(
      `Something other than the input moves the output from about ${formatShort(test.time[0] + load.time, 3)} s on. It is fitted too, as a load, and is no part of the model; leave it out with --from and --to to be sure.`,
    )
  if (drifting) warnings.unshift('The output drifts for another cause than the input, so the fit rests on its faster moves.')
  if (typical)
    warnings.push(
      "The first model is the middle step's. The others fit the whole log, take its changing gain for a lag, and are no guide to tuning.",
    )
  const initialInput = candidate.start.kind === 'rest' ? test.initialInput : null
  return { log, fitted, initialInput, closedLoop: null, operatingPoints, warnings, notes: [], grave }
}

function ledBy(typical: FittedModel, whole: FittedModel[]): FittedModel[] {
  const others = whole.filter(({ model }) => model.kind !== typical.model.kind)
  return [typical, ...others.map((fit) => ({ ...fit, model: { ...fit.model, plausible: false } }))]
}

/** Each step's own model. A staircase can pass for an integrator's ramp, so there the steps are first tried as settling. */
function ownModels(test: StepTest, simplest: FittedModel, plain: FittedModel[]): StepModel[] {
  const fittedLike = (whole: FittedModel): StepModel[] => stepModels(test, heldInput(test), whole, NO_DRIFT, false)
  const settling = isIntegrating(simplest.model.kind) && plain.find(({ candidate }) => candidate.family === FIRST_ORDER)
  const steps = settling ? fittedLike(settling) : []
  return differingSteps(steps, simplest.model, 0.15).length > 0 ? steps : fittedLike(simplest)
}
