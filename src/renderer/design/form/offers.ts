import { formWith, hasDerivative, hasIntegral, type ControllerForm } from '../../../shared/control/controller-form'
import { parseDesign } from '../../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../../shared/design/examples'
import { offeredDesign } from '../../../shared/design/offer'
import { presetOf, type PlantSpec } from '../../../shared/plants/plant-spec'
import { ON, type FormValues } from '../../controls/form-values'
import { writeDesign } from './design-form'
import { originOf, settingOf, settingsFrom, withOrigin, type Origin } from './origins'
import { plantOfForm } from './plant-form'

/** The settings that an offer is about. The others it merely resets, when the model changes. */
const ADVISED = /^(form|objective|range\..*|limit\..*)$/

export function controllerFormOf(form: FormValues): ControllerForm {
  const has = (key: string): boolean =>
    form[`tuned.${key}`] === ON || (form[`omitted.${key}`] !== ON && /[1-9]/.test(form[`controller.${key}`] ?? ''))
  return formWith(has('Ti'), has('Td'))
}

export function writeControllerForm(form: ControllerForm): FormValues {
  const fields = (key: string, has: boolean): FormValues => ({
    [`tuned.${key}`]: has ? ON : '',
    [`omitted.${key}`]: has ? '' : ON,
  })
  return { ...fields('Ti', hasIntegral(form)), ...fields('Td', hasDerivative(form)) }
}

function offerFor(plant: PlantSpec, chosenForm: ControllerForm | undefined): FormValues {
  const design = offeredDesign(plant, chosenForm)
  return { ...writeDesign({ ...design, name: presetOf(plant)?.title }), ...(design.form && writeControllerForm(design.form)) }
}

function pick(values: FormValues, wanted: (setting: string) => boolean): FormValues {
  return Object.fromEntries(
    Object.entries(values).filter(([field]) => {
      const setting = settingOf(field)
      return setting !== undefined && wanted(setting)
    }),
  )
}

function withOffer(form: FormValues, replaced: (setting: string, origin: Origin) => boolean): FormValues {
  const plant = plantOfForm(form)
  if (plant === undefined) return form
  const replaces = (setting: string): boolean => replaced(setting, originOf(form, setting))
  const offer = offerFor(plant, replaces('form') ? undefined : controllerFormOf(form))
  return { ...form, ...withOrigin(pick(offer, replaces), 'offered') }
}

/** After a change to the plant or to the controller's form. */
export function followPlant(form: FormValues): FormValues {
  const follows = settingsFrom(form, ['offered']).length > 0
  return follows ? withOffer(form, (_, origin) => origin === 'offered') : form
}

/** After another model is chosen. The levitation rig comes with its own design. */
export function startOnModel(form: FormValues): FormValues {
  const isFree = (setting: string): boolean => originOf(form, setting) !== 'typed'
  const opening = parseDesign(EXAMPLE_DESIGNS[0])
  const start = withOrigin(pick(writeDesign(opening), isFree), 'loaded')
  if (plantOfForm(form) === opening.plant) return { ...form, ...start }
  // Marked even if the plant is not valid yet, so that they follow once it is.
  return followPlant({ ...form, ...withOrigin(pick(form, isFree), 'offered') })
}

/** On request, typed ranges and limits give way too. A typed choice of form stays. */
export function takeOffer(form: FormValues): FormValues {
  return withOffer(form, (setting, origin) => ADVISED.test(setting) && !(setting === 'form' && origin === 'typed'))
}

/** Whether a range, the objective or a limit does not follow the plant. */
export function keepsOwnSettings(form: FormValues): boolean {
  return settingsFrom(form, ['loaded', 'typed']).some((setting) => setting !== 'form' && ADVISED.test(setting))
}
