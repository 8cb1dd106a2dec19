import type { Controller } from '../control/pid'
import { deploymentOf, inputUnitOf, type Design } from './design'

/** What is known of the actuator, in the unit of the plant's input. */
export interface Actuator {
  /** How far the input can fall and rise from the operating point; Infinity for a side without a limit. */
  below: number
  above: number
  /** Where the limits come from. A log shows only a part of the range, so the real one may be wider. */
  source: 'target' | 'unit' | 'log'
}

export function actuatorOf(design: Design): Actuator | undefined {
  const wiring = deploymentOf(design)?.wiring
  if (wiring && (wiring.low > -Infinity || wiring.high < Infinity)) {
    const ends = [wiring.low, wiring.high].map((end) => (end - wiring.restOutput) / wiring.outputScale)
    return { below: Math.abs(Math.min(...ends)), above: Math.max(...ends), source: 'target' }
  }
  const rest = design.operatingPoint?.input ?? 0
  const logged = design.evidence?.inputRange
  const [low, high] = [Math.min(rest, logged?.[0] ?? rest), Math.max(rest, logged?.[1] ?? rest)]
  if (inputUnitOf(design).trim() === '%' && low >= -100 && high <= 100)
    return { below: rest + (low < 0 ? 100 : 0), above: 100 - rest, source: 'unit' }
  if (!logged || low === high) return undefined
  // A log shows how large the input gets, but not which way it has room.
  const size = Math.max(high, 0) - Math.min(low, 0)
  return { below: size, above: size, source: 'log' }
}

/** The whole range; for a log, the least that it can be. */
export function spanOf({ below, above, source }: Actuator): number {
  return source === 'log' ? Math.max(below, above) : below + above
}

/** How far the input can move in the direction of `sign`. */
export function roomOf({ below, above }: Actuator, sign: number): number {
  return sign < 0 ? below : above
}

/** What a target's derivative adds to the output in the first sample of a unit step. */
export function derivativeSpike(design: Design, controller: Controller): number {
  const deployment = deploymentOf(design)
  if (!deployment) return 0
  const { sampleTime, measurementScale, outputScale } = deployment.wiring
  const { slopeGain, c } = deployment.target.terms(deployment.settingsOf(controller), sampleTime)
  return (slopeGain * c * measurementScale) / outputScale
}

/** The noise gain at which the logged noise moves the output by this share of its range, as a standard deviation. */
export function noiseGainFor(design: Design, share: number): number | undefined {
  const actuator = actuatorOf(design)
  const noise = design.evidence?.noise
  const gain = actuator && noise ? (share * spanOf(actuator)) / noise : Infinity
  return gain < Infinity ? gain : undefined
}

/** The share of its range by which noise may move the output in an offer. */
export const QUIET_SHARE = 0.03
