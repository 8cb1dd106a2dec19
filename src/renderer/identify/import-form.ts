import {
  FREQUENCY_OPTION_LABELS,
  FREQUENCY_UNITS,
  RESPONSE_FORM_NAMES,
  type FrequencyOptions,
} from '../../shared/identification/frequency/options'
import {
  DECIMAL_MARKS,
  OPTION_LABELS,
  SECONDS_PER,
  withFieldLabels,
  type TimeUnitName,
} from '../../shared/identification/options'
import type { Issue } from '../../shared/input-error'
import { FormReader, type FormValues } from '../controls/form-values'

/** The choice of time column that stands for evenly spaced rows. */
export const NO_TIME_COLUMN = 'none'
export const TIME_UNITS = Object.keys(SECONDS_PER) as TimeUnitName[]
export const LABELS = { ...OPTION_LABELS, ...FREQUENCY_OPTION_LABELS }
export const DECIMAL_CHOICES = [
  { value: 'point', label: 'Point: 1,234.5' },
  { value: 'comma', label: 'Comma: 1.234,5' },
]

const KINDS = ['log', 'response'] as const

export interface ImportOptions extends FrequencyOptions {
  kind?: (typeof KINDS)[number]
}

export function takesSampleTime(form: FormValues): boolean {
  return !form.time || form.time === NO_TIME_COLUMN
}

/** An empty field leaves its option to be found from the log. */
export function readImportForm(form: FormValues): { options: ImportOptions; issues: Issue[] } {
  const reader = new FormReader(form)
  const sampleTime =
    form.time === NO_TIME_COLUMN
      ? reader.number('sampleTime')
      : takesSampleTime(form)
        ? reader.optionalNumber('sampleTime')
        : undefined
  if (sampleTime !== undefined && sampleTime <= 0) reader.refuse('sampleTime', 'must be above 0')
  const stepSize = reader.optionalNumber('stepSize')
  const options: ImportOptions = {
    kind: KINDS.find((kind) => kind === form.kind),
    sheet: form.sheet || undefined,
    time: takesSampleTime(form) ? undefined : reader.number('time'),
    input: reader.optionalNumber('input'),
    output: reader.optionalNumber('output'),
    setpoint: reader.optionalNumber('setpoint'),
    stepSize,
    stepTime: stepSize === undefined ? undefined : reader.optionalNumber('stepTime'),
    sampleTime,
    timeUnit: TIME_UNITS.find((unit) => unit === form.timeUnit),
    from: reader.optionalNumber('from'),
    to: reader.optionalNumber('to'),
    initialInput: reader.optionalNumber('initialInput'),
    decimal: DECIMAL_MARKS.find((mark) => mark === form.decimal),
    frequency: reader.optionalNumber('frequency'),
    frequencyUnit: FREQUENCY_UNITS.find((unit) => unit === form.frequencyUnit),
    responseForm: RESPONSE_FORM_NAMES.find((name) => name === form.responseForm),
    phaseLag: form.phaseLag ? form.phaseLag === 'positive' : undefined,
    order: reader.optionalNumber('order'),
    bandFrom: reader.optionalNumber('bandFrom'),
    bandTo: reader.optionalNumber('bandTo'),
  }
  return { options, issues: reader.issues }
}

/** Messages name a remedy by its flag; here it is named by its field, and each line starts with a capital. */
export function inDialogWords(message: string): string {
  return withFieldLabels(message, LABELS)
    .replace(/^[a-z]/gm, (letter) => letter.toUpperCase())
    .replace(/(?<![.?!])$/, '.')
}
