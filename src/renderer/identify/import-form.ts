import type { Issue } from '../../shared/input-error'
import { DECIMAL_MARKS, SECONDS_PER, type IdentifyOptions, type TimeUnitName } from '../../shared/identification/options'
import { FormReader, type FormValues } from '../controls/form-values'

/** The choice of time column that stands for evenly spaced rows. */
export const NO_TIME_COLUMN = 'none'
export const TIME_UNITS = Object.keys(SECONDS_PER) as TimeUnitName[]

export function takesSampleTime(form: FormValues): boolean {
  return !form.time || form.time === NO_TIME_COLUMN
}

/** An empty field leaves its option to be found from the log. */
export function readImportForm(form: FormValues): { options: IdentifyOptions; issues: Issue[] } {
  const reader = new FormReader(form)
  const sampleTime =
    form.time === NO_TIME_COLUMN
      ? reader.number('sampleTime')
      : takesSampleTime(form)
        ? reader.optionalNumber('sampleTime')
        : undefined
  if (sampleTime !== undefined && sampleTime <= 0) reader.refuse('sampleTime', 'must be above 0')
  const options = {
    sheet: form.sheet || undefined,
    time: takesSampleTime(form) ? undefined : reader.number('time'),
    input: reader.optionalNumber('input'),
    output: reader.optionalNumber('output'),
    sampleTime,
    timeUnit: TIME_UNITS.find((unit) => unit === form.timeUnit),
    from: reader.optionalNumber('from'),
    to: reader.optionalNumber('to'),
    initialInput: reader.optionalNumber('initialInput'),
    decimal: DECIMAL_MARKS.find((mark) => mark === form.decimal),
  }
  return { options, issues: reader.issues }
}
