import { useMemo, type ReactElement } from 'react'
import type { ChartOption } from '../../../shared/charts/chart-option'
import type { Palette } from '../../../shared/charts/palette'
import { curvesChart, sensitivityChart } from '../../../shared/charts/robustness-charts'
import { withUnit } from '../../../shared/charts/time-charts'
import type { TimeCurve } from '../../../shared/control/time-curve'
import { describeCorners } from '../../../shared/design/corners'
import { inputUnitOf } from '../../../shared/design/design'
import { formatNumber } from '../../../shared/format'
import { presetOf } from '../../../shared/plants/plant-spec'
import { usePalette } from '../../charts/use-palette'
import { TextField } from '../../controls/fields'
import { useAnalysis } from '../analysis-store'
import type { Analysis, Robustness } from '../analysis.worker'
import { usePlantUnits } from '../use-plant-units'
import { readSaturationField, usePlotSettings } from './plot-settings'
import { PlotRow, type Plot } from './PlotRow'
import { baselinePen, designPen, tracesOf } from './traces'

type Plots = Partial<Record<'load' | 'sensitivity' | 'family' | 'familyControl' | 'saturated' | 'saturatedControl', Plot>>

/** A runaway curve is cut where it leaves the scale of the step, or it would flatten the other one. */
function untilLost(output: TimeCurve, stepSize: number): TimeCurve {
  const lost = output.findIndex(([, value]) => Math.abs(value) > 5 * Math.abs(stepSize))
  return lost < 0 ? output : output.slice(0, lost + 1)
}

function plotsOf(palette: Palette, analysis: Analysis, { load, family, saturation }: Robustness): Plots {
  const { design, shown } = analysis
  const { figures } = shown.assessment
  const names = {
    output: withUnit('Output y', presetOf(design.plant)?.outputUnit ?? ''),
    control: withUnit('Control u', inputUnitOf(design)),
  }

  const loads = [
    { pen: designPen(palette), curve: load.shown },
    ...(load.baseline ? [{ pen: baselinePen(palette), curve: load.baseline }] : []),
  ]
  const familyChart = (signal: 'output' | 'control'): ChartOption => {
    const corners = family.map((corner) => ({
      pen: { name: corner.label, colour: palette.muted, width: 0.7 },
      curve: corner[signal],
    }))
    const nominal = { pen: { ...designPen(palette), name: 'nominal' }, curve: shown.curves[signal] }
    return curvesChart(palette, [nominal, ...corners], shown.curves.horizon, names[signal], [])
  }
  const unstable = family.filter(({ output }) => output.length === 0).length
  const familyNote = unstable > 0 ? `${unstable} of ${family.length} corners unstable` : describeCorners(design)

  const cases = [
    { pen: { name: 'Anti-windup', colour: palette.accent }, response: saturation.withAntiWindup },
    { pen: { name: 'None', colour: palette.warn, dash: 'dashed' as const }, response: saturation.withoutAntiWindup },
  ]
  const saturatedChart = (signal: 'output' | 'control', levels: number[]): ChartOption => {
    const curves = cases.map(({ pen, response }) => ({
      pen,
      curve: signal === 'output' && response.diverged ? untilLost(response.output, saturation.stepSize) : response[signal],
    }))
    return curvesChart(
      palette,
      curves,
      saturation.horizon,
      names[signal],
      cases.map(({ pen }) => pen.name),
      levels,
    )
  }
  const lost = saturation.withAntiWindup.diverged
    ? 'control is lost'
    : saturation.withoutAntiWindup.diverged
      ? 'lost without anti-windup'
      : undefined

  return {
    load: {
      option: curvesChart(
        palette,
        loads,
        load.horizon,
        names.output,
        loads.map(({ pen }) => pen.name),
      ),
      note: `IAE ${formatNumber(figures.loadIae)}`,
    },
    sensitivity: {
      option: sensitivityChart(palette, tracesOf(palette, analysis)[0], design.constraints.ms),
      note: `Ms ${formatNumber(figures.ms)}, Mt ${formatNumber(figures.mt)}`,
    },
    family: { option: familyChart('output'), note: familyNote },
    familyControl: { option: familyChart('control'), note: familyNote },
    saturated: { option: saturatedChart('output', []), note: lost },
    saturatedControl: { option: saturatedChart('control', [saturation.limit, -saturation.limit]) },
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
