import type { DesignOptimizer } from '../../../shared/design/design'
import { findOptimizer } from '../../../shared/optimizers/registry'
import type { SettingSpec, SettingValue } from '../../../shared/optimizers/settings'
import { RUN_SETTINGS } from '../../../shared/optimizers/spec'
import { definedEntries, type FormReader, type FormValues } from '../../controls/form-values'
import { readSetting } from '../../controls/SettingField'

export interface OptimizerField {
  key: string
  spec: SettingSpec
  field: string
}

/** Each optimizer keeps its own fields, so switching between them loses nothing typed. */
export function optimizerFields(name: string): OptimizerField[] {
  return [
    ...Object.entries(findOptimizer(name)?.settings ?? {}).map(([key, spec]) => ({
      key,
      spec,
      field: `optimizer.${name}.${key}`,
    })),
    ...Object.entries(RUN_SETTINGS).map(([key, spec]) => ({ key, spec, field: `optimizer.${key}` })),
  ]
}

export function writeOptimizer(optimizer: DesignOptimizer): FormValues {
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
