import './design.css'
import type { ReactElement } from 'react'
import { PlotArea } from './plots/PlotArea'
import { ResultPanel } from './result/ResultPanel'
import { SetupPanel } from './setup/SetupPanel'

export function DesignView(): ReactElement {
  return (
    <div className="design">
      <SetupPanel />
      <PlotArea />
      <ResultPanel />
    </div>
  )
}
