import { sizeOf } from '../../numeric/complex'
import { traitsOf } from '../advice/plant-traits'
import type { ControllerForm } from '../../control/controller-form'
import type { Plant } from '../../control/plant'
import { amigo } from './amigo'
import type { RuleOutcome, TuningRule } from './rule'
import { simc } from './simc'
import { zieglerNichols } from './ziegler-nichols'

const RULES: { name: string; title: string; tune: TuningRule }[] = [
  { name: 'ziegler-nichols', title: 'Ziegler–Nichols', tune: zieglerNichols },
  { name: 'simc', title: 'SIMC', tune: simc },
  { name: 'amigo', title: 'AMIGO', tune: amigo },
]

export type RuleTuning = { rule: string; title: string } & RuleOutcome

export function ruleTunings(plant: Plant, form: ControllerForm): RuleTuning[] {
  const traits = traitsOf(plant)
  const reason = traits.poles.some((pole) => pole.re >= 0 && sizeOf(pole) > 0)
    ? 'It needs a stable or integrating plant.'
    : traits.zeros.some((zero) => sizeOf(zero) === 0)
      ? 'It needs a plant without a zero at s = 0.'
      : undefined
  return RULES.map(({ name, title, tune }) => ({ rule: name, title, ...(reason ? { reason } : tune(traits, form)) }))
}
