import { PERCENT_SPANS } from '../../shared/control/pid-forms'
import type { Method } from '../../shared/targets/laws/generic'
import type { ExportSettings } from '../../shared/export/export-input'
import { FORMATS, type FormatName } from '../../shared/export/registry'
import { checkSettings, DEFAULT_METHOD, DEFAULT_PREFIX } from '../../shared/export/settings'
import { parseTypedNumber } from '../../shared/format'
import { InputError, type Issue } from '../../shared/input-error'

/** The dialog's fields as typed, each under the path of its setting. */
export const EMPTY_FORM = {
  sampleTime: '',
  method: DEFAULT_METHOD as string,
  outputMin: '',
  outputMax: '',
  prefix: DEFAULT_PREFIX,
  'spans.measurement': String(PERCENT_SPANS.measurement),
  'spans.output': String(PERCENT_SPANS.output),
}
export type ExportForm = typeof EMPTY_FORM
export type FieldName = keyof ExportForm

export function fieldsOf(format: FormatName): FieldName[] {
  return [
    ...(FORMATS[format].sampleTime ? (['sampleTime', 'method'] as const) : []),
    ...(format === 'c' ? (['outputMin', 'outputMax', 'prefix'] as const) : []),
    ...(['forms', 'csv', 'html'].includes(format) ? (['spans.measurement', 'spans.output'] as const) : []),
  ]
}

/** Reads only the fields that the format shows, so that a hidden one never blocks it. */
export function readForm(typed: ExportForm, format: FormatName): { settings?: ExportSettings; issues: Issue[] } {
  const form = { ...EMPTY_FORM, ...Object.fromEntries(fieldsOf(format).map((name) => [name, typed[name]])) }
  const issues: Issue[] = []
  const number = (path: FieldName): number => {
    const value = parseTypedNumber(form[path])
    if (typeof value === 'number') return value
    issues.push({ path, message: value.error })
    return Number.NaN
  }
  const optional = (path: FieldName): number | undefined => (form[path].trim() === '' ? undefined : number(path))
  const settings = {
    sampleTime: optional('sampleTime'),
    method: form.method as Method,
    outputMin: optional('outputMin'),
    outputMax: optional('outputMax'),
    prefix: form.prefix.trim(),
    spans: { measurement: number('spans.measurement'), output: number('spans.output') },
  }
  try {
    return issues.length > 0 ? { issues } : { settings: checkSettings(settings), issues }
  } catch (error) {
    if (error instanceof InputError) return { issues: error.issues }
    throw error
  }
}
