import { useMemo, type ReactElement } from 'react'
import { objectiveOfCost } from '../../../shared/design/cost'
import { ChartCard } from '../../charts/ChartCard'
import { convergenceChart, diversityChart, objectiveAxis } from '../../../shared/charts/history-charts'
import { usePalette } from '../../charts/use-palette'
import { useDesign } from '../design-store'
import { useRun } from '../tuning-run'

/** The run under way, or else that of the session on show. */
export function SearchPlots(): ReactElement {
  const palette = usePalette()
  const run = useRun((state) => state.run)
  const session = useDesign((state) => state.session)
  const { design, history } = run ?? session ?? {}
  const last = history?.at(-1)

  const charts = useMemo(() => {
    if (!design || !history || !last) return {}
    const best = objectiveOfCost(last.bestSoFar)
    return {
      convergence: Number.isNaN(best) ? undefined : convergenceChart(palette, history, objectiveAxis(design, best)),
      diversity: diversityChart(palette, history, 'Decades'),
    }
  }, [palette, design, history, last])

  const waiting = 'Press Tune to watch the search.'
  const penalised = design?.handling === 'penalty' && Object.keys(design.constraints).length > 0
  return (
    <div className="plot-row search">
      <ChartCard
        title="Convergence"
        note={penalised ? 'objective plus penalty' : 'objective at its worst case'}
        option={charts.convergence}
        empty={last ? 'No candidate is stable and within the limits.' : waiting}
      />
      <ChartCard title="Diversity" note="distance to the population's mean" option={charts.diversity} empty={waiting} />
    </div>
  )
}
