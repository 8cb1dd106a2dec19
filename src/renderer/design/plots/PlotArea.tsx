import type { ReactElement } from 'react'
import { BlockDiagram } from './BlockDiagram'
import { LoopPlots } from './LoopPlots'
import { SearchPlots } from './SearchPlots'

export function PlotArea(): ReactElement {
  return (
    <div className="plots">
      <BlockDiagram />
      <LoopPlots />
      <SearchPlots />
    </div>
  )
}
