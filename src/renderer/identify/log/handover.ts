import type { Design } from '../../../shared/design/design'
import type { Findings } from '../../../shared/identification/result'

/** What **Use** hands over beside the model, unless the user turns it down. */
export interface Extras {
  rivals: boolean
  operatingPoints: boolean
  controller: boolean
}

export const ALL_EXTRAS: Extras = { rivals: true, operatingPoints: true, controller: true }

export function withExtras(
  { alternatives = [], controller, ...design }: Design,
  { operatingPoints }: Findings,
  extras: Extras,
): Design {
  const isLocal = (plant: unknown): boolean => operatingPoints.some(({ model }) => model.expression === plant)
  const kept = alternatives.filter((plant) => (isLocal(plant) ? extras.operatingPoints : extras.rivals))
  // The filter and the weights belong to the offer as well; the gains alone make a controller the present one.
  const { K: _gain, Ti: _integral, Td: _derivative, ...structure } = controller ?? {}
  return {
    ...design,
    ...(kept.length > 0 && { alternatives: kept }),
    ...(controller && { controller: extras.controller ? controller : structure }),
  }
}
