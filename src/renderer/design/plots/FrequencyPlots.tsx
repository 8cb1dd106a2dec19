import { useMemo, type ReactElement } from 'react'
import { bodeChart } from '../../../shared/charts/bode-chart'
import type { Palette } from '../../../shared/charts/palette'
import { nyquistChart, poleChart } from '../../../shared/charts/plane-charts'
import { formatNumber } from '../../../shared/format'
import { usePalette } from '../../charts/use-palette'
import type { Analysis } from '../analysis-store'
import { PlotRow, type Plot } from './PlotRow'
import { tracesOf, useAnalysisOf, useBaselineName } from './traces'

function plotsOf(palette: Palette, analysis: Analysis, baselineName: string): Record<'bode' | 'nyquist' | 'poles', Plot> {
  const traces = tracesOf(palette, analysis, baselineName)
  const [{ curves, figures }] = traces
  const crossovers = figures.crossovers.map(({ frequency }) => formatNumber(frequency)).join(', ')
  const dots = curves.measured.length > 0 ? '; the dots are measured' : ''
  return {
    bode: {
      option: bodeChart(palette, traces),
      note: `${crossovers ? `crossover ${crossovers} rad/s` : 'no crossover'}${dots}`,
      pens: traces.map(({ pen }) => pen),
    },
    nyquist: { option: nyquistChart(palette, traces), note: figures.stable ? 'with the circle of radius 1/Ms' : undefined },
    poles:
      curves.poles.length > 0
        ? { option: poleChart(palette, traces), note: analysis.design.target && 'as ln(z)/T' }
        : {
            option: undefined,
            empty: 'With this dead time the loop has too many poles to list. The Nyquist curve decides its stability.',
          },
  }
}

export function FrequencyPlots(): ReactElement {
  const palette = usePalette()
  const analysis = useAnalysisOf('frequency')
  const baselineName = useBaselineName()
  const plots = useMemo(() => analysis && plotsOf(palette, analysis, baselineName), [palette, analysis, baselineName])
  return (
    <>
      <PlotRow className="leading" plots={{ Bode: plots?.bode }} />
      <PlotRow plots={{ Nyquist: plots?.nyquist, 'Closed-loop poles': plots?.poles }} />
    </>
  )
}
