import { useMemo, type ReactElement } from 'react'
import type { Palette } from '../../../shared/charts/palette'
import { sensitivityChart } from '../../../shared/charts/robustness-charts'
import type { PennedCurve } from '../../../shared/charts/time-axes'
import { controlCurvesChart, loadChart, outputCurvesChart } from '../../../shared/charts/time-charts'
import { describeCorners } from '../../../shared/design/corners'
import { formatNumber } from '../../../shared/format'
import { usePalette } from '../../charts/use-palette'
import { TextField } from '../../controls/fields'
import { useAnalysis } from '../analysis-store'
import type { Analysis, Robustness } from '../analysis.worker'
import { usePlantUnits } from '../use-plant-units'
import { readSaturationField, usePlotSettings } from './plot-settings'
import { PlotRow, type Plot } from './PlotRow'
import { designPen, tracesOf } from './traces'

type Plots = Partial<Record<'load' | 'sensitivity' | 'family' | 'familyControl' | 'saturated' | 'saturatedControl', Plot>>

function plotsOf(palette: Palette, analysis: Analysis, { family, saturation }: Robustness): Plots {
  const { design, shown } = analysis
  const { figures } = shown.assessment
  const { signals, horizon } = shown.curves
  const traces = tracesOf(palette, analysis)
  const corners = (signal: 'output' | 'control'): PennedCurve[] => [
    { pen: { ...designPen(palette), name: 'nominal' }, curve: shown.curves[signal] },
    ...family.map((corner) => ({
      pen: { name: corner.label, colour: palette.muted, width: 0.7 },
      curve: corner[signal],
      unscaled: !corner.stable,
    })),
  ]
  const unstable = family.filter(({ stable }) => !stable).length
  const familyNote = unstable > 0 ? `${unstable} of ${family.length} corners unstable` : describeCorners(design)
  const cases = (signal: 'output' | 'control'): PennedCurve[] =>
    saturation.cases.map((step, i) => ({
      pen: { name: step.name, colour: i === 0 ? palette.accent : palette.warn },
      curve: step[signal],
    }))
  const [lost, lostWithout] = saturation.cases.map(({ fault }) => fault === 'lost')
  return {
    load: { option: loadChart(palette, traces), note: `IAE ${formatNumber(figures.loadIae)}` },
    sensitivity: {
      option: sensitivityChart(palette, traces[0], design.constraints.ms),
      note: `Ms ${formatNumber(figures.ms)}, Mt ${formatNumber(figures.mt)}`,
    },
    family: { option: outputCurvesChart(palette, signals, corners('output'), horizon), note: familyNote },
    familyControl: { option: controlCurvesChart(palette, signals, corners('control'), horizon), note: familyNote },
    saturated: {
      option: outputCurvesChart(palette, saturation.signals, cases('output'), saturation.horizon),
      note: lost ? 'control is lost' : lostWithout ? 'lost without anti-windup' : undefined,
    },
    saturatedControl: { option: controlCurvesChart(palette, saturation.signals, cases('control'), saturation.horizon) },
  }
}

export function RobustnessPlots(): ReactElement {
  const palette = usePalette()
  const analysis = useAnalysis((state) => state.analysis)
  const plots = useMemo(() => (analysis?.robustness ? plotsOf(palette, analysis, analysis.robustness) : {}), [palette, analysis])
  return (
    <>
      <PlotRow plots={{ 'Unit load step': plots.load, Sensitivities: plots.sensitivity }} />
      <PlotRow plots={{ 'Output at the corners': plots.family, 'Control at the corners': plots.familyControl }} />
      <SaturationFields />
      <PlotRow plots={{ 'Saturated output': plots.saturated, 'Saturated control': plots.saturatedControl }} />
    </>
  )
}

function SaturationFields(): ReactElement {
  const { saturationLimit, saturationStep } = usePlotSettings()
  const used = useAnalysis(({ analysis }) => analysis?.robustness?.saturation)
  const { inputUnit, outputUnit } = usePlantUnits()
  return (
    <section className="card plot-fields" aria-label="Saturation">
      <TextField
        label="Actuator limit ±"
        help="Where the control signal is clipped"
        unit={inputUnit}
        placeholder={String(used?.limit ?? '')}
        value={saturationLimit}
        error={readSaturationField(saturationLimit).error}
        onChange={(text) => usePlotSettings.setState({ saturationLimit: text })}
      />
      <TextField
        label="Step into the limit"
        help="The setpoint step of the two charts below"
        unit={outputUnit}
        placeholder={String(used?.stepSize ?? '')}
        value={saturationStep}
        error={readSaturationField(saturationStep).error}
        onChange={(text) => usePlotSettings.setState({ saturationStep: text })}
      />
    </section>
  )
}
