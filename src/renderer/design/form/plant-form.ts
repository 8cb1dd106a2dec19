import { parseCoefficientList } from '../../../shared/plants/coefficient-list'
import {
  constantsOf,
  faultOfExpression,
  plantSpecSchema,
  presetNameOf,
  resolvePlant,
  type PlantSpec,
} from '../../../shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../../shared/plants/presets'
import { plantExpression } from '../../../shared/plants/typeset'
import { definedEntries, FormReader, numberText, type FormValues } from '../../controls/form-values'
import { LAGS, readLags, writeLags } from './lags-form'

/** The values of `plant.kind` besides the presets' names. */
export const EXPRESSION = 'expression'
export const COEFFICIENTS = 'coefficients'

/** Each preset has its own fields, so switching between them loses nothing typed. */
export function constantField(preset: string, key: string): string {
  return `plant.${preset}.${key}`
}

/** A fitted plant is shown as its gain, lags and dead time, if it has that shape. */
export function writePlant(spec: PlantSpec, isFitted = false): FormValues {
  const chosen = presetNameOf(spec)
  const constants = Object.keys(PLANT_PRESETS).flatMap((preset) =>
    Object.entries(constantsOf(preset === chosen ? spec : preset)).map(
      ([key, value]) => [constantField(preset, key), numberText(value)] as const,
    ),
  )
  const kind = chosen ?? (typeof spec !== 'string' ? COEFFICIENTS : isFitted && writeLags(spec) ? LAGS : EXPRESSION)
  return { 'plant.kind': kind, ...Object.fromEntries(constants), ...writeTypedPlant(kind, spec) }
}

/** The plant in the fields of `kind`; nothing if that is a preset. */
export function writeTypedPlant(kind: string, spec: PlantSpec): FormValues {
  if (kind === EXPRESSION) return { 'plant.expression': plantExpression(spec) }
  if (kind === LAGS) return writeLags(spec) ?? {}
  if (kind !== COEFFICIENTS) return {}
  const { num, den, delay } = resolvePlant(spec)
  return { 'plant.num': num.join(' '), 'plant.den': den.join(' '), 'plant.delay': delay > 0 ? numberText(delay) : '' }
}

export function readPlant(reader: FormReader): unknown {
  const kind = reader.text('plant.kind')
  if (kind === EXPRESSION) {
    const fault = faultOfExpression(reader.text('plant.expression'))
    return fault ? reader.refuse('plant.expression', fault.message) : reader.text('plant.expression')
  }
  if (kind === LAGS) return readLags(reader)
  if (kind === COEFFICIENTS)
    return {
      num: readCoefficients(reader, 'plant.num'),
      den: readCoefficients(reader, 'plant.den'),
      delay: reader.optionalQuantity('plant.delay', 's'),
    }
  if (!Object.hasOwn(PLANT_PRESETS, kind)) return reader.refuse('plant.kind', 'choose a model')
  const changed = definedEntries(
    Object.entries(PLANT_PRESETS[kind].constants).map(([key, { value, unit }]) => {
      const typed = reader.quantity(constantField(kind, key), unit, `plant.constants.${key}`)
      return [key, typed === value ? undefined : typed]
    }),
  )
  return Object.keys(changed).length === 0 ? kind : { preset: kind, constants: changed }
}

/** The plant alone, if it is valid, whatever the state of the other fields. */
export function plantOfForm(values: FormValues): PlantSpec | undefined {
  const reader = new FormReader(values)
  const input = readPlant(reader)
  return reader.issues.length === 0 ? plantSpecSchema.safeParse(input).data : undefined
}

function readCoefficients(reader: FormReader, field: string): number[] | undefined {
  const list = parseCoefficientList(reader.text(field))
  return Array.isArray(list) ? list : reader.refuse(field, list.error)
}
