import type { StepFault } from '../control/loop'
import { PARAMETER_KEYS, toPid } from '../control/pid'
import { DEAD_ZONE_REACH } from '../control/sampled/sampled-law'
import { formatShort } from '../format'
import { traitsOf } from '../plants/advice/plant-traits'
import type { Deployment } from '../targets/deployment'
import { measurementScaleFor } from '../targets/describe'
import { FROM_DOCUMENTS, targetNamed } from '../targets/registry'
import type { Settings, Situation, Trap } from '../targets/target'
import type { Case } from './corners'
import { deploymentOf, type Design } from './design'
import type { Judgement, Notice } from './judgement'
import { steadyInputOf } from './reach'

const STEP_FAULTS: Record<StepFault, string> = {
  cycle: 'ends in a limit cycle: it keeps swinging, although the loop is stable for small signals',
  lost: 'loses the plant: within its limits, the output cannot bring it back',
  offset: 'leaves a lasting offset, and does not reach the setpoint',
  unfinished: 'is still outside its band after as many samples as can be followed',
}

/** Half a unit in the last place of a 32-bit number, at worst. */
const SINGLE_PRECISION = 6e-8

/** What a design's target does to it: a step that fails, and the target's traps. */
export function targetNotices(design: Design, judged: Judgement, cases: Case[]): Notice[] {
  const deployment = deploymentOf(design)
  const { settings, fault, figures, worstCase } = judged
  if (!deployment || !settings) return []
  const { target, wiring } = deployment
  const situation: Situation = {
    ...wiring,
    setpoint: wiring.restMeasurement + wiring.measurementScale * design.stepSize,
    neededOutput: wiring.restOutput + wiring.outputScale * steadyInputOf(cases[0].plant, design.stepSize),
    plantSign: traitsOf(cases[0].plant).sign * Math.sign(wiring.outputScale * wiring.measurementScale),
    overshootPercent: worstCase.overshootPercent,
    settles: fault === undefined,
  }
  const rejection = deployment.rejection(settings)
  const traps = rejection
    ? [{ message: rejection, bites: true }]
    : [
        ...integralTraps(design, deployment, settings, situation, cases),
        ...deadZoneTraps(design, deployment, settings, situation),
        ...(target.traps?.(settings, situation) ?? []),
      ]
  const where =
    Number.isFinite(figures.settlingTime) && !figures.estimated ? 'Within the stated tolerances, the step' : 'The step'
  return [
    ...(fault && fault !== 'refused' ? [{ kind: 'step' as const, message: `${where} ${STEP_FAULTS[fault]}.` }] : []),
    ...[...otherUnit(design), ...unusedParameters(design, deployment), ...traps].map(({ message, bites }): Notice => ({
      kind: bites ? 'trap' : 'remark',
      message,
    })),
    ...(target.verified ? [] : [{ kind: 'remark' as const, message: `${target.title}: ${FROM_DOCUMENTS.toLowerCase()}.` }]),
  ]
}

export function otherUnitMessage({ units, target: spec }: Design): string | undefined {
  const target = spec && targetNamed(spec.name)
  const scale = target && measurementScaleFor(target, units?.output)
  if (!scale || Math.abs((spec.measurementScale ?? 1) / scale - 1) < 0.01) return undefined
  return `The plant's output is in °F and ${target.title} reads °C, so these gains would not act as shown. Set target.measurementScale to ${scale}.`
}

function otherUnit(design: Design): Trap[] {
  const message = otherUnitMessage(design)
  return message ? [{ message, bites: true }] : []
}

/** The present gains are all in one place, so a value beside them would be dropped without a word. */
function unusedParameters({ controller = {} }: Design, deployment: Deployment): Trap[] {
  const { present, target } = deployment
  if (!present) return []
  const running = toPid(present)
  return PARAMETER_KEYS.filter(
    (key) => target.parameters.includes(key) && controller[key] !== undefined && controller[key] !== running[key],
  ).map((key) => ({
    message: `controller.${key} is not used, because target.settings holds the gains. Give it there.`,
    bites: true,
  }))
}

function deadZoneTraps({ band }: Design, { target }: Deployment, settings: Settings, situation: Situation): Trap[] {
  const zone = target.deadZone?.(settings) ?? 0
  if (zone === 0) return []
  const allowed = band * Math.abs(situation.setpoint - situation.restMeasurement)
  const bites = !situation.settles && zone >= allowed
  const message = bites
    ? `The dead band leaves an error of up to ${formatShort(zone, 4)} alone, and the step must end within ${formatShort(allowed, 4)}. Narrow it, or judge a larger step.`
    : `Because of the dead band, IAE, ISE and ITAE leave out every error below ${formatShort(DEAD_ZONE_REACH * zone, 4)}.`
  return [{ message, bites }]
}

function integralTraps(design: Design, deployment: Deployment, settings: Settings, situation: Situation, cases: Case[]): Trap[] {
  const { target } = deployment
  const { setpoint, neededOutput, restOutput, restMeasurement, sampleTime } = situation
  const { integralGain } = target.terms(settings, sampleTime)
  const advice = target.sustainAdvice?.(settings, situation)
  const biting = (message: string): Trap[] => [{ message, bites: true }]
  if (integralGain === 0)
    return restOutput === 0 || target.keepsBias || target.bias?.(settings, situation)
      ? []
      : biting(
          `Without integral action, ${target.title} has nothing to supply the operating point's output of ${formatShort(restOutput, 4)}. If your program adds it, measure the operating point and the limits from there.`,
        )
  for (const { plant, gainFactor, label } of cases) {
    const needed = restOutput + situation.outputScale * steadyInputOf(plant, design.stepSize)
    // Beyond the output limits, the integral is not to blame.
    if (!(needed >= situation.low && needed <= situation.high) || deployment.lawOf(settings, gainFactor).holds(setpoint, needed))
      continue
    return biting(
      `${label === 'nominal' ? 'The' : `With ${label}, the`} setpoint needs an output of ${formatShort(needed, 4)}, which the integral cannot supply, so an offset stays. ${advice}`,
    )
  }
  if (!deployment.sustains(settings, restMeasurement, restOutput))
    return biting(`The integral cannot supply the operating point's output of ${formatShort(restOutput, 4)}. ${advice}`)
  const ignored = (SINGLE_PRECISION * Math.abs(neededOutput)) / Math.abs(integralGain)
  return target.singlePrecision && ignored > 0.1 * design.band * Math.abs(setpoint - restMeasurement)
    ? biting(
        `${target.title} computes in 32 bits, so at this sample time its integral stops for an error below about ${formatShort(ignored, 2)}. The figures leave that out; a longer sample time cures it.`,
      )
    : []
}
