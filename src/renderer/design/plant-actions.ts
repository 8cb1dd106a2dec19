import { FIGURES } from '../../shared/control/figures'
import { samePlant } from '../../shared/control/plant'
import { givenController, type Design } from '../../shared/design/design'
import { tunableDesign } from '../../shared/design/tunable'
import { presetOf, resolvePlant } from '../../shared/plants/plant-spec'
import { findTarget } from '../../shared/targets/registry'
import { isWithin, type FormValues } from '../controls/form-values'
import { notify } from '../shell/messages'
import { changeForm, NO_SESSION, useDesign } from './design-store'
import { givenOfForm } from './form/baseline-form'
import { carriedOver, leavingPlant, madeFor, STEP_TITLE } from './form/carried'
import { writeController } from './form/controller-form'
import { inWordsOfForm } from './form/design-form'
import { LAGS, writeLags } from './form/lags-form'
import { followPlant, readSituation, startOnModel, startOnTarget, takeOffer } from './form/offers'
import { originOf, settingsFrom, withOrigin } from './form/origins'
import { writePlantContext } from './form/plant-context-form'
import { plantOfForm, writePlant, writeTypedPlant } from './form/plant-form'
import { withoutRule } from './form/rule-form'
import { targetOf } from './form/target-form'

/** The fields of another notation keep fewer digits. */
const REWRITING_ERROR = 1e-9
const FIRST_LAGS = '1 exp(-1s)/(10s+1)'

/** Leaves behind what belonged to the old plant. What the user typed stays if it can mean the same, and is then announced. */
function startOn(plantFields: FormValues, finish = (form: FormValues): FormValues => form): void {
  const { form: left, dropped } = leavingPlant(withoutRule(useDesign.getState().form))
  const form = finish(startOnModel({ ...left, ...writePlantContext({}), ...plantFields }))
  const loaded = settingsFrom(form, ['loaded'])
  changeForm(() => ({
    ...madeFor(form, plantOfForm(form), loaded),
    ...(originOf(form, 'adjusted') !== 'typed' && { 'adjusted.on': '' }),
  }))
  useDesign.setState(NO_SESSION)
  const names = dropped.map((key) => FIGURES[key].label).join(' and ')
  if (names) notify('info', `Your limit on ${names} was in the last plant's units, so it has been left behind.`)
}

/** A typed plant is rewritten in the other notation. After a preset, fields that are still empty start from that. */
export function chooseModel(kind: string): void {
  const { form, plant } = useDesign.getState()
  const isTyped = plant !== undefined && !presetOf(plant)
  const current = plant === undefined ? {} : writeTypedPlant(kind, plant)
  const fields = {
    'plant.kind': kind,
    ...(kind === LAGS && !form['plant.lags.gain'] && writeLags(FIRST_LAGS)),
    ...((isTyped || Object.keys(current).every((field) => !form[field])) && current),
  }
  const rewritten = isTyped ? plantOfForm({ ...form, ...fields }) : undefined
  if (isTyped && rewritten !== undefined && samePlant(resolvePlant(plant), resolvePlant(rewritten), REWRITING_ERROR))
    changeForm((old) => ({ ...old, ...fields }))
  else startOn(fields)
}

export function chooseTarget(name: string): void {
  changeForm((form) => startOnTarget(form, findTarget(name)))
}

/** Why the target could not run the plant, whatever the goal. */
function targetFault(form: FormValues): string | undefined {
  const { situation, reader } = readSituation(form)
  if (situation) reader.validated(() => tunableDesign(situation))
  return reader.issues.map(inWordsOfForm).find(({ path }) => isWithin(path, 'target'))?.message
}

/** The chosen target as it is set, else with an output range that suits the new plant, else none. */
function withUsableTarget(form: FormValues): FormValues {
  const target = targetOf(form)
  if (!target || targetFault(form) === undefined) return form
  const rewired = followPlant({ ...form, 'origin.wiring': 'offered' })
  const usable = targetFault(rewired) === undefined
  notify(
    'warn',
    usable
      ? `The output range and scaling of ${target.title} did not suit this plant, and have been set anew.`
      : `${target.title} cannot run this plant as it is set, so the controller is now continuous: ${targetFault(rewired)}.`,
  )
  return usable ? rewired : startOnTarget(form, undefined)
}

/** Takes a fitted plant with all that it brings, and offers a goal for it on the chosen target. */
export function applyIdentifiedDesign(design: Design): void {
  startOn({ ...writePlant(design.plant, true), ...writePlantContext(design) }, (form) => {
    const running = givenController(design)
    const takesGains = running.K !== undefined && givenOfForm(form).K === undefined
    const gains = takesGains ? withOrigin(writeController('controller', running), 'loaded') : undefined
    return withUsableTarget(gains ? followPlant({ ...form, ...gains }) : form)
  })
}

export function suggestSettings(): void {
  const { form, plant } = useDesign.getState()
  const keepsStep = form.stepSize !== '1' && plant !== undefined && !carriedOver(form, plant).includes(STEP_TITLE)
  changeForm((old) => takeOffer(old, keepsStep))
  notify('pass', 'The ranges, the objective and the limits now follow the plant.', {
    label: 'Undo',
    run: () => changeForm(() => form),
  })
}

/** Confirms for this plant what was set for another. */
export function keepOwnSettings(): void {
  changeForm((form) => madeFor(form, plantOfForm(form)))
}
