import type { Issue } from '../../../shared/input-error'
import type { Binding } from '../../controls/fields'
import { issueAt, type FormValues } from '../../controls/form-values'

/** One part of a form, such as a function or an optimizer, with the faults that lie in it. */
export interface Draft {
  values: FormValues
  faulty: boolean
  set: (values: FormValues) => void
  /** `path` is the key whose faults the field shows, if that is not the field's own name. */
  bind: (field: string, path?: string) => Binding
}

/** `at` is the part's path in the spec, or empty for the top. */
export function draftOf(values: FormValues, issues: readonly Issue[], at: string, replace: (values: FormValues) => void): Draft {
  const set = (changes: FormValues): void => replace({ ...values, ...changes })
  return {
    values,
    faulty: issueAt(issues, at) !== undefined,
    set,
    bind: (field, path = field) => ({
      value: values[field] ?? '',
      error: issueAt(issues, at ? `${at}.${path}` : path),
      onChange: (text) => set({ [field]: text }),
    }),
  }
}
