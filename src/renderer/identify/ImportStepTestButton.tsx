import type { ReactNode } from 'react'
import type { Plant } from '../../shared/control/plant'

export function ImportStepTestButton(_props: { onUse: (plant: Plant) => void }): ReactNode {
  return null
}
