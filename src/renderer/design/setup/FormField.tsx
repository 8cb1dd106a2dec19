import type { ComponentProps, ReactElement } from 'react'
import { TextField, type Binding } from '../../controls/fields'
import { useField } from '../design-store'

/** A text field bound to the design form. `path` is the key whose faults it shows, if that is not the field's name. */
export function FormField({
  field,
  path,
  ...props
}: { field: string; path?: string } & Omit<ComponentProps<typeof TextField>, keyof Binding>): ReactElement {
  return <TextField {...props} {...useField(field, path)} />
}
