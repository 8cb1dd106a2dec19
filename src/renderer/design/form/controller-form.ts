import { PARAMETER_KEYS, type Controller, type ParameterKey } from '../../../shared/control/pid'
import type { Design } from '../../../shared/design/design'
import { rangesOf } from '../../../shared/design/ranges'
import { roundToDigits } from '../../../shared/numeric/rounding'
import { adviceFor } from '../../../shared/plants/advice/advice'
import { traitsOf } from '../../../shared/plants/advice/plant-traits'
import { resolvePlant } from '../../../shared/plants/plant-spec'
import type { Range, Ranges } from '../../../shared/plants/presets'
import { definedEntries, numberText, ON, type FormReader, type FormValues } from '../../controls/form-values'

/** The baseline is the design's own; the adjusted controller is the one on show. */
export type ControllerFields = 'controller' | 'adjusted'

/** What a range starts as when its parameter is first switched on. */
function firstRange(design: Design, key: ParameterKey, ranges: Ranges): Range {
  if (key === 'N') return [2, 30]
  if (key === 'b' || key === 'c') return [0, 1]
  if (key === 'notchWidth') return [0.1, 2]
  if (key === 'notchDepth') return [0.01, 1]
  if (key === 'notchFrequency') {
    const { slowest, fastest } = traitsOf(resolvePlant(design.plant))
    return [roundToDigits(slowest / 2, 2), roundToDigits(2 * fastest, 2)]
  }
  const derived = (name: 'K' | 'Ti' | 'Td'): Range =>
    ranges[name] ?? adviceFor(resolvePlant(design.plant), 'PID').ranges[name] ?? [1, 1]
  if (key !== 'Tf') return derived(key)
  const [low, high] = derived('Td')
  return [roundToDigits(low / 10, 3), roundToDigits(high / 2, 3)]
}

export function writeController(prefix: ControllerFields, controller: Partial<Controller> = {}): FormValues {
  return Object.fromEntries(PARAMETER_KEYS.map((key) => [`${prefix}.${key}`, numberText(controller[key])]))
}

export function readController(reader: FormReader, prefix: ControllerFields): Partial<Controller> {
  return definedEntries(PARAMETER_KEYS.map((key) => [key, reader.optionalNumber(`${prefix}.${key}`)]))
}

/** Exact, and with an exponent where that is shorter, since a range's fields are narrow. */
function shortText(value: number): string {
  const [plain, exponential] = [numberText(value), value.toExponential().replace('e+', 'e')]
  return plain.length > 7 && exponential.length < plain.length ? exponential : plain
}

export function writeRanges(design: Design): FormValues {
  const ranges = rangesOf(design)
  const fields = PARAMETER_KEYS.flatMap((key): [string, string][] => [
    [`tuned.${key}`, ranges[key] ? ON : ''],
    [`omitted.${key}`, ranges[key] === null ? ON : ''],
    ...(ranges[key] ?? firstRange(design, key, ranges)).map((end, i): [string, string] => [`ranges.${key}.${i}`, shortText(end)]),
  ])
  return Object.fromEntries(fields)
}

export function readRanges(reader: FormReader): unknown {
  const tuned = PARAMETER_KEYS.filter((key) => reader.isOn(`tuned.${key}`))
  const omitted = PARAMETER_KEYS.filter((key) => reader.isOn(`omitted.${key}`) && reader.text(`controller.${key}`).trim() !== '')
  return {
    ...Object.fromEntries(omitted.map((key) => [key, null])),
    ...Object.fromEntries(tuned.map((key) => [key, [reader.number(`ranges.${key}.0`), reader.number(`ranges.${key}.1`)]])),
  }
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
  notchFrequency: 'none',
  notchWidth: '0.5',
  notchDepth: '0.1',
}
