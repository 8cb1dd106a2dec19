import { PARAMETER_KEYS, type Controller } from '../../../shared/control/pid'
import { FormReader, type FormValues } from '../../controls/form-values'
import { readController, writeController } from './controller-form'
import { controllerFormOf } from './design-form'

/** Names the tuning rule that is compared with, in place of the present gains. It is no part of the design. */
export const BASELINE_RULE = 'baseline.rule'
/** The terms that it was worked out for. An offer or a remedy may change them, and the rule then lapses. */
const RULE_TERMS = 'rule.terms'

export function withRule(form: FormValues, rule: string, controller: Controller): FormValues {
  return { ...form, ...writeController('rule', controller), [BASELINE_RULE]: rule, [RULE_TERMS]: controllerFormOf(form) }
}

export function withoutRule(form: FormValues): FormValues {
  return form[BASELINE_RULE] ? { ...form, [BASELINE_RULE]: '' } : form
}

export function ruleOf(form: FormValues): Controller | undefined {
  const holds = form[BASELINE_RULE] && (!form[RULE_TERMS] || form[RULE_TERMS] === controllerFormOf(form))
  const { K, ...rest } = holds ? readController(new FormReader(form), 'rule') : {}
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
