import { Slider } from '@mantine/core'
import type { ReactElement } from 'react'
import { FIGURES } from '../../../shared/control/figures'
import { formatLimit } from '../../../shared/design/limits'
import { bestKnown, robustnessSweep } from '../../../shared/design/trade-off'
import { useAnalysis } from '../analysis-store'
import { useDesign } from '../design-store'
import { useRun } from '../tuning-run'
import { limitsInOrder, moveSlider, preparePositions, useWantedLimit } from './slider-store'
import { isCurrent, useSweep } from './sweep-store'

function nearestIndex(limits: number[], value: number): number {
  const distances = limits.map((limit) => Math.abs(limit - value))
  return Math.max(0, distances.indexOf(Math.min(...distances)))
}

/** From safer to faster: each position is the best design for one value of the limit on robustness. */
export function SpeedSlider(): ReactElement {
  const design = useDesign((state) => (state.issues.length === 0 ? state.design : undefined))
  const run = useSweep(({ runs: { slider } }) => (slider && isCurrent(slider, design) ? slider : undefined))
  const tuning = useRun((state) => state.run !== undefined)
  const wanted = useWantedLimit((state) => state.wanted)
  const sweep = run?.sweep ?? (design && robustnessSweep(design))
  const figure = sweep?.figure ?? 'ms'
  const limits = sweep ? limitsInOrder(sweep) : [0, 1]
  const limit = wanted ?? design?.constraints[figure]
  // Without a limit, the thumb is where the design on show happens to be.
  const position = useAnalysis(({ analysis }) => nearestIndex(limits, limit ?? analysis?.shown.assessment.worstCase[figure] ?? 0))
  const points = run ? bestKnown(run.points, figure) : []
  const marks = points.filter(({ feasible }) => feasible).map((point) => ({ value: limits.indexOf(point.limit) }))
  const text =
    limit === undefined ? `no limit on ${FIGURES[figure].label}` : `${FIGURES[figure].label} ${formatLimit(figure, limit, '')}`
  return (
    <div
      className="speed-slider"
      role="group"
      aria-label="Robustness against speed"
      aria-busy={run?.running ?? false}
      title="Each position is the best design for its limit. A dot marks one that is ready."
      onPointerDown={preparePositions}
      onFocus={preparePositions}
    >
      <span>Safer</span>
      <Slider
        size="sm"
        thumbSize={14}
        label={null}
        thumbLabel="From safer to faster"
        thumbValueText={text}
        disabled={!sweep || tuning}
        min={0}
        max={limits.length - 1}
        marks={marks}
        value={position}
        onChange={(index) => (index !== position || limit === undefined) && moveSlider(limits[index])}
      />
      <span>Faster</span>
      <span className="hint">{design && (wanted === undefined ? text : `${text}: tuning…`)}</span>
    </div>
  )
}
