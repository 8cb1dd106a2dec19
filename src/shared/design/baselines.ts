import type { Controller } from '../control/pid'
import { ruleTunings } from '../plants/tuning-rules/rules'
import { roundToDigits } from '../numeric/rounding'
import { resolvePlant } from '../plants/plant-spec'
import { assess, type Assessment } from './assess'
import { baselineOf, controllerSchema, deploymentOf, givenController, type Design } from './design'
import { formOf } from './ranges'
import { plantAsSampled } from './target-ranges'

/** A controller to measure a tuning against: the present gains or a rule's. */
export type Baseline = { rule: string; title: string } & ({ assessment: Assessment; basis?: string } | { reason: string })

/** The design's own controller, if it has one, and then each rule. A rule sets K, Ti and Td; the rest stays.
 * With a target, the rules see the delay that its sampling adds. */
export function baselinesOf(design: Design): Baseline[] {
  const judged = (controller: Controller): Assessment => assess({ ...design, ranges: {} }, controller)
  const rounded = (value: number): number =>
    design.digits === null || design.target ? value : roundToDigits(value, design.digits)
  const { K: _K, Ti: _Ti, Td: _Td, ...structure } = givenController(design)
  const deployment = deploymentOf(design)
  const plant = resolvePlant(design.plant)
  const present = baselineOf(design)
  const rules = ruleTunings(deployment ? plantAsSampled(plant, deployment) : plant, formOf(design)).map((tuning): Baseline => {
    if ('reason' in tuning) return tuning
    const { controller, ...rest } = tuning
    const gains = Object.fromEntries(Object.entries(controller).map(([key, value]: [string, number]) => [key, rounded(value)]))
    const parsed = controllerSchema.safeParse({ ...gains, ...structure })
    if (!parsed.success) return { ...rest, reason: 'Its gains are out of range.' }
    return { ...rest, assessment: judged(deployment?.rounded(parsed.data, design.digits) ?? parsed.data) }
  })
  return present ? [{ rule: 'present', title: 'Present gains', assessment: judged(present) }, ...rules] : rules
}
