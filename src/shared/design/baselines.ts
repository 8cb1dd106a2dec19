import type { Controller } from '../control/pid'
import { ruleTunings } from '../plants/tuning-rules/rules'
import { roundToDigits } from '../numeric/rounding'
import { resolvePlant } from '../plants/plant-spec'
import { assess, type Assessment } from './assess'
import { baselineOf, controllerSchema, type Design } from './design'
import { formOf } from './ranges'

/** A controller to measure a tuning against: the present gains or a rule's. */
export type Baseline = { rule: string; title: string } & ({ assessment: Assessment; basis?: string } | { reason: string })

/** The design's own controller, if it has one, and then each rule. A rule sets K, Ti and Td; Tf, N, b and c stay. */
export function baselinesOf(design: Design): Baseline[] {
  const judged = (controller: Controller): Assessment => assess({ ...design, ranges: {} }, controller)
  const rounded = (value: number): number => (design.digits === null ? value : roundToDigits(value, design.digits))
  const { K: _K, Ti: _Ti, Td: _Td, ...structure } = design.controller ?? {}
  const present = baselineOf(design)
  const rules = ruleTunings(resolvePlant(design.plant), formOf(design)).map((tuning): Baseline => {
    if ('reason' in tuning) return tuning
    const { controller, ...rest } = tuning
    const gains = Object.fromEntries(Object.entries(controller).map(([key, value]: [string, number]) => [key, rounded(value)]))
    const parsed = controllerSchema.safeParse({ ...gains, ...structure })
    return parsed.success ? { ...rest, assessment: judged(parsed.data) } : { ...rest, reason: 'Its gains are out of range.' }
  })
  return present ? [{ rule: 'present', title: 'Present gains', assessment: judged(present) }, ...rules] : rules
}
