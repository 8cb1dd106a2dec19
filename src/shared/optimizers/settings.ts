import { z } from 'zod'

interface Described {
  label: string
  /** One line, shown under the field. */
  help: string
}

export interface NumberSetting extends Described {
  kind: 'number' | 'integer'
  min: number
  max: number
  /** Whether `min` itself is refused. */
  aboveMin?: boolean
  /** Without one the setting is optional. */
  default?: number | ((dimension: number) => number)
}

export interface ChoiceSetting extends Described {
  kind: 'choice'
  choices: readonly string[]
  default: string
}

export interface SwitchSetting extends Described {
  kind: 'switch'
  default: boolean
}

/** One declaration gives a setting its type, its validation and its form field. */
export type SettingSpec = NumberSetting | ChoiceSetting | SwitchSetting
export type SettingSpecs = Record<string, SettingSpec>
export type SettingValue = number | string | boolean | undefined

type ValueOf<Spec> = Spec extends ChoiceSetting
  ? Spec['choices'][number]
  : Spec extends SwitchSetting
    ? boolean
    : Spec extends { default: unknown }
      ? number
      : number | undefined
export type SettingValues<Specs extends SettingSpecs> = { [Key in keyof Specs]: ValueOf<Specs[Key]> }

export function settingsShape(specs: SettingSpecs): Record<string, z.ZodType<SettingValue>> {
  return Object.fromEntries(Object.entries(specs).map(([key, spec]) => [key, settingSchema(spec).optional()]))
}

function settingSchema(spec: SettingSpec): z.ZodType<SettingValue> {
  if (spec.kind === 'choice') return z.enum(spec.choices)
  if (spec.kind === 'switch') return z.boolean()
  const number = (spec.kind === 'integer' ? z.number().int() : z.number()).max(spec.max)
  return spec.aboveMin ? number.gt(spec.min) : number.min(spec.min)
}

export function defaultOf(spec: SettingSpec, dimension: number): SettingValue {
  return typeof spec.default === 'function' ? spec.default(dimension) : spec.default
}

/** The validated values in `given`, and defaults for the rest. */
export function resolveSettings<Specs extends SettingSpecs>(
  specs: Specs,
  given: Readonly<Record<string, unknown>>,
  dimension: number,
): SettingValues<Specs> {
  const entries = Object.entries(specs).map(([key, spec]) => [key, given[key] ?? defaultOf(spec, dimension)])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as SettingValues<Specs>
}
