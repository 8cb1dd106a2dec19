import { useMemo, type ReactElement } from 'react'
import { formatFigure } from '../../../shared/control/figure-text'
import { inputUnitOf } from '../../../shared/design/design'
import { formatNumber, formatShort } from '../../../shared/format'
import { bodeChart } from '../../../shared/charts/bode-chart'
import { nyquistChart, poleChart } from '../../../shared/charts/plane-charts'
import { controlChart, stepChart } from '../../../shared/charts/time-charts'
import { usePalette } from '../../charts/use-palette'
import type { Palette } from '../../../shared/charts/palette'
import { useAnalysis } from '../analysis-store'
import type { Analysis } from '../analysis.worker'
import { PlotRow, type Plot } from './PlotRow'
import { tracesOf } from './traces'

type Plots = Partial<Record<'step' | 'control' | 'bode' | 'nyquist' | 'poles', Plot>>

function plotsOf(palette: Palette, analysis: Analysis): Plots {
  const { design, shown } = analysis
  const traces = tracesOf(palette, analysis)
  const { stable, settlingTime, uMax, crossovers } = shown.assessment.figures
  const inputUnit = inputUnitOf(design)
  return {
    ...(stable && {
      step: {
        option: stepChart(palette, traces),
        note: `in ± ${formatShort(100 * design.band)} % after ${formatFigure('settlingTime', settlingTime)}`,
      },
      control: {
        option: controlChart(palette, traces),
        note: `peak ${formatFigure('uMax', uMax, inputUnit)}`,
      },
    }),
    bode: {
      option: bodeChart(palette, traces),
      note:
        crossovers.length === 0
          ? 'no crossover'
          : `crossover ${crossovers.map(({ frequency }) => formatNumber(frequency)).join(', ')} rad/s`,
    },
    nyquist: { option: nyquistChart(palette, traces), note: stable ? 'Ms circle' : undefined },
    poles: { option: poleChart(palette, traces) },
  }
}

export function LoopPlots(): ReactElement {
  const palette = usePalette()
  const analysis = useAnalysis((state) => state.analysis)
  const plots = useMemo(() => (analysis ? plotsOf(palette, analysis) : {}), [palette, analysis])
  return (
    <>
      <PlotRow plots={{ 'Step response': plots.step, 'Control signal': plots.control }} />
      <PlotRow className="frequency" plots={{ Bode: plots.bode, Nyquist: plots.nyquist, 'Closed-loop poles': plots.poles }} />
    </>
  )
}
