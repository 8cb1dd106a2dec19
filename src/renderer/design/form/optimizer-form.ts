import type { DesignOptimizer } from '../../../shared/design/design'
import { findOptimizer } from '../../../shared/optimizers/registry'
import { settingApplies, type SettingSpec, type SettingValue } from '../../../shared/optimizers/settings'
import { expandPreset, RUN_SETTINGS } from '../../../shared/optimizers/spec'
import { definedEntries, type FormReader, type FormValues } from '../../controls/form-values'
import { readSetting } from '../../controls/SettingField'

export interface OptimizerField {
  key: string
  spec: SettingSpec
  field: string
}

/** Stands for settings that match no preset. */
export const CUSTOM = 'custom'

/** Each optimizer keeps its own fields, so switching between them loses nothing typed. */
function ownFields(name: string): OptimizerField[] {
  return Object.entries(findOptimizer(name)?.settings ?? {}).map(([key, spec]) => ({
    key,
    spec,
    field: `optimizer.${name}.${key}`,
  }))
}

export function optimizerFields(name: string): OptimizerField[] {
  return [...ownFields(name), ...Object.entries(RUN_SETTINGS).map(([key, spec]) => ({ key, spec, field: `optimizer.${key}` }))]
}

/** Whether a setting has any effect, given the others as typed. */
export function fieldApplies(form: FormValues, key: string): boolean {
  const name = form['optimizer.name'] ?? ''
  if (key in RUN_SETTINGS) return settingApplies(RUN_SETTINGS, key, (other) => form[`optimizer.${other}`])
  const specs = findOptimizer(name)?.settings
  return specs?.[key] !== undefined && settingApplies(specs, key, (other) => form[`optimizer.${name}.${other}`])
}

/** An optimizer's own fields as a preset fills them; with no such preset, empty for the defaults. */
export function presetFields(name: string, preset: string): FormValues {
  const settings = findOptimizer(name)?.presets?.find((candidate) => candidate.name === preset)?.settings ?? {}
  return Object.fromEntries(ownFields(name).map(({ key, field }) => [field, String(settings[key] ?? '')]))
}

/** The preset that the form matches, '' for the defaults, or `CUSTOM`. */
export function presetInUse(name: string, form: FormValues): string {
  const presets = ['', ...(findOptimizer(name)?.presets ?? []).map((preset) => preset.name)]
  const matches = (preset: string): boolean =>
    Object.entries(presetFields(name, preset)).every(([field, text]) => (form[field] ?? '') === text)
  return presets.find(matches) ?? CUSTOM
}

export function writeOptimizer(given: DesignOptimizer): FormValues {
  const optimizer = expandPreset(given)
  const { name, preliminary } = optimizer
  const isList = Array.isArray(preliminary) && preliminary.length > 0
  return {
    'optimizer.name': name,
    'optimizer.preliminary': isList ? 'list' : preliminary === 'baseline' ? preliminary : '',
    'optimizer.preliminaryList': isList ? JSON.stringify(preliminary) : '',
    ...Object.fromEntries(optimizerFields(name).map(({ key, field }) => [field, String((optimizer[key] as SettingValue) ?? '')])),
  }
}

export function readOptimizer(reader: FormReader): unknown {
  const name = reader.text('optimizer.name')
  const source = reader.text('optimizer.preliminary')
  const preliminary: unknown = source === 'list' ? JSON.parse(reader.text('optimizer.preliminaryList')) : source || undefined
  return definedEntries([
    ['name', name],
    ['preliminary', preliminary],
    ...optimizerFields(name).map(({ key, spec, field }) => [key, readSetting(reader, spec, field, `optimizer.${key}`)] as const),
  ])
}
