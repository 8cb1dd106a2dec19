import { useMemo, type ReactElement } from 'react'
import type { Palette } from '../../../shared/charts/palette'
import { controlChart, describeLoad, loadChart, stepChart } from '../../../shared/charts/time-charts'
import { formatFigure } from '../../../shared/control/figure-text'
import type { Curves } from '../../../shared/design/curves'
import { formatNumber, formatSeconds, formatShort } from '../../../shared/format'
import { usePalette } from '../../charts/use-palette'
import type { Analysis } from '../analysis-store'
import { PlotRow, type Plot } from './PlotRow'
import { tracesOf, useAnalysisOf, useBaselineName } from './traces'

function stepNote({ shown: { assessment, curves, noisy }, noise }: Analysis): string {
  const { stable, settlingTime } = assessment.figures
  const { band, outputUnit, timeUnit } = curves.signals
  if (!stable) return 'unstable'
  if (noise !== undefined)
    return noisy
      ? `with noise of ${formatShort(noise)} ${outputUnit} on a reading every ${formatSeconds(noisy.interval, formatShort)}`
      : 'without noise, since this loop is too fast for it to be drawn'
  if (!(settlingTime < Infinity)) return 'does not settle'
  return `within ± ${formatShort(100 * band)} % after ${formatFigure('settlingTime', settlingTime, '', formatNumber, timeUnit)}`
}

function controlNote({ control, signals }: Curves): string {
  const values = control.map(([, value]) => value)
  const [low, high] = [Math.min(...values), Math.max(...values)].map((value) => formatShort(value, 3))
  return `from ${low} to ${high} ${signals.inputUnit}`
}

function plotsOf(palette: Palette, analysis: Analysis, baselineName: string): Record<'step' | 'control' | 'load', Plot> {
  const traces = tracesOf(palette, analysis, baselineName)
  // Noisy curves lie over each other, so each lets the other show through.
  const steps = traces.map((trace, i) => {
    const noisy = [analysis.shown, analysis.baseline][i]?.noisy
    const pen = { ...trace.pen, dash: 'solid' as const, width: 1, opacity: i === 0 ? 0.7 : 1 }
    return noisy ? { ...trace, pen, curves: { ...trace.curves, ...noisy } } : trace
  })
  const [{ curves, figures }] = steps
  const drawn = (plot: () => Plot): Plot =>
    curves.output.length > 1
      ? { ...plot(), isLive: true }
      : { option: undefined, empty: 'With these gains, the loop has no response to draw.' }
  return {
    step: drawn(() => ({ option: stepChart(palette, steps), note: stepNote(analysis), pens: steps.map(({ pen }) => pen) })),
    control: drawn(() => ({ option: controlChart(palette, steps), note: controlNote(curves) })),
    load: figures.stable
      ? { option: loadChart(palette, traces), note: `to ${describeLoad(curves.signals)}`, isLive: true }
      : { option: undefined, empty: 'The loop is unstable, so it rejects no load.' },
  }
}

export function ResponsePlots(): ReactElement {
  const palette = usePalette()
  const analysis = useAnalysisOf('responses')
  const baselineName = useBaselineName()
  const plots = useMemo(() => analysis && plotsOf(palette, analysis, baselineName), [palette, analysis, baselineName])
  return (
    <>
      <PlotRow className="leading" plots={{ 'Step response': plots?.step }} />
      <PlotRow plots={{ 'Control signal': plots?.control, 'Load response': plots?.load }} />
    </>
  )
}
