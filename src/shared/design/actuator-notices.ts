import { formatFigure } from '../control/figure-text'
import { toPid } from '../control/pid'
import { formatShort } from '../format'
import { actuatorOf, derivativeSpike, noiseGainFor, roomOf, type Actuator } from './actuator'
import type { Corner } from './corners'
import { deploymentOf, inputUnitOf, type Design } from './design'
import type { Judgement, Notice } from './judgement'

/** Noise that moves the output by more than this share of its range, as a standard deviation, wears the actuator. */
const LOUD_SHARE = 0.1
/** A log shows only a part of the actuator's range, so it takes this multiple to raise a doubt. */
const UNSEEN_RANGE = 3
/** With no range known: the derivative kicks if it multiplies the output's peak by this. */
const KICK_RATIO = 4

/** What a stable design asks of the actuator beyond its means. `nominal` is left closed by some other controller. */
export function actuatorNotices(design: Design, judged: Judgement, nominal: Corner): Notice[] {
  const actuator = actuatorOf(design)
  return [...kick(design, judged, nominal, actuator), ...noise(design, judged, actuator)]
}

function kick(design: Design, judged: Judgement, nominal: Corner, actuator?: Actuator): Notice[] {
  // A limit on the peak says what the actuator can do, and is checked as such.
  const message =
    actuator?.source === 'target'
      ? clippedKick(design, judged, actuator)
      : design.constraints.uMax !== undefined
        ? undefined
        : actuator
          ? peakBeyond(design, judged, actuator)
          : derivativeKick(design, judged, nominal)
  return message ? [{ kind: 'kick', message }] : []
}

const inputText = (design: Design, value: number): string =>
  formatFigure('uMax', Math.abs(value), inputUnitOf(design), (size) => formatShort(size, 3))

/** The target's limits are simulated, so saturation is no surprise. A spike of the derivative into a limit is still a blow. */
function clippedKick(design: Design, { controller, figures }: Judgement, actuator: Actuator): string | undefined {
  const spike = derivativeSpike(design, controller) * design.stepSize
  const room = roomOf(actuator, spike)
  // The spike is an estimate; the simulated peak tells whether the limit was met.
  if (Math.abs(spike) <= room || figures.uMax < (1 - 1e-6) * room) return undefined
  return `The derivative kicks: at the step it asks for ${inputText(design, spike)} at once, where the actuator has ${inputText(design, room)} to give. Keep the setpoint out of the derivative, or ramp it.`
}

function peakBeyond(design: Design, { controller, figures: { uMax } }: Judgement, actuator: Actuator): string | undefined {
  const room = roomOf(actuator, controller.K * design.stepSize)
  if (!(uMax > (actuator.source === 'log' ? UNSEEN_RANGE : 1) * room)) return undefined
  const known = actuator.source === 'log' ? 'the log shows no more than' : 'the actuator has'
  return `The step moves the output by ${inputText(design, uMax)}, and ${known} ${inputText(design, room)}. The real loop would saturate, and not respond as shown.`
}

function derivativeKick(design: Design, { controller, figures, limits }: Judgement, nominal: Corner): string | undefined {
  const deployment = deploymentOf(design)
  const { Td, c } = toPid(deployment?.equivalent(controller) ?? controller)
  // A run without limits is no pass anyway.
  if (limits.length === 0 || Td === 0 || c === 0) return undefined
  const calm = !deployment || deployment.target.parameters.includes('c') ? { c: 0 } : undefined
  const without = calm && nominal.close({ ...controller, ...calm }) ? nominal.loop.figure('uMax') : controller.K * design.stepSize
  const ratio = figures.uMax / Math.abs(without)
  if (!(ratio > KICK_RATIO)) return undefined
  return `The derivative kicks: the step moves the output by ${inputText(design, figures.uMax)}, ${formatShort(ratio, 2)} times as far as it would with the derivative on the measurement alone.`
}

function noise(design: Design, { figures: { noiseGain } }: Judgement, actuator?: Actuator): Notice[] {
  const loud = noiseGainFor(design, actuator?.source === 'log' ? UNSEEN_RANGE * LOUD_SHARE : LOUD_SHARE)
  const logged = design.evidence?.noise
  if (!loud || !logged || !(noiseGain > loud)) return []
  const size = `${formatShort(logged, 2)} ${design.units?.output ?? ''}`.trimEnd()
  const message = `The logged noise of ${size} shakes the output by up to ±${inputText(design, noiseGain * logged)}, which is too much of the actuator's range.`
  return [{ kind: 'noise', message }]
}
