import { useMemo, type ReactElement } from 'react'
import { objectiveOfCost } from '../../../shared/design/cost-objective'
import { formatNumber } from '../../../shared/format'
import { ChartCard } from '../../charts/ChartCard'
import { convergenceChart, diversityChart, objectiveAxis } from '../../../shared/charts/history-charts'
import { usePalette } from '../../charts/use-palette'
import { useDesign } from '../design-store'
import { useRun } from '../tuning-run'
import { Facts } from './RunStatus'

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

  if (!design || !last) return <p className="card hint plot-message">Press Tune to watch the search.</p>
  const penalised = design.handling === 'penalty' && Object.keys(design.constraints).length > 0
  return (
    <>
      <div className="plot-row">
        <ChartCard
          title="Convergence"
          note={penalised ? 'objective plus penalty' : 'objective at its worst case'}
          option={charts.convergence}
          empty="No candidate is stable and within the limits."
        />
      </div>
      <div className="plot-row">
        <ChartCard title="Diversity" note="distance to the population's mean" option={charts.diversity} />
      </div>
      <section className="card run-status" aria-label="Last generation">
        <Facts
          facts={[
            ['Best cost', formatNumber(last.bestSoFar, 6)],
            ['Best member of the population', `no. ${last.bestIndex}`],
          ]}
        />
      </section>
    </>
  )
}
