import { Progress } from '@mantine/core'
import { useMemo, type ReactElement } from 'react'
import { FIGURES } from '../../../shared/control/figures'
import { objectiveOfCost } from '../../../shared/design/cost'
import type { Design } from '../../../shared/design/design'
import { formatCount, formatNumber, timeUnitFor } from '../../../shared/format'
import type { HistoryRow } from '../../../shared/optimizers/history'
import { ChartCard } from '../../charts/ChartCard'
import { convergenceChart, diversityChart, type ObjectiveAxis } from '../../../shared/charts/history-charts'
import { usePalette } from '../../charts/use-palette'
import { useDesign } from '../design-store'
import { useRun } from '../tuning-run'

function objectiveAxis({ objective }: Design, best: number): ObjectiveAxis {
  if (typeof objective !== 'string') return { name: 'Weighted sum', unit: 1 }
  const { label, unit } = FIGURES[objective]
  if (unit !== 's') return { name: label, unit: 1 }
  const time = timeUnitFor(best)
  return { name: `${label} (${time.name})`, unit: time.seconds }
}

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
    <>
      <div className="plot-row search">
        <ChartCard
          title="Convergence"
          note={penalised ? 'objective plus penalty' : 'objective at its worst case'}
          option={charts.convergence}
          empty={last ? 'No candidate is stable and within the limits.' : waiting}
        />
        <ChartCard title="Diversity" note="distance to the population's mean" option={charts.diversity} empty={waiting} />
      </div>
      <RunStatus last={last} />
    </>
  )
}

function RunStatus({ last }: { last?: HistoryRow }): ReactElement {
  const budget = useRun(({ run }) => run?.design.optimizer.budget)
  const session = useDesign((state) => state.session)
  const saved = useDesign(({ saveError }) => saveError === undefined)
  const facts = last && {
    Generation: formatCount(last.generation),
    Evaluations: formatCount(last.evaluations),
    'Best cost': formatNumber(last.bestSoFar, 6),
    Index: String(last.bestIndex),
  }
  const ended =
    session?.result &&
    `${session.status === 'stopped' ? 'Stopped after' : 'Done in'} ${formatNumber(session.result.seconds, 2)} s`
  return (
    <section className="card run-status" aria-label="Run">
      {budget === undefined ? (
        <strong style={{ flex: 1 }}>{ended ? `${ended}${saved ? ', saved' : ''}` : 'Ready'}</strong>
      ) : (
        <Progress
          flex={1}
          aria-label="Progress"
          transitionDuration={0}
          value={Math.round((100 * (last?.evaluations ?? 0)) / budget)}
        />
      )}
      <dl>
        {Object.entries(facts ?? {}).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  )
}
