import './design.css'
import { useEffect, type ReactElement } from 'react'
import { ChartSubject } from '../charts/SaveChartMenu'
import { useDesign } from './design-store'
import { PlotArea } from './plots/PlotArea'
import { ResultPanel } from './result/ResultPanel'
import { followDeletions } from './saved-session'
import { SetupPanel } from './setup/SetupPanel'

const designName = (): string => useDesign.getState().form.name ?? ''

export function DesignView(): ReactElement {
  useEffect(followDeletions, [])
  return (
    <div className="design">
      <SetupPanel />
      <ChartSubject value={designName}>
        <PlotArea />
      </ChartSubject>
      <ResultPanel />
    </div>
  )
}
