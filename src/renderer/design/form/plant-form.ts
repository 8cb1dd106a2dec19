import { parseTypedNumber } from '../../../shared/format'
import { presetOf, resolvePlant, type PlantSpec } from '../../../shared/plants/plant-spec'
import { PLANT_PRESETS } from '../../../shared/plants/presets'
import { definedEntries, numberText, type FormReader, type FormValues } from '../../controls/form-values'

export const COEFFICIENTS = 'coefficients'

export function writePlant(spec: PlantSpec): FormValues {
  const { num, den } = resolvePlant(spec)
  const given = typeof spec === 'object' && 'preset' in spec ? spec.constants : undefined
  const constants = Object.values(PLANT_PRESETS)
    .flatMap((preset) => Object.entries(preset.constants))
    .map(([key, { value }]) => [`plant.constants.${key}`, numberText(given?.[key] ?? value)] as const)
  return {
    'plant.kind': Object.keys(PLANT_PRESETS).find((name) => PLANT_PRESETS[name] === presetOf(spec)) ?? COEFFICIENTS,
    'plant.num': num.join(' '),
    'plant.den': den.join(' '),
    ...Object.fromEntries(constants),
  }
}

export function readPlant(reader: FormReader): unknown {
  const preset = reader.text('plant.kind')
  if (preset === COEFFICIENTS) return { num: readCoefficients(reader, 'plant.num'), den: readCoefficients(reader, 'plant.den') }
  const changed = definedEntries(
    Object.entries(PLANT_PRESETS[preset].constants).map(([key, { value }]) => {
      const typed = reader.number(`plant.constants.${key}`)
      return [key, typed === value ? undefined : typed]
    }),
  )
  return Object.keys(changed).length === 0 ? preset : { preset, constants: changed }
}

function readCoefficients(reader: FormReader, field: string): number[] | undefined {
  const items = reader
    .text(field)
    .replace(/[[\]]/g, ' ')
    .trim()
    .split(/\s*;\s*|,?\s+/)
  const parsed = items.map(parseTypedNumber)
  if (parsed.every((item) => typeof item === 'number')) return parsed
  return reader.refuse(field, 'must be numbers separated by spaces, such as 1 3 3 1')
}
