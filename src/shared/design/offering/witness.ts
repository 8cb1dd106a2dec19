import type { Controller } from '../../control/pid'
import { isSelfRegulating } from '../../plants/advice/plant-traits'
import { actuatorOf, roomOf } from '../actuator'
import { cornersOf } from '../corners'
import { deploymentOf, type Design } from '../design'
import type { Setting } from './setting'
import type { Draft } from './sketch-search'
import { startsFromRest } from './step-size'

const CHECKED = ['ms', 'mt', 'noiseGain', 'overshootPercent', 'uMax', 'iae'] as const

/** A controller within the offered ranges whose figures, from the real loop, show that the offered limits can be met. */
export interface Witness extends Record<(typeof CHECKED)[number], number> {
  controller: Controller
  /** Its load error, over the draft's. */
  cost: number
  /** The overshoot that was aimed at, in %; Infinity where the controller has no means to hold it. */
  aim: number
}

/** Factors on the draft's K and Ti, ever gentler. */
const GENTLER: [gain: number, time: number][] = [
  [1, 1],
  [0.93, 1.3],
  [0.93, 2],
  [0.8, 2.5],
  [0.9, 5],
  [0.6, 5],
  [0.8, 14],
  [0.3, 6],
  [0.15, 6],
]
/** An unstable or integrating plant needs its gain. */
const SLOWER: [gain: number, time: number][] = [
  [1, 1],
  [1, 1.4],
  [0.95, 2.2],
  [0.95, 4],
  [0.9, 8],
  [0.6, 8],
]

/** The draft, made gentler until its step keeps the aim on overshoot; else the best compromise. `design` has the step and options. */
export function witnessFor(setting: Setting, design: Design, draft: Draft, peak: number): Witness | undefined {
  const { traits, plants, isFree } = setting
  const integrates = draft.controller.Ti !== undefined
  const start = { ...draft.controller, ...(integrates && isFree('b') && { b: 0 }), ...(isFree('c') && { c: 0 }) }
  const aim = overshootAim(setting, design, start)
  const corners = cornersOf(
    { ...design, plant: plants[0], alternatives: plants.slice(1), uncertainty: undefined, gainTolerance: 0, objective: 'iae' },
    'search',
  )
  let best: Witness | undefined
  const blemish = ({ ms, overshootPercent, cost }: Witness): number =>
    10 * Math.log(Math.max(1, ms / peak)) + Math.log(Math.max(1, overshootPercent / aim)) + 0.25 * Math.log(cost)
  for (const [gain, time] of isSelfRegulating(traits) ? GENTLER : SLOWER) {
    const controller = { ...start, K: gain * start.K, ...(start.Ti && isFree('Ti') && { Ti: time * start.Ti }) }
    if (!corners.every((corner) => corner.close(controller) && !corner.loop.stepFault?.())) continue
    const worst = CHECKED.map((key) => [key, Math.max(...corners.map(({ loop }) => loop.figure(key) || 0))])
    const witness = {
      ...(Object.fromEntries(worst) as Record<(typeof CHECKED)[number], number>),
      controller,
      cost: time / gain,
      aim,
    }
    if (witness.ms <= 1.02 * peak && witness.overshootPercent <= aim) return witness
    if (!best || blemish(witness) < blemish(best)) best = witness
  }
  return best
}

function overshootAim({ traits }: Setting, design: Design, controller: Controller): number {
  if (controller.Ti === undefined) return Infinity
  const actuator = actuatorOf(design)
  const jump = controller.K * design.stepSize
  // A few per cent of a whole heat-up are many degrees.
  if (actuator && startsFromRest(traits, actuator, jump) && Math.abs(jump) > roomOf(actuator, jump)) return 1
  const { b = 1 } = deploymentOf(design)?.equivalent(controller) ?? controller
  if (b < 0.5) return 5
  return isSelfRegulating(traits) ? 10 : traits.integrators === 1 && traits.unstablePoles.length === 0 ? 20 : Infinity
}
