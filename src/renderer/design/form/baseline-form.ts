import type { Controller } from '../../../shared/control/pid'
import { givenController } from '../../../shared/design/design'
import { roundToDigits } from '../../../shared/numeric/rounding'
import { Deployment } from '../../../shared/targets/deployment'
import { isGainSetting } from '../../../shared/targets/target'
import { targetSpecSchema, type TargetSpec } from '../../../shared/targets/target-spec'
import { FormReader, type FormValues } from '../../controls/form-values'
import { readController, writeController } from './controller-form'
import { gainField, readTarget, settingText, targetOf } from './target-form'

/** For present gains that were converted from another form. */
const SHOWN_DIGITS = 6

/** The target alone, if it is valid, whatever the state of the other fields. */
function targetOfForm(form: FormValues): TargetSpec | undefined {
  const reader = new FormReader(form)
  const input = readTarget(reader)
  return input !== undefined && reader.issues.length === 0 ? targetSpecSchema.safeParse(input).data : undefined
}

/** The baseline's parameters in the standard form, as far as they can be read. */
export function givenOfForm(form: FormValues): Partial<Controller> {
  return givenController({ target: targetOfForm(form), controller: readController(new FormReader(form), 'controller') })
}

/** The target's fields for the present gains. Gains that are held in the standard form are converted. */
export function ownGains(form: FormValues): FormValues {
  const target = targetOf(form)
  if (!target) return {}
  const keys = Object.keys(target.settings).filter((key) => isGainSetting(target.settings[key]))
  const spec = targetOfForm(form)
  const { K, ...rest } = givenOfForm(form)
  const deployment = spec && new Deployment(spec)
  const converted = deployment && !deployment.present && K !== undefined ? deployment.settingsOf({ K, ...rest }) : undefined
  const textOf = (key: string): string => {
    if (!converted) return form[gainField(target, key)] ?? ''
    const value = converted[key]
    if (value === null) return ''
    return settingText(typeof value === 'number' && !Number.isInteger(value) ? roundToDigits(value, SHOWN_DIGITS) : value)
  }
  return Object.fromEntries(keys.map((key) => [gainField(target, key), textOf(key)]))
}

/** What to set when one of the target's gains is typed: from then on its own fields hold them all. */
export function typedOwnGain(form: FormValues, field: string, text: string): FormValues {
  return { ...(form['controller.K']?.trim() && writeController('controller')), ...ownGains(form), [field]: text }
}

/** Before the target changes: its present gains go over to the standard form, from which the next one takes them. */
export function withStandardGains(form: FormValues): FormValues {
  const spec = targetOfForm(form)
  const gains = spec && new Deployment(spec).present
  if (!gains || gains.K === 0) return form
  const rounded = Object.entries(gains).map(
    ([key, value]: [string, number | undefined]) => [key, value && roundToDigits(value, 12)] as const,
  )
  const cleared = Object.keys(ownGains(form)).map((field) => [field, ''] as const)
  return { ...form, ...Object.fromEntries(cleared), ...writeController('controller', Object.fromEntries(rounded)) }
}
