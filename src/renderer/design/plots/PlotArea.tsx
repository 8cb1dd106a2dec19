import { Tabs } from '@mantine/core'
import type { ComponentType, ReactElement } from 'react'
import { LoadedView } from '../../controls/LoadedView'
import { BlockDiagram } from './BlockDiagram'
import { LoopPlots } from './LoopPlots'
import { usePlotSettings, type PlotTab } from './plot-settings'
import { RunStatus } from './RunStatus'
import { SearchPlots } from './SearchPlots'

const loadRobustness = async (): Promise<ComponentType> => (await import('./RobustnessPlots')).RobustnessPlots
const loadTradeOff = async (): Promise<ComponentType> => (await import('../trade-off/TradeOffPanel')).TradeOffPanel

const TABS: { value: PlotTab; title: string; content: ReactElement }[] = [
  {
    value: 'overview',
    title: 'Overview',
    content: (
      <>
        <BlockDiagram />
        <LoopPlots />
        <SearchPlots />
      </>
    ),
  },
  { value: 'robustness', title: 'Load and robustness', content: <LoadedView load={loadRobustness} /> },
  { value: 'trade-off', title: 'Trade-off', content: <LoadedView load={loadTradeOff} /> },
]

export function PlotArea(): ReactElement {
  const tab = usePlotSettings((state) => state.tab)
  return (
    <Tabs
      className="plots"
      value={tab}
      keepMounted={false}
      onChange={(value) => usePlotSettings.setState({ tab: value as PlotTab })}
    >
      <Tabs.List aria-label="Charts">
        {TABS.map(({ value, title }) => (
          <Tabs.Tab key={value} value={value} fz="xs" py={6}>
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {TABS.map(({ value, content }) => (
        <Tabs.Panel key={value} value={value} className="plot-page">
          {content}
        </Tabs.Panel>
      ))}
      <RunStatus />
    </Tabs>
  )
}
