import { Checkbox } from '@mantine/core'
import type { ReactElement } from 'react'
import { FieldRow, type Binding } from '../../controls/fields'
import { ON } from '../../controls/form-values'

export function SwitchField({ label, help, value, error, onChange }: Binding & { label: string; help: string }): ReactElement {
  return (
    <FieldRow caption={label} help={help} error={error}>
      <Checkbox aria-label={label} checked={value === ON} onChange={(event) => onChange(event.currentTarget.checked ? ON : '')} />
    </FieldRow>
  )
}
