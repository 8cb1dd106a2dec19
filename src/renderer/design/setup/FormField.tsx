import type { ComponentProps, ReactElement } from 'react'
import { TextField, type Binding } from '../../controls/fields'
import { useField } from '../design-store'

/** A text field bound to the design form. */
export function FormField({
  field,
  ...props
}: { field: string } & Omit<ComponentProps<typeof TextField>, keyof Binding>): ReactElement {
  return <TextField {...props} {...useField(field)} />
}
