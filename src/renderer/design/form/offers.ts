import { MAX_NAME_LENGTH, parseDesign, type Design } from '../../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../../shared/design/examples'
import { offerFor } from '../../../shared/design/offer'
import { presetOf } from '../../../shared/plants/plant-spec'
import type { Target } from '../../../shared/targets/target'
import { FormReader, unlessEmpty, type FormValues } from '../../controls/form-values'
import { withStandardGains } from './baseline-form'
import { readController } from './controller-form'
import { controllerFormOf, writeControllerForm, writeDesign } from './design-form'
import { fieldsOf, isAdvised, originOf, settingsFrom, withOrigin, type Origin } from './origins'
import { readPlantContext, signalUnits } from './plant-context-form'
import { plantOfForm, readPlant } from './plant-form'
import { readTarget, sampleTimeText, settingField, TARGET, targetOf } from './target-form'
import { readUncertainty } from './uncertainty-form'
import { startingWiring } from './wiring'

/** The offer's sentence on the form of controller that it chose. */
export const OFFER_REASON = 'offer.reason'

/** What an offer starts from: the plant, the target, and those of the other settings that will stay. */
function situationOf(form: FormValues, replaces: (setting: string) => boolean): Design | undefined {
  const blank = Object.keys(fieldsOf(form, replaces)).map((field) => [field, ''] as const)
  const reader = new FormReader({ ...form, ...Object.fromEntries(blank) })
  const input = {
    plant: readPlant(reader),
    ...readPlantContext(reader),
    uncertainty: readUncertainty(reader, plantOfForm(form)),
    target: readTarget(reader),
    controller: unlessEmpty(Object.entries(readController(reader, 'controller'))),
    stepSize: reader.optionalQuantity('stepSize', signalUnits(form).output),
  }
  return reader.validated(() => parseDesign(input))
}

function withWiring(form: FormValues): FormValues {
  const target = targetOf(form)
  return target && originOf(form, 'wiring') === 'offered' ? { ...form, ...startingWiring(form, target) } : form
}

function withOffer(form: FormValues, replaced: (setting: string, origin: Origin) => boolean): FormValues {
  const replaces = (setting: string): boolean => setting !== 'wiring' && replaced(setting, originOf(form, setting))
  if (!settingsFrom(form, ['offered', 'loaded', 'typed']).some((setting) => isAdvised(setting) && replaces(setting))) return form
  const situation = situationOf(form, replaces)
  if (!situation) return form
  const { design, reason } = offerFor(situation, replaces('form') ? undefined : controllerFormOf(form))
  const name = presetOf(design.plant)?.title ?? design.evidence?.fileName?.replace(/\.\w+$/, '').slice(0, MAX_NAME_LENGTH)
  const offer = { ...writeDesign({ ...design, name }), ...(design.form && writeControllerForm(design.form)) }
  return { ...form, ...withOrigin(fieldsOf(offer, replaces), 'offered'), [OFFER_REASON]: replaces('objective') ? reason : '' }
}

/** After a change to the plant, the target or the controller's form. */
export function followPlant(form: FormValues): FormValues {
  return withOffer(withWiring(form), (_, origin) => origin === 'offered')
}

/** After another model is chosen. The levitation rig comes with its own design. */
export function startOnModel(form: FormValues): FormValues {
  const isFree = (setting: string): boolean => originOf(form, setting) !== 'typed'
  // Marked even if the plant is not valid yet, so that they follow once it is.
  const freed = { ...form, ...withOrigin(fieldsOf(form, isFree), 'offered'), [OFFER_REASON]: '' }
  const opening = parseDesign(EXAMPLE_DESIGNS[0])
  if (plantOfForm(form) !== opening.plant) return followPlant(freed)
  const start = fieldsOf(writeDesign(opening), (setting) => isFree(setting) && setting !== 'wiring')
  const gains = Object.keys(form).filter((field) => field.startsWith('gains.') && isFree('baseline'))
  return withWiring({ ...freed, ...Object.fromEntries(gains.map((field) => [field, ''])), ...withOrigin(start, 'loaded') })
}

/** With values that work at once. The present gains stay the same controller, and a sample time of the user's own stays. */
export function startOnTarget(form: FormValues, target: Target | undefined): FormValues {
  const chosen = { ...withStandardGains(form), [TARGET]: target?.name ?? '', 'adjusted.on': '' }
  if (!target) return followPlant(chosen)
  const untouched = Object.keys(target.settings)
    .map((key) => settingField(target, key))
    .filter((field) => field.startsWith('options.') && !form[field])
  const fields = { ...Object.fromEntries(untouched.map((field) => [field, ''])), ...startingWiring(form, target) }
  const last = targetOf(form)
  const keepsTime =
    last && target.sampleTime.usual === undefined && form['target.sampleTime'] !== sampleTimeText(last.sampleTime.typical)
  return followPlant({
    ...chosen,
    ...(!keepsTime && { 'target.sampleTime': sampleTimeText(target.sampleTime.typical) }),
    ...withOrigin(fields, 'offered'),
  })
}

/** On request, typed ranges and limits give way too. A typed choice of form stays. */
export function takeOffer(form: FormValues): FormValues {
  return withOffer(
    form,
    (setting, origin) => origin === 'offered' || (isAdvised(setting) && !(setting === 'form' && origin === 'typed')),
  )
}

/** Whether a range, the objective, a limit or the step does not follow the plant. */
export function keepsOwnSettings(form: FormValues): boolean {
  return settingsFrom(form, ['loaded', 'typed']).some((setting) => setting !== 'form' && isAdvised(setting))
}
