import { Checkbox } from '@mantine/core'
import type { ReactElement } from 'react'
import { defaultText, type SettingSpec, type SettingValue } from '../../shared/optimizers/settings'
import { ChoiceField, FieldRow, TextField, type Binding } from './fields'
import type { FormReader } from './form-values'

interface SettingFieldProps extends Binding {
  spec: SettingSpec
  dimension: number
  /** Replaces the default that an empty field shows. */
  placeholder?: string
}

/** The field for one declared setting. An empty text stands for the default. */
export function SettingField({ spec, dimension, placeholder, ...binding }: SettingFieldProps): ReactElement {
  const { label, help } = spec
  const fallback = defaultText(spec, dimension)
  const value = binding.value || fallback
  if (spec.kind === 'choice') return <ChoiceField {...binding} label={label} help={help} choices={spec.choices} value={value} />
  if (spec.kind !== 'switch') return <TextField {...binding} label={label} help={help} placeholder={placeholder ?? fallback} />
  return (
    <FieldRow caption={label} help={help} error={binding.error}>
      <Checkbox
        aria-label={label}
        checked={value === 'true'}
        onChange={(event) => binding.onChange(String(event.currentTarget.checked))}
      />
    </FieldRow>
  )
}

export function readSetting(reader: FormReader, spec: SettingSpec, field: string, path: string): SettingValue {
  const text = reader.text(field)
  if (text === '') return undefined
  if (spec.kind === 'choice') return text
  return spec.kind === 'switch' ? text === 'true' : reader.optionalNumber(field, path)
}
