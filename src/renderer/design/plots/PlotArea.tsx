import './plots.css'
import { Tabs } from '@mantine/core'
import type { ComponentType, ReactElement } from 'react'
import { LoadedView } from '../../controls/LoadedView'
import { useAnalysis } from '../analysis-store'
import { SpeedSlider } from '../trade-off/SpeedSlider'
import { BlockDiagram } from './BlockDiagram'
import { NoiseSwitch } from './NoiseSwitch'
import { OpenLoopPlot } from './OpenLoopPlot'
import { usePlotSettings, type PlotTab } from './plot-settings'
import { ResponsePlots } from './ResponsePlots'
import { RunStatus } from './RunStatus'

const loadFrequency = async (): Promise<ComponentType> => (await import('./FrequencyPlots')).FrequencyPlots
const loadRobustness = async (): Promise<ComponentType> => (await import('./RobustnessPlots')).RobustnessPlots
const loadTradeOff = async (): Promise<ComponentType> => (await import('../trade-off/TradeOffPanel')).TradeOffPanel
const loadSearch = async (): Promise<ComponentType> => (await import('./SearchPlots')).SearchPlots

/** `ofLoop` marks those that need a controller. */
const TABS: { value: PlotTab; title: string; content: ReactElement; ofLoop?: true }[] = [
  { value: 'responses', title: 'Responses', content: <ResponsePlots />, ofLoop: true },
  {
    value: 'frequency',
    title: 'Frequency',
    content: (
      <>
        <LoadedView load={loadFrequency} />
        <BlockDiagram />
      </>
    ),
    ofLoop: true,
  },
  { value: 'robustness', title: 'Robustness', content: <LoadedView load={loadRobustness} />, ofLoop: true },
  { value: 'trade-off', title: 'Trade-off', content: <LoadedView load={loadTradeOff} /> },
  { value: 'search', title: 'Search', content: <LoadedView load={loadSearch} /> },
]

export function PlotArea(): ReactElement {
  const tab = usePlotSettings((state) => state.tab)
  const openLoop = useAnalysis((state) => state.openLoop)
  const showsLoop = !openLoop && TABS.some(({ value, ofLoop }) => value === tab && ofLoop)
  return (
    <Tabs
      className="plots"
      value={tab}
      keepMounted={false}
      onChange={(value) => usePlotSettings.setState({ tab: value as PlotTab })}
    >
      <Tabs.List aria-label="Charts">
        {TABS.map(({ value, title }) => (
          <Tabs.Tab key={value} value={value} fz="xs">
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {showsLoop && (
        <div className="card plot-bar">
          <SpeedSlider />
          {tab === 'responses' && <NoiseSwitch />}
        </div>
      )}
      {TABS.map(({ value, content, ofLoop }) => (
        <Tabs.Panel key={value} value={value} className="plot-page">
          {ofLoop && openLoop ? <OpenLoopPlot openLoop={openLoop} /> : content}
        </Tabs.Panel>
      ))}
      <RunStatus />
    </Tabs>
  )
}
