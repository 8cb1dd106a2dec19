import { parseDesign, OBJECTIVE_KEYS } from '../../shared/design/design'
import { isRecord } from '../../shared/input-error'
import { findOptimizer } from '../../shared/optimizers/registry'
import type { FormValues } from '../controls/form-values'
import { readDesign, writeDesign } from '../design/form/design-form'
import { WEIGHTED_SUM } from '../design/form/goal-form'
import { withRuleApart } from '../design/form/rule-form'

const VERSION = 1

/** The design form exactly as typed, valid or not, and the ID of the session on show. */
export interface Draft {
  form: FormValues
  session?: string
}

/** Choices whose stored value may come from a version with more options. */
const IS_KNOWN: Record<string, (value: string) => boolean> = {
  'optimizer.name': (name) => findOptimizer(name) !== undefined,
  'objective.kind': (kind) => [WEIGHTED_SUM, ...OBJECTIVE_KEYS].includes(kind),
}

let defaults: FormValues | undefined

function defaultForm(): FormValues {
  return (defaults ??= writeDesign(parseDesign({ plant: 'maglev' })))
}

/** Every field of this version is written, even if empty: one that a draft lacks is then known to be newer than it. */
export function writeDraft({ form, session }: Draft): string {
  const fields = Object.keys({ ...defaultForm(), ...form }).map((field) => [field, form[field] ?? ''])
  return JSON.stringify({ version: VERSION, form: Object.fromEntries(fields) as FormValues, session })
}

/** Takes what it can from a draft of any version. Fields that it lacks get their defaults; unknown ones are kept. */
export function readDraft(content: string): Draft | undefined {
  const stored = orUndefined((): unknown => JSON.parse(content))
  if (!isRecord(stored) || !isRecord(stored.form)) return undefined
  const fields = Object.entries(stored.form).filter(
    (entry): entry is [string, string] =>
      typeof entry[1] === 'string' && (!Object.hasOwn(IS_KNOWN, entry[0]) || IS_KNOWN[entry[0]](entry[1])),
  )
  const isReadable = (form: FormValues): boolean => orUndefined(() => readDesign(form)) !== undefined
  let form: FormValues = { ...defaultForm(), ...Object.fromEntries(fields) }
  if (!isReadable(form)) {
    form = defaultForm()
    for (const [field, value] of fields) if (isReadable({ ...form, [field]: value })) form = { ...form, [field]: value }
  }
  return { form: withRuleApart(form), session: typeof stored.session === 'string' ? stored.session : undefined }
}

function orUndefined<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}
