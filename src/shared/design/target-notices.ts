import type { StepFault } from '../control/loop'
import { formatShort } from '../format'
import { traitsOf } from '../plants/advice/plant-traits'
import { resolvePlant } from '../plants/plant-spec'
import type { Deployment } from '../targets/deployment'
import { FROM_DOCUMENTS } from '../targets/registry'
import type { Settings, Situation, Trap } from '../targets/target'
import { deploymentOf, type Design } from './design'
import type { Judgement, Notice } from './judgement'
import { steadyInput } from './reach'

const STEP_FAULTS: Record<StepFault, string> = {
  cycle: 'ends in a limit cycle: it keeps swinging, although the loop is stable for small signals',
  lost: 'loses the plant: within its limits, the output cannot bring it back',
  offset: 'leaves a lasting offset, and does not reach the setpoint',
  unfinished: 'is still outside its band after as many samples as can be followed',
}

/** Half a unit in the last place of a 32-bit number, at worst. */
const SINGLE_PRECISION = 6e-8

/** What a design's target does to it: a step that fails, and the target's traps. */
export function targetNotices(design: Design, judged: Judgement): Notice[] {
  const deployment = deploymentOf(design)
  const { settings, fault, figures, worstCase } = judged
  if (!deployment || !settings) return []
  const { target, wiring } = deployment
  const situation: Situation = {
    ...wiring,
    setpoint: wiring.restMeasurement + wiring.measurementScale * design.stepSize,
    neededOutput: wiring.restOutput + wiring.outputScale * steadyInput(design),
    plantSign: traitsOf(resolvePlant(design.plant)).sign * Math.sign(wiring.outputScale * wiring.measurementScale),
    overshootPercent: worstCase.overshootPercent,
    settles: fault === undefined,
  }
  const rejection = deployment.rejection(settings)
  const traps = rejection
    ? [{ message: rejection, bites: true }]
    : [...integralTraps(design, deployment, settings, situation), ...(target.traps?.(settings, situation) ?? [])]
  const where =
    Number.isFinite(figures.settlingTime) && !figures.estimated ? 'Within the stated tolerances, the step' : 'The step'
  return [
    ...(fault && fault !== 'refused' ? [{ kind: 'step' as const, message: `${where} ${STEP_FAULTS[fault]}.` }] : []),
    ...traps.map(({ message, bites }): Notice => ({ kind: bites ? 'trap' : 'remark', message })),
    ...(target.verified ? [] : [{ kind: 'remark' as const, message: `${target.title}: ${FROM_DOCUMENTS.toLowerCase()}.` }]),
  ]
}

function integralTraps(design: Design, deployment: Deployment, settings: Settings, situation: Situation): Trap[] {
  const { target } = deployment
  const { setpoint, neededOutput, restOutput, restMeasurement, sampleTime } = situation
  const { integralGain } = target.terms(settings, sampleTime)
  const advice = target.sustainAdvice?.(settings, situation)
  const biting = (message: string): Trap[] => [{ message, bites: true }]
  if (integralGain === 0)
    return restOutput === 0 || target.keepsBias || settings.bias === restOutput
      ? []
      : biting(
          `Without integral action, ${target.title} has nothing to supply the operating point's output of ${formatShort(restOutput, 4)}. If your program adds it, measure the operating point and the limits from there.`,
        )
  if (!deployment.sustains(settings, setpoint, neededOutput))
    return biting(
      `The setpoint needs an output of ${formatShort(neededOutput, 4)}, which the integral cannot supply, so an offset stays. ${advice}`,
    )
  if (!deployment.sustains(settings, restMeasurement, restOutput))
    return biting(`The integral cannot supply the operating point's output of ${formatShort(restOutput, 4)}. ${advice}`)
  const ignored = (SINGLE_PRECISION * Math.abs(neededOutput)) / Math.abs(integralGain)
  return target.singlePrecision && ignored > 0.1 * design.band * Math.abs(setpoint - restMeasurement)
    ? biting(
        `${target.title} computes in 32 bits, so at this sample time its integral stops for an error below about ${formatShort(ignored, 2)}. The figures leave that out; a longer sample time cures it.`,
      )
    : []
}
