import type { ReactNode } from 'react'
import type { Controller } from '../../shared/control/pid'
import type { Design } from '../../shared/design/design'

export function ExportButton(_props: {
  design: Design
  controller: Controller
  name: string
  notes?: string
  disabled?: boolean
}): ReactNode {
  return null
}
