import { Tabs } from '@mantine/core'
import { lazy, Suspense, type ReactElement } from 'react'
import { BlockDiagram } from './BlockDiagram'
import { LoopPlots } from './LoopPlots'
import { usePlotSettings, type PlotTab } from './plot-settings'
import { RunStatus } from './RunStatus'
import { SearchPlots } from './SearchPlots'

const RobustnessPlots = lazy(async () => ({ default: (await import('./RobustnessPlots')).RobustnessPlots }))
const TradeOffPanel = lazy(async () => ({ default: (await import('../trade-off/TradeOffPanel')).TradeOffPanel }))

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
  { value: 'robustness', title: 'Load and robustness', content: <RobustnessPlots /> },
  { value: 'trade-off', title: 'Trade-off', content: <TradeOffPanel /> },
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
          <Suspense>{content}</Suspense>
        </Tabs.Panel>
      ))}
      <RunStatus />
    </Tabs>
  )
}
