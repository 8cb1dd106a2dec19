import type { Plant } from '../../shared/control/plant'
import type { FormValues } from '../controls/form-values'
import { notify } from '../shell/messages'
import { changeForm, useDesign } from './design-store'
import { withPresentGains } from './form/baseline-form'
import { startOnModel, takeOffer } from './form/offers'
import { originOf } from './form/origins'
import { COEFFICIENTS, writeTypedPlant } from './form/plant-form'

/** Leaves behind what belonged to the old plant, but for what the user typed. */
function startOn(plantFields: FormValues): void {
  changeForm((old) => {
    const form = startOnModel({ ...withPresentGains(old), ...plantFields })
    return originOf(form, 'adjusted') === 'typed' ? form : { ...form, 'adjusted.on': '' }
  })
  useDesign.setState({ session: undefined, saveError: undefined, sessionKey: undefined })
}

/** Fields of that kind that are still empty start from the plant as it is. */
export function chooseModel(kind: string): void {
  const { form, plant } = useDesign.getState()
  const current = plant === undefined ? {} : writeTypedPlant(kind, plant)
  startOn({ 'plant.kind': kind, ...(Object.keys(current).every((field) => !form[field]) && current) })
}

export function adoptFittedPlant(plant: Plant): void {
  startOn({ 'plant.kind': COEFFICIENTS, ...writeTypedPlant(COEFFICIENTS, plant) })
}

export function suggestSettings(): void {
  const before = useDesign.getState().form
  changeForm(takeOffer)
  const after = useDesign.getState().form
  const replaced = Object.keys(after).filter((field) => after[field] !== before[field])
  const undo = (): void =>
    changeForm((form) => ({ ...form, ...Object.fromEntries(replaced.map((field) => [field, before[field]])) }))
  notify('pass', 'The ranges, the objective and the limits now follow the plant.', { label: 'Undo', run: undo })
}
