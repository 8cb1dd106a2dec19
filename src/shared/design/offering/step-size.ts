import type { Controller } from '../../control/pid'
import { roundTowards } from '../../numeric/rounding'
import { isSelfRegulating, lowFrequencyGain, type PlantTraits } from '../../plants/advice/plant-traits'
import { actuatorOf, derivativeSpike, roomOf, type Actuator } from '../actuator'
import type { Setting } from './setting'

/** The share of the actuator's room that holding the setpoint takes: in a start from rest, and around an operating point. */
const START_UP = 0.5
const MANOEUVRE = 0.2

/** A step of the size seen in the log, or that suits the actuator; undefined if nothing gives it a scale. */
export function stepSizeFor({ design, traits, isFree }: Setting, controller?: Controller): number | undefined {
  const actuator = actuatorOf(design)
  const [low, high] = design.evidence?.outputRange ?? [0, 0]
  const logged = (high - low) / 2 || Infinity
  if (!actuator) return logged < Infinity ? roundTowards(logged, 1, -1) : undefined

  const direction = directionFor(actuator, traits.sign)
  const isUnstable = traits.unstablePoles.length > 0
  const [ahead, behind] = [roomOf(actuator, direction * traits.sign), roomOf(actuator, -direction * traits.sign)]
  // An unstable plant is lost if the actuator saturates for long, and its input swings both ways.
  const room = isUnstable ? Math.min(ahead, behind) / 2 : ahead
  const startsUp = startsFromRest(traits, actuator, direction * traits.sign)
  const reach = traits.integrators === 0 ? room * Math.abs(lowFrequencyGain(traits)) : Infinity
  const held = (startsUp || logged < Infinity || isUnstable ? START_UP : MANOEUVRE) * reach
  // A start-up is meant to saturate, and the target's own law then decides. Other steps should barely do so.
  const spike = controller && !isFree('c') ? Math.abs(derivativeSpike(design, controller)) : 0
  const jump = controller && !startsUp ? Math.abs(controller.K) * (isFree('b') ? 0.7 : 1) + 1.4 * spike : 0
  // An integrator can reach any level, so only the level at which it rests hints at its span.
  const level = traits.integrators > 0 && logged === Infinity ? MANOEUVRE * Math.abs(design.operatingPoint?.output ?? 0) : 0
  const size = Math.min(logged, held, room / jump, level || Infinity)
  return size > 1e-18 && size < 1e18 ? direction * roundTowards(size, startsUp ? 2 : 1, -1) : undefined
}

/** Whether the actuator is off before a step that moves it in the direction of `sign`, as in a heat-up. */
export function startsFromRest(traits: PlantTraits, actuator: Actuator, sign: number): boolean {
  return isSelfRegulating(traits) && actuator.source === 'target' && roomOf(actuator, -sign) <= 0.02 * roomOf(actuator, sign)
}

/** Up, unless the actuator has far more room the other way. */
function directionFor(actuator: Actuator, plantSign: number): 1 | -1 {
  return roomOf(actuator, plantSign) >= 0.2 * Math.min(roomOf(actuator, -plantSign), Number.MAX_VALUE) ? 1 : -1
}
