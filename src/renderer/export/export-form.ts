import type { Design } from '../../shared/design/design'
import type { Method } from '../../shared/targets/laws/generic'
import type { ExportSettings } from '../../shared/export/export-input'
import { FORMATS, type FormatName } from '../../shared/export/registry'
import { checkSettings, DEFAULT_METHOD, DEFAULT_PREFIX } from '../../shared/export/settings'
import type { Issue } from '../../shared/input-error'
import { FormReader } from '../controls/form-values'

/** The dialog's fields as typed, each under the path of its setting. */
export const EMPTY_FORM = {
  sampleTime: '',
  method: DEFAULT_METHOD as string,
  outputMin: '',
  outputMax: '',
  prefix: DEFAULT_PREFIX,
  'spans.measurement': '',
  'spans.output': '',
}
export type ExportForm = typeof EMPTY_FORM
export type FieldName = keyof ExportForm

/** A target brings its own sample time, method and limits; only another sample time can be tried. */
export function fieldsOf(format: FormatName, { target }: Design): FieldName[] {
  return [
    ...(FORMATS[format].sampleTime && !target ? (['sampleTime', 'method'] as const) : []),
    ...(format === 'sampled' && target ? (['sampleTime'] as const) : []),
    ...(format === 'c' && !target ? (['outputMin', 'outputMax'] as const) : []),
    ...(format === 'c' ? (['prefix'] as const) : []),
    ...(['forms', 'csv', 'html'].includes(format) ? (['spans.measurement', 'spans.output'] as const) : []),
  ]
}

/** Reads only the fields that the format shows, so that a hidden one never blocks it. */
export function readForm(typed: ExportForm, format: FormatName, design: Design): { settings?: ExportSettings; issues: Issue[] } {
  const form = { ...EMPTY_FORM, ...Object.fromEntries(fieldsOf(format, design).map((name) => [name, typed[name]])) }
  const reader = new FormReader(form)
  const optional = (path: FieldName): number | undefined => reader.optionalQuantity(path, path === 'sampleTime' ? 's' : '')
  const settings = {
    sampleTime: optional('sampleTime'),
    method: design.target ? undefined : (form.method as Method),
    outputMin: optional('outputMin'),
    outputMax: optional('outputMax'),
    prefix: form.prefix.trim(),
    spans: { measurement: optional('spans.measurement'), output: optional('spans.output') },
  }
  const { issues } = reader
  return issues.length > 0 ? { issues } : { settings: reader.validated(() => checkSettings(settings)), issues }
}
