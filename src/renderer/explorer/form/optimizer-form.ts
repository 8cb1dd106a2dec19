import type { SettingValue } from '../../../shared/optimizers/settings'
import { type ContenderSpec, contenderSettings } from '../../../shared/study/contenders'
import { definedEntries, type FormReader, type FormValues } from '../../controls/form-values'
import { readSetting } from '../../controls/SettingField'

/** Each optimizer keeps its own fields, so switching between them loses nothing typed. */
export const settingField = (name: string, key: string): string => `${name}:${key}`

export function writeOptimizer(spec: ContenderSpec): FormValues {
  const { name, label } = spec
  const keys = ['preset', ...Object.keys(contenderSettings(name))]
  return {
    name,
    label,
    ...Object.fromEntries(keys.map((key) => [settingField(name, key), String((spec[key] as SettingValue) ?? '')])),
  }
}

/** `at` is the prefix of this optimizer's fields, and of its paths in the spec. */
export function readOptimizer(reader: FormReader, at: string): ContenderSpec {
  const name = reader.text(`${at}.name`)
  const field = (key: string): string => `${at}.${settingField(name, key)}`
  const settings = Object.entries(contenderSettings(name)).map(
    ([key, spec]) => [key, readSetting(reader, spec, field(key), `${at}.${key}`)] as const,
  )
  return { name, ...definedEntries([['preset', reader.text(field('preset')) || undefined], ...settings]) }
}
