import { isNotchKey, PARAMETER_KEYS, PARAMETERS, type Controller, type ParameterKey } from '../../../shared/control/pid'
import type { Design } from '../../../shared/design/design'
import { rangesOf } from '../../../shared/design/ranges'
import { roundToDigits } from '../../../shared/numeric/rounding'
import { adviceFor } from '../../../shared/plants/advice/advice'
import { traitsOf } from '../../../shared/plants/advice/plant-traits'
import { resolvePlant } from '../../../shared/plants/plant-spec'
import type { Range, Ranges } from '../../../shared/plants/presets'
import { definedEntries, numberText, ON, type FormReader, type FormValues } from '../../controls/form-values'
import { parametersOf } from './target-form'

/** The design's own, a tuning rule's to compare with, and the one on show. */
export type ControllerFields = 'controller' | 'rule' | 'adjusted'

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
  // What a target lacks waits in its fields for one that has it. The controller on show is the target's own already.
  const keys = prefix === 'controller' ? parametersOf(reader.values) : PARAMETER_KEYS
  return definedEntries(keys.map((key) => [key, reader.optionalQuantity(`${prefix}.${key}`, PARAMETERS[key].unit)]))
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

/** Whether the tuned controller has a notch. Without one, the ranges of its width and depth do not count. */
export function usesNotch(form: FormValues, given: Partial<Controller>): boolean {
  return form['tuned.notchFrequency'] === ON || (given.notchFrequency !== undefined && form['omitted.notchFrequency'] !== ON)
}

/** `given` has the parameters that keep a value unless they are tuned or left out. */
export function readRanges(reader: FormReader, given: Partial<Controller>): unknown {
  const hasNotch = usesNotch(reader.values, given)
  const keys = parametersOf(reader.values)
  const tuned = keys.filter((key) => reader.isOn(`tuned.${key}`) && (hasNotch || !isNotchKey(key)))
  const omitted = keys.filter((key) => reader.isOn(`omitted.${key}`) && given[key] !== undefined)
  const rangeOf = (key: ParameterKey): unknown =>
    [0, 1].map((end) => reader.quantity(`ranges.${key}.${end}`, PARAMETERS[key].unit))
  return {
    ...Object.fromEntries(omitted.map((key) => [key, null])),
    ...Object.fromEntries(tuned.map((key) => [key, rangeOf(key)])),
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
