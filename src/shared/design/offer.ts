import { hasDerivative, type ControllerForm } from '../control/controller-form'
import { adviceFor } from '../plants/advice/advice'
import { resolvePlant, type PlantSpec } from '../plants/plant-spec'
import type { Ranges } from '../plants/presets'
import { parseDesign, type Design } from './design'

/** The ranges, objective and limits that the app offers for a plant. */
export function offeredDesign(plant: PlantSpec, chosenForm?: ControllerForm): Design {
  const { form, ranges, objective, constraints, tunesWeights } = adviceFor(resolvePlant(plant), chosenForm)
  const weights: Ranges = tunesWeights ? { b: [0, 1], ...(hasDerivative(form) && { c: [0, 1] }) } : {}
  // Not parsed with the rest: a plant in absurd units gets ranges that the form then marks as faulty.
  return { ...parseDesign({ plant, form }), ranges: { ...ranges, ...weights }, objective, constraints }
}
