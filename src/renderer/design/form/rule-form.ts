import { PARAMETER_KEYS, type Controller } from '../../../shared/control/pid'
import { FormReader, type FormValues } from '../../controls/form-values'
import { readController, writeController } from './controller-form'

/** Names the tuning rule that is compared with, in place of the present gains. It is no part of the design. */
export const BASELINE_RULE = 'baseline.rule'

export function withRule(form: FormValues, rule: string, controller: Controller): FormValues {
  return { ...form, ...writeController('rule', controller), [BASELINE_RULE]: rule }
}

export function withoutRule(form: FormValues): FormValues {
  return form[BASELINE_RULE] ? { ...form, [BASELINE_RULE]: '' } : form
}

export function ruleOf(form: FormValues): Controller | undefined {
  const { K, ...rest } = form[BASELINE_RULE] ? readController(new FormReader(form), 'rule') : {}
  return K === undefined ? undefined : { K, ...rest }
}

/** In a draft of version 0.1.0 the rule's gains stand in for the present ones, which wait in the `present` fields. */
export function withRuleApart(form: FormValues): FormValues {
  if (!form[BASELINE_RULE] || form['rule.K']) return form
  const moved = PARAMETER_KEYS.flatMap((key): [string, string][] => [
    [`rule.${key}`, form[`controller.${key}`] ?? ''],
    [`controller.${key}`, form[`present.${key}`] ?? ''],
  ])
  return { ...form, ...Object.fromEntries(moved) }
}
