import type { ControllerForm } from '../../../shared/control/controller-form'
import { MAX_NAME_LENGTH, parseDesign, type Design } from '../../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../../shared/design/examples'
import type { Offer } from '../../../shared/design/offer'
import { DEFAULT_OPTIMIZER } from '../../../shared/optimizers/registry'
import { presetOf } from '../../../shared/plants/plant-spec'
import type { Target } from '../../../shared/targets/target'
import { FormReader, ON, unlessEmpty, type FormValues } from '../../controls/form-values'
import { withStandardGains } from './baseline-form'
import { readController } from './controller-form'
import { controllerFormOf, writeControllerForm, writeDesign } from './design-form'
import { DERIVES_RANGES, fieldsOf, isAdvised, originOf, settingsFrom, withOrigin } from './origins'
import { readPlantContext, signalUnits } from './plant-context-form'
import { plantOfForm, readPlant } from './plant-form'
import { withoutRule } from './rule-form'
import { readTarget, sampleTimeText, settingField, TARGET, targetOf } from './target-form'
import { readUncertainty } from './uncertainty-form'
import { startingWiring } from './wiring'

/** The offer's sentence on the form of controller that it chose. */
export const OFFER_REASON = 'offer.reason'
/** On from a change of the loop until the offer for it has come, which takes too long for the page's own thread. */
export const OFFER_DUE = 'offer.due'

export interface OfferRequest {
  /** The plant, the target, and those of the other settings that stay. */
  situation: Design
  chosenForm?: ControllerForm
  keepsStep: boolean
}

/** The output range is offered too, but it is part of the loop that the rest is offered for. */
function follows(form: FormValues, setting: string): boolean {
  return setting !== 'wiring' && originOf(form, setting) === 'offered'
}

/** The fields of the settings that are wanted, each empty. */
function blanked(form: FormValues, wanted: (setting: string) => boolean): FormValues {
  return Object.fromEntries(Object.keys(fieldsOf(form, wanted)).map((field) => [field, '']))
}

export function readSituation(form: FormValues): { situation?: Design; reader: FormReader } {
  const reader = new FormReader({ ...form, ...blanked(form, (setting) => follows(form, setting)) })
  const input = {
    plant: readPlant(reader),
    ...readPlantContext(reader),
    uncertainty: readUncertainty(reader, plantOfForm(form)),
    target: readTarget(reader),
    controller: unlessEmpty(Object.entries(readController(reader, 'controller'))),
    stepSize: reader.optionalQuantity('stepSize', signalUnits(form).output),
  }
  return { situation: reader.validated(() => parseDesign(input)), reader }
}

/** Undefined if no offer is due, or while what it depends on is faulty. */
export function offerRequest(form: FormValues): OfferRequest | undefined {
  const situation = form[OFFER_DUE] === ON ? readSituation(form).situation : undefined
  const chosenForm = follows(form, 'form') ? undefined : controllerFormOf(form)
  return situation && { situation, chosenForm, keepsStep: !follows(form, 'stepSize') }
}

export function withOffer(form: FormValues, { design, reason }: Pick<Offer, 'design' | 'reason'>): FormValues {
  const name = presetOf(design.plant)?.title ?? design.evidence?.fileName?.replace(/\.\w+$/, '').slice(0, MAX_NAME_LENGTH)
  const offer = {
    ...writeDesign({ ...design, name, ...(form[DERIVES_RANGES] === ON && { ranges: undefined }) }),
    ...(design.form && writeControllerForm(design.form)),
  }
  const taken = fieldsOf(offer, (setting) => follows(form, setting))
  return withSuitedBudget({ ...form, ...taken, [OFFER_REASON]: follows(form, 'objective') ? reason : '', [OFFER_DUE]: '' })
}

/** The offered budget suits only the default optimizer in the offered ranges. */
export function withSuitedBudget(form: FormValues): FormValues {
  const hasOwnRanges = settingsFrom(form, ['loaded', 'typed']).some((setting) => setting.startsWith('range.'))
  const lapses = follows(form, 'budget') && (hasOwnRanges || form['optimizer.name'] !== DEFAULT_OPTIMIZER)
  return lapses ? { ...form, 'optimizer.budget': '' } : form
}

function withWiring(form: FormValues): FormValues {
  const target = targetOf(form)
  return target && originOf(form, 'wiring') === 'offered' ? { ...form, ...startingWiring(form, target) } : form
}

/** After a change to the plant, the target or the controller's form. */
export function followPlant(form: FormValues): FormValues {
  const isDue = settingsFrom(form, ['offered']).some((setting) => isAdvised(setting))
  return { ...withWiring(form), [OFFER_DUE]: isDue ? ON : '' }
}

/** After another model is chosen. The levitation rig comes with its own design. */
export function startOnModel(form: FormValues): FormValues {
  const isFree = (setting: string): boolean => originOf(form, setting) !== 'typed'
  // Marked even if the plant is not valid yet, so that they follow once it is.
  const freed = {
    ...form,
    ...withOrigin(fieldsOf(form, isFree), 'offered'),
    [OFFER_REASON]: '',
    [OFFER_DUE]: '',
    [DERIVES_RANGES]: '',
  }
  const opening = parseDesign(EXAMPLE_DESIGNS[0])
  // The old plant's gains must not be drawn on this one while the offer is awaited.
  const cleared = { ...freed, ...blanked(form, (setting) => setting === 'baseline' && isFree(setting)) }
  if (plantOfForm(form) !== opening.plant) return followPlant(cleared)
  const start = fieldsOf(writeDesign(opening), (setting) => isFree(setting) && setting !== 'wiring')
  return withWiring({ ...cleared, ...withOrigin(start, 'loaded') })
}

/** With values that work at once. The present gains stay the same controller, and a sample time of the user's own stays. */
export function startOnTarget(form: FormValues, target: Target | undefined): FormValues {
  const chosen = { ...withStandardGains(withoutRule(form)), [TARGET]: target?.name ?? '', 'adjusted.on': '' }
  if (!target) return followPlant(chosen)
  const untouched = Object.keys(target.settings)
    .map((key) => settingField(target, key))
    .filter((field) => field.startsWith('options.') && !form[field])
  const fields = { ...Object.fromEntries(untouched.map((field) => [field, ''])), ...startingWiring(form, target) }
  const last = targetOf(form)
  const keepsTime =
    last && target.sampleTime.usual === undefined && form['target.sampleTime'] !== sampleTimeText(last.sampleTime.typical)
  // A file that left its ranges and its step open gets a step that the new output range can reach.
  const hasOpenStep = form[DERIVES_RANGES] === ON && form.stepSize === '1' && originOf(form, 'stepSize') === 'loaded'
  return followPlant({
    ...chosen,
    ...(hasOpenStep && withOrigin({ stepSize: '1' }, 'offered')),
    ...(!keepsTime && { 'target.sampleTime': sampleTimeText(target.sampleTime.typical) }),
    ...withOrigin(fields, 'offered'),
  })
}

/** On request, typed ranges and limits give way too. A typed choice of form stays, and so does a step set for this plant. */
export function takeOffer(form: FormValues, keepsStep: boolean): FormValues {
  const stays = (setting: string): boolean =>
    (setting === 'form' && originOf(form, setting) === 'typed') || (setting === 'stepSize' && keepsStep)
  const freed = fieldsOf(
    form,
    (setting) => (isAdvised(setting) && !stays(setting)) || (setting === 'budget' && !form['optimizer.budget']),
  )
  return followPlant({ ...form, ...withOrigin(freed, 'offered'), [DERIVES_RANGES]: '' })
}

/** Whether a range, the objective or a limit does not follow the plant. */
export function keepsOwnSettings(form: FormValues): boolean {
  return settingsFrom(form, ['loaded', 'typed']).some(
    (setting) => setting !== 'form' && setting !== 'stepSize' && isAdvised(setting),
  )
}
