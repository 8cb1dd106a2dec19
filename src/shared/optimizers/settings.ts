import { z } from 'zod'

interface Condition {
  key: string
  is: readonly string[]
}

interface Described {
  label: string
  /** One line, shown under the field. */
  help: string
  /** The setting counts only while another one, `key`, has one of these values. */
  when?: Condition
  /** And not while this holds. */
  unless?: Condition
}

export interface NumberSetting extends Described {
  kind: 'number' | 'integer'
  min: number
  max: number
  /** Whether `min` itself is refused. */
  aboveMin?: boolean
  /** Without one the setting is optional. */
  default?: NumberDefault
  /** What leaving an optional setting out means, in a word or two; "none" unless said. */
  absent?: string
}

export type NumberDefault = number | ((dimension: number) => number)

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
  if (spec.kind === 'choice' || spec.kind === 'switch') return spec.default
  return typeof spec.default === 'function' ? Math.min(spec.max, spec.default(dimension)) : spec.default
}

/** The default as a form shows it. */
export function defaultText(spec: SettingSpec, dimension: number): string {
  const value = defaultOf(spec, dimension)
  if (value === undefined) return ('absent' in spec && spec.absent) || 'none'
  return String(typeof value === 'number' && spec.kind === 'number' ? Number(value.toPrecision(6)) : value)
}

/** Whether a setting has any effect. `valueOf` gives another setting's value, or nothing for its default. */
export function settingApplies(specs: SettingSpecs, key: string, valueOf: (key: string) => SettingValue): boolean {
  const { when, unless } = specs[key]
  const holds = ({ key: other, is }: Condition): boolean => is.includes(String(valueOf(other) || defaultOf(specs[other], 1)))
  return (!when || holds(when)) && !(unless && holds(unless))
}

/** The validated values in `given`, and defaults for the rest. */
export function resolveSettings<Specs extends SettingSpecs>(
  specs: Specs,
  given: Readonly<Record<string, unknown>>,
  dimension: number,
): SettingValues<Specs> {
  const values: Record<string, unknown> = {}
  for (const key in specs) {
    const value = given[key] ?? defaultOf(specs[key], dimension)
    if (value !== undefined) values[key] = value
  }
  return values as SettingValues<Specs>
}
