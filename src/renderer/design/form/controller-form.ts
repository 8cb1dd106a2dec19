import { PARAMETER_KEYS, type Controller, type ParameterKey } from '../../../shared/control/pid'
import type { Design } from '../../../shared/design/design'
import { presetOf } from '../../../shared/plants/plant-spec'
import type { Range } from '../../../shared/plants/presets'
import { definedEntries, numberText, ON, type FormReader, type FormValues } from '../../controls/form-values'

/** The baseline is the design's own; the adjusted controller is the one on show. */
export type ControllerFields = 'controller' | 'adjusted'

/** What a range starts as when its parameter is first switched on. */
const FIRST_RANGES: Record<ParameterKey, Range> = {
  K: [0.1, 100],
  Ti: [0.01, 100],
  Td: [0.001, 10],
  Tf: [0.0001, 1],
  N: [2, 30],
  b: [0, 1],
  c: [0, 1],
}

export function writeController(prefix: ControllerFields, controller: Partial<Controller> = {}): FormValues {
  return Object.fromEntries(PARAMETER_KEYS.map((key) => [`${prefix}.${key}`, numberText(controller[key])]))
}

export function readController(reader: FormReader, prefix: ControllerFields): Partial<Controller> {
  return definedEntries(PARAMETER_KEYS.map((key) => [key, reader.optionalNumber(`${prefix}.${key}`)]))
}

export function writeRanges(design: Design): FormValues {
  const ranges = design.ranges ?? presetOf(design.plant)?.ranges ?? {}
  const fields = PARAMETER_KEYS.flatMap((key): [string, string][] => [
    [`tuned.${key}`, ranges[key] ? ON : ''],
    ...(ranges[key] ?? FIRST_RANGES[key]).map((end, i): [string, string] => [`ranges.${key}.${i}`, numberText(end)]),
  ])
  return Object.fromEntries(fields)
}

export function readRanges(reader: FormReader): unknown {
  const tuned = PARAMETER_KEYS.filter((key) => reader.isOn(`tuned.${key}`))
  return Object.fromEntries(tuned.map((key) => [key, [reader.number(`ranges.${key}.0`), reader.number(`ranges.${key}.1`)]]))
}

/** What an empty field stands for. */
export const PARAMETER_PLACEHOLDERS: Record<ParameterKey, string> = {
  K: '',
  Ti: 'none',
  Td: 'none',
  Tf: 'none',
  N: '10',
  b: '1',
  c: '1',
}
