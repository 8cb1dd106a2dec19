import { useMemo, type ReactElement } from 'react'
import type { Palette } from '../../../shared/charts/palette'
import { sessionPen } from '../../../shared/charts/pens'
import { sensitivityChart, sensitivityPens } from '../../../shared/charts/robustness-charts'
import type { Pen } from '../../../shared/charts/style'
import type { PennedCurve } from '../../../shared/charts/time-axes'
import { controlCurvesChart, outputCurvesChart } from '../../../shared/charts/time-charts'
import type { StepFault } from '../../../shared/control/loop'
import { describeCorners } from '../../../shared/design/corner-text'
import type { StepCurves } from '../../../shared/design/curves'
import { deploymentOf } from '../../../shared/design/design'
import type { CornerCurves, SaturationCurves } from '../../../shared/design/robustness-curves'
import { formatNumber } from '../../../shared/format'
import { usePalette } from '../../charts/use-palette'
import { TextField } from '../../controls/fields'
import type { Analysis } from '../analysis-store'
import { readSize, usePlotSettings } from './plot-settings'
import { PlotRow, type Plot } from './PlotRow'
import { useAnalysisOf } from './traces'

type Signal = keyof StepCurves

const FAULTS: Record<StepFault, string> = {
  lost: 'control is lost',
  cycle: 'ends in a limit cycle',
  offset: 'does not reach the setpoint',
  unfinished: 'does not settle',
}

function familyPlots(
  palette: Palette,
  { design, shown }: Analysis,
  family: CornerCurves[],
): Record<Signal | 'sensitivity', Plot> {
  const { signals, horizon } = shown.curves
  const { ms, mt } = shown.assessment.figures
  const others = family.filter(({ alternative }) => alternative)
  const penOf = (corner: CornerCurves): Pen =>
    corner.alternative
      ? { ...sessionPen(palette, others.indexOf(corner) + 1, corner.label), width: 1.4 }
      : { name: corner.label, colour: palette.muted, width: 0.6, opacity: 0.6 }
  const nominal = { name: 'nominal', colour: palette.accent }
  const curves = (signal: Signal): PennedCurve[] => [
    { pen: nominal, curve: shown.curves[signal] },
    ...family.map((corner) => ({ pen: penOf(corner), curve: corner[signal], unscaled: !corner.stable })),
  ]
  const unstable = family.filter(({ stable }) => !stable).length
  const loops = others.map((corner) => ({ pen: penOf(corner), frequency: corner.alternative ?? [] }))
  return {
    output: {
      option: outputCurvesChart(palette, signals, curves('output'), horizon),
      note: unstable > 0 ? `${unstable} of ${family.length} corners unstable` : describeCorners(design),
      pens: [nominal, ...others.map(penOf)],
    },
    control: { option: controlCurvesChart(palette, signals, curves('control'), horizon) },
    sensitivity: {
      option: sensitivityChart(palette, shown, design.constraints.ms, loops),
      note: `Ms ${formatNumber(ms)}, Mt ${formatNumber(mt)}`,
      pens: sensitivityPens(palette),
    },
  }
}

function saturationPlots(palette: Palette, { cases, signals, horizon }: SaturationCurves): Record<Signal, Plot> {
  const pens = cases.map(({ name }, i): Pen =>
    i === 0 ? { name, colour: palette.accent } : { name, colour: palette.warn, dash: 'dashed' },
  )
  const curves = (signal: Signal): PennedCurve[] => cases.map((step, i) => ({ pen: pens[i], curve: step[signal] }))
  const [fault, faultWithout] = cases.map((step) => step.fault)
  return {
    output: {
      option: outputCurvesChart(palette, signals, curves('output'), horizon),
      note: fault ? FAULTS[fault] : faultWithout && 'lost without anti-windup',
    },
    control: { option: controlCurvesChart(palette, signals, curves('control'), horizon), pens },
  }
}

export function RobustnessPlots(): ReactElement {
  const palette = usePalette()
  const analysis = useAnalysisOf('robustness')
  const [family, saturated] = useMemo(
    () =>
      analysis?.robustness
        ? [familyPlots(palette, analysis, analysis.robustness.family), saturationPlots(palette, analysis.robustness.saturation)]
        : [],
    [palette, analysis],
  )
  if (analysis && !analysis.robustness)
    return <p className="card hint plot-message">The nominal loop is unstable, so it has no robustness to show.</p>
  return (
    <>
      <PlotRow className="short" plots={{ 'Output at the corners': family?.output }} />
      <PlotRow className="short" plots={{ 'Control at the corners': family?.control, Sensitivities: family?.sensitivity }} />
      <SaturationFields analysis={analysis} />
      <PlotRow className="short" plots={{ 'Saturated output': saturated?.output, 'Saturated control': saturated?.control }} />
    </>
  )
}

function SaturationFields({ analysis }: { analysis: Analysis | undefined }): ReactElement {
  const { saturationLimit, saturationStep } = usePlotSettings()
  const used = analysis?.robustness?.saturation
  const target = analysis && deploymentOf(analysis.design)?.target
  return (
    <section className="card plot-fields" aria-label="Saturation">
      <TextField
        label="Step into the limit"
        unit={used?.signals.outputUnit}
        placeholder={String(used?.stepSize ?? '')}
        value={saturationStep}
        error={readSize(saturationStep, true).error}
        onChange={(text) => usePlotSettings.setState({ saturationStep: text })}
      />
      {target ? (
        <p className="hint">
          {used?.signals.actuator.length === 0
            ? 'The controller has no output range, so nothing saturates. Give it one on the left.'
            : `The limits and the anti-windup are those of ${target.title}.`}
        </p>
      ) : (
        <TextField
          label="Actuator limit ±"
          unit={used?.signals.inputUnit}
          placeholder={String(used?.limit ?? '')}
          value={saturationLimit}
          error={readSize(saturationLimit).error}
          onChange={(text) => usePlotSettings.setState({ saturationLimit: text })}
        />
      )}
    </section>
  )
}
