import type { ReactElement } from 'react'
import type { ChartOption } from '../../../shared/charts/chart-option'
import { ChartCard } from '../../charts/ChartCard'
import { useAnalysis } from '../analysis-store'

export interface Plot {
  option?: ChartOption
  note?: string
}

/** Charts of the loop on show, by title. A missing one says why. */
export function PlotRow({
  plots,
  className = '',
}: {
  plots: Record<string, Plot | undefined>
  className?: string
}): ReactElement {
  const outdated = useAnalysis((state) => state.outdated)
  const stable = useAnalysis(({ analysis }) => analysis?.shown.assessment.figures.stable)
  const empty = stable === undefined ? 'No controller yet.' : stable ? 'Computing…' : 'The loop is unstable, so it never settles.'
  return (
    <div className={`plot-row ${className} ${outdated ? 'outdated' : ''}`}>
      {Object.entries(plots).map(([title, plot]) => (
        <ChartCard key={title} title={title} option={plot?.option} note={plot?.note} empty={empty} />
      ))}
    </div>
  )
}
