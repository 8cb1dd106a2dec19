import type { PlantTraits } from '../advice/plant-traits'
import type { ControllerForm } from '../../control/controller-form'
import type { Controller } from '../../control/pid'

/** A rule's gains and the model that it took them from, or why it does not apply. */
export type RuleOutcome = { controller: Controller; basis: string } | { reason: string }

/** Given a plant whose poles are stable or at the origin, and that has no zero there. */
export type TuningRule = (traits: PlantTraits, form: ControllerForm) => RuleOutcome
