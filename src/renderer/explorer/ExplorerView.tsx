import type { ReactNode } from 'react'

export function ExplorerView(): ReactNode {
  return null
}
