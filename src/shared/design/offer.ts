import { hasDerivative, type ControllerForm } from '../control/controller-form'
import { adviceFor } from '../plants/advice/advice'
import { resolvePlant, type PlantSpec } from '../plants/plant-spec'
import type { Ranges } from '../plants/presets'
import { parseDesign, type Design } from './design'
import { derivedRanges } from './ranges'

/** The ranges, objective and limits that the app offers for a plant. */
export function offeredDesign(plant: PlantSpec, chosenForm?: ControllerForm): Design {
  const { form, ranges, objective, constraints, tunesWeights } = adviceFor(resolvePlant(plant), chosenForm)
  const weights: Ranges = tunesWeights ? { b: [0, 1], ...(hasDerivative(form) && { c: [0, 1] }) } : {}
  // Not parsed with the rest: a plant in absurd units gets ranges that the form then marks as faulty.
  return { ...parseDesign({ plant, form }), ranges: { ...ranges, ...weights }, objective, constraints }
}

export interface Offer {
  design: Design
  /** One sentence on the form that was chosen, and why. */
  reason: string
}

/** The design with the form, ranges, objective and limits that the app offers. */
export function offerFor(design: Design, chosenForm?: ControllerForm): Offer {
  const { form, ranges, objective, constraints } = offeredDesign(design.plant, chosenForm)
  const usable = design.target ? derivedRanges(design, form) : ranges
  return {
    design: { ...design, form, ranges: usable, objective, constraints },
    reason: `${form}, ${chosenForm ? 'as chosen' : 'since those are the parts that can help this plant'}.`,
  }
}

export function suggestDesign(design: Design, chosenForm?: ControllerForm): Design {
  return offerFor(design, chosenForm).design
}
