import { Anchor } from '@mantine/core'
import type { ReactElement } from 'react'

export function MoreButton({
  open,
  subject,
  onChange,
}: {
  open: boolean
  subject: string
  onChange: (open: boolean) => void
}): ReactElement {
  return (
    <Anchor component="button" fz={11} ta="left" aria-expanded={open} onClick={() => onChange(!open)}>
      {open ? 'Hide' : 'Show'} {subject}
    </Anchor>
  )
}
