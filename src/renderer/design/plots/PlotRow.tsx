import type { ReactElement } from 'react'
import { ChartCard, type ChartCardProps } from '../../charts/ChartCard'
import { useAnalysis } from '../analysis-store'

export type Plot = Pick<ChartCardProps, 'option' | 'note' | 'pens' | 'empty' | 'isLive'>

/** Charts of the loop on show, by title. One that is missing is still being computed. */
export function PlotRow({
  plots,
  className = '',
}: {
  plots: Record<string, Plot | undefined>
  className?: string
}): ReactElement {
  const outdated = useAnalysis((state) => state.outdated)
  const isLate = useAnalysis((state) => state.isLate)
  return (
    <div className={`plot-row ${className} ${outdated || isLate ? 'outdated' : ''}`}>
      {Object.entries(plots).map(([title, plot]) => (
        <ChartCard
          key={title}
          title={title}
          option={undefined}
          empty={outdated ? 'Correct the input first.' : 'Computing…'}
          {...plot}
        />
      ))}
    </div>
  )
}
