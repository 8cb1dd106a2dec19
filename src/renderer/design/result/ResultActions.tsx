import type { ReactNode } from 'react'

export function ResultActions(): ReactNode {
  return null
}
