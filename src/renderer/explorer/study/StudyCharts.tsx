import { Checkbox, Group } from '@mantine/core'
import type { ECElementEvent } from 'echarts/core'
import { useMemo, useState, type ReactElement } from 'react'
import { boxChart, clickedRun, DRAWN_RUNS, ecdfChart, medianChart } from '../../../shared/charts/explorer/study-charts'
import { formatShort } from '../../../shared/format'
import type { FunctionResult } from '../../../shared/study/results'
import type { StudySpec } from '../../../shared/study/spec'
import { ChartCard } from '../../charts/ChartCard'
import { usePalette } from '../../charts/use-palette'

interface StudyChartsProps {
  result: FunctionResult
  spec: StudySpec
  onOpenRun: (index: number) => void
}

export function StudyCharts({ result, spec: { tolerance, successRate }, onOpenRun }: StudyChartsProps): ReactElement {
  const palette = usePalette()
  const [showsRuns, setShowsRuns] = useState(false)
  const [logEvaluations, setLogEvaluations] = useState(false)
  const scene = useMemo(() => ({ palette, result, tolerance, logEvaluations }), [palette, result, tolerance, logEvaluations])
  const medians = useMemo(() => medianChart(scene, showsRuns), [scene, showsRuns])
  const boxes = useMemo(() => boxChart(scene), [scene])
  const ecdf = useMemo(
    () => (scene.result.pairs.some(({ successes }) => successes > 0) ? ecdfChart(scene, successRate) : undefined),
    [scene, successRate],
  )

  const openClickedRun = (event: ECElementEvent): void => {
    const index = clickedRun(event)
    if (index !== undefined) onOpenRun(index)
  }
  const { pairs } = result
  const drawn = (most: number): string => {
    const each = Math.ceil(most / pairs.length)
    return pairs.some(({ runs }) => runs.length > each) ? `the first ${each} runs of each; click one` : 'click a run to open it'
  }
  return (
    <>
      <div className="study-charts" style={{ minHeight: Math.min(420, 250 + 10 * pairs.length) }}>
        <ChartCard
          title="Median convergence"
          note={showsRuns ? drawn(DRAWN_RUNS.lines) : 'band: quartiles'}
          option={medians}
          onPick={openClickedRun}
        />
        <ChartCard title="Final errors" note={drawn(DRAWN_RUNS.dots)} option={boxes} onPick={openClickedRun} />
        <ChartCard
          title="Evaluations to target"
          note={`ECDF, error ≤ ${formatShort(tolerance)}`}
          option={ecdf}
          empty="No run has come within the tolerance."
        />
      </div>
      <Group className="card study-switches" gap={20}>
        <Checkbox label="Show every run" checked={showsRuns} onChange={(event) => setShowsRuns(event.currentTarget.checked)} />
        <Checkbox
          label="Evaluations on a log axis"
          checked={logEvaluations}
          onChange={(event) => setLogEvaluations(event.currentTarget.checked)}
        />
      </Group>
    </>
  )
}
