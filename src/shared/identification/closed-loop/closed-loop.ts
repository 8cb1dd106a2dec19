import { formatShort } from '../../format'
import { RIVAL_COST, scoreOf } from '../disturbance/drift-models'
import type { DriftedFit } from '../disturbance/drift-search'
import { doubtsAbout } from '../fitting/doubts'
import { FAMILIES } from '../fitting/families'
import { isUnstable, rounded } from '../fitting/models'
import { differingSteps, stepModels } from '../fitting/operating-points'
import type { Outcome } from '../fitting/outcome'
import { trialOf } from '../fitting/problem'
import { ScaledLog } from '../fitting/scaled-log'
import { refusal, type Remarks } from '../options'
import { rangeOf, usualStep } from '../signals/series'
import { heldInput, withInputLimits, type StepTest } from '../signals/step-test'
import { feedbackIn, type Feedback } from './feedback'
import { inputLimitsOf, type InputLimits } from './input-limits'
import type { LoopSignals } from './law-terms'
import { fitLoop, loopModels, type LoopFits } from './loop-fits'
import { closedLoopDoubts, closedLoopNote, limitsWarning, remarkOnStart, unheldDoubt, valveWarning } from './loop-remarks'
import { HUNTING_TEXT, isHunting, oscillationIn, oscillationText } from './oscillation'
import { EXACT_LAW } from './running-controller'
import { isValveClear, stickingValveOf, throughValve, type Valve } from './valve'

/** A plant must make the log this much likelier, as twice the logarithm, than drift alone does. */
const SIGNIFICANT = 30
/** Where nothing is seen to excite the loop, a model must itself explain this much of the output. */
const EXPLAINS_PERCENT = 60
const BETTER_TEST = 'step the setpoint up and down by ten times the noise or more, or step the input with the loop in manual'
const UNEXCITED = 'the log was taken in closed loop and only disturbances moved it, so it shows the controller and not the plant'

/** `isStated` tells that the user has given the input before the log. */
export function fitClosedLoop(logged: StepTest, signals: LoopSignals, feedback: Feedback, isStated: boolean): Outcome {
  const { isOnOff, setpointMoves, warmsUp, breaks } = feedback
  const { setpoint, output } = signals
  const oscillation = isOnOff ? undefined : oscillationIn(signals, breaks)
  const hunts = !oscillation && isHunting(signals)
  const symptom = oscillation ? oscillationText(oscillation) : hunts ? HUNTING_TEXT : undefined
  const unsupported = (cause: string): Error =>
    refusal(`${cause}; ${BETTER_TEST}${symptom ? `\n${symptom}; check the valve with small steps in manual` : ''}`)
  const isLawful = (feedback.law?.unexplained ?? 1) < EXACT_LAW
  const isExcited = setpointMoves || warmsUp || isOnOff || (isLawful && feedback.law?.kicks.length !== 0)
  if (!isExcited && (isLawful || oscillation)) throw unsupported(UNEXCITED)
  if (oscillation?.looksLikeStiction && oscillation.amplitude > 0.2 * rangeOf(output))
    throw unsupported('the loop oscillates by too much for a linear model to be fitted')

  const linear = fitWithinLimits(logged, feedback, isStated)
  const { limits, law, sign } = linear
  const { log, fits, valve } = fitThroughValve(linear.log, linear.fits, linear, isStated)
  const objection = objectionTo(fits.ranked, log, sign)
  if (objection) throw unsupported(objection)
  const hiddenDelay = law && !law.isExact ? usualStep(logged.time) / 2 : 0
  const fitted = loopModels(log, fits, hiddenDelay)
  if (fitted.length === 0) throw unsupported('the output does not respond to the input')
  const [{ model, candidate }] = fitted
  const { load } = trialOf(candidate.family, candidate.point)
  const alone = load && log.fitted({ ...candidate, point: candidate.point.slice(0, -2) }).at(0)?.model
  const percentAlone = (alone ?? model).fitPercent
  if (!isExcited && percentAlone < EXPLAINS_PERCENT) throw unsupported(UNEXCITED)

  const controller = law?.controller ?? null
  const remarks: Remarks = { warnings: [], notes: [closedLoopNote(law, isOnOff)] }
  const isSuspect = oscillation !== undefined || (hunts && percentAlone < 50)
  if (valve) remarks.warnings.push(valveWarning(valve.band, oscillation))
  else if (isSuspect) remarks.warnings.push(`The model may be far off: ${symptom}. Check the valve with small steps in manual.`)
  const unheld = controller && !oscillation && !valve ? unheldDoubt(model, controller) : []
  const grave = [...remarks.warnings, ...unheld]
  if (load) remarks.notes.push(`A load that sets in at about ${formatShort(logged.time[0] + load.time, 3)} s is fitted too.`)
  if (limits) remarks.warnings.push(limitsWarning(limits))
  const initialInput = remarkOnStart(log, fits, model, isStated, remarks)
  const simplest = fitted.find(({ candidate }) => FAMILIES.includes(candidate.family))
  const hasSteps = setpoint && simplest && !isUnstable(model.kind) && !isSuspect && !valve && !load
  const steps = hasSteps ? stepModels(log.test, setpoint, simplest, fits.ranked[0].drift, true) : []
  const operatingPoints = differingSteps(steps, model, 0.15)
  remarks.warnings.push(...closedLoopDoubts(model, hiddenDelay), ...unheld, ...doubtsAbout(fitted, log.test, operatingPoints))
  const closedLoop = {
    controller,
    inputLimits: limits ?? null,
    valveBand: valve ? rounded(valve.band) : null,
    oscillation: oscillation ? { period: rounded(oscillation.period), looksLikeStiction: oscillation.looksLikeStiction } : null,
  }
  return { log, fitted, initialInput, closedLoop, operatingPoints, grave, ...remarks }
}

function fitWithinLimits(
  test: StepTest,
  feedback: Feedback,
  isStated: boolean,
): Feedback & { log: ScaledLog; fits: LoopFits; limits?: InputLimits } {
  const log = new ScaledLog(test, true)
  const fits = fitLoop(log, feedback, isStated)
  const signed = fits.ranked.filter(({ gain }) => gain * feedback.sign >= 0)
  const seed = (signed.length > 0 ? signed : fits.ranked).at(0)
  const limits = seed && inputLimitsOf(log, seed)
  if (!limits) return { ...feedback, log, fits }
  const limited = new ScaledLog(withInputLimits(test, limits), true)
  // Beyond a limit the controller was not following its law.
  const within = feedbackIn({ ...test, input: heldInput(limited.test) }) ?? feedback
  return { ...within, log: limited, fits: fitLoop(limited, within, isStated), limits }
}

function fitThroughValve(
  log: ScaledLog,
  fits: LoopFits,
  feedback: Feedback,
  isStated: boolean,
): { log: ScaledLog; fits: LoopFits; valve?: Valve } {
  const linear = fits.ranked.find(({ gain }) => gain * feedback.sign >= 0)
  const valve = linear && !feedback.isOnOff ? stickingValveOf(log, linear) : undefined
  if (!linear || !valve) return { log, fits }
  const moved = new ScaledLog({ ...log.test, ...throughValve(log.test, valve) }, true)
  const through = fitLoop(moved, feedback, isStated)
  const best = through.ranked.at(0)
  return best && isValveClear(best, linear, log.condensed.search) ? { log: moved, fits: through, valve } : { log, fits }
}

/** Why the best of these fits is no model of the plant, if it is none. */
function objectionTo(ranked: DriftedFit[], { condensed: { search } }: ScaledLog, sign: number): string | undefined {
  const best = ranked.at(0)
  if (!best || search.significance(best) < SIGNIFICANT)
    return 'the log was taken in closed loop, and shows no response to the input that noise or a drifting load would not explain as well'
  if (best.gain * sign < 0)
    return "the log was taken in closed loop, and the controller's inverse fits it better than any plant does"
  const opposite = ranked.find(({ gain }) => gain * best.gain < 0)
  if (sign === 0 && opposite && scoreOf(opposite, search) < scoreOf(best, search) + 2 * RIVAL_COST)
    return 'the sign of the gain is in doubt: models of either sign fit this closed-loop log about as well'
  return undefined
}
