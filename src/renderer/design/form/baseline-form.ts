import { PARAMETER_KEYS, type Controller } from '../../../shared/control/pid'
import type { FormValues } from '../../controls/form-values'
import { writeController } from './controller-form'

/** Names the rule whose gains are the baseline. Meanwhile the present gains wait in the `present` fields. */
export const BASELINE_RULE = 'baseline.rule'

function copied(form: FormValues, from: string, to: string): FormValues {
  return Object.fromEntries(PARAMETER_KEYS.map((key) => [`${to}.${key}`, form[`${from}.${key}`] ?? '']))
}

export function withPresentGains(form: FormValues): FormValues {
  return form[BASELINE_RULE] ? { ...form, ...copied(form, 'present', 'controller'), [BASELINE_RULE]: '' } : form
}

export function withRuleBaseline(form: FormValues, rule: string, controller: Controller): FormValues {
  const present = copied(withPresentGains(form), 'controller', 'present')
  return { ...form, ...present, ...writeController('controller', controller), [BASELINE_RULE]: rule }
}
