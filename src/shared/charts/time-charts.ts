import type { EChartsOption } from 'echarts'
import type { Figures } from '../control/figures'
import type { TimeCurve } from '../control/time-curve'
import type { Curves } from '../design/curves'
import type { Level, Signals } from '../design/signals'
import { formatShort } from '../format'
import type { Palette } from './palette'
import { guides, withUnit, type Pen } from './style'
import { timeChart, type PennedCurve, type TimePlot } from './time-axes'

/** One loop in a chart. The first of a list sets the axes and gets the marks. */
export interface LoopTrace {
  pen: Pen
  curves: Curves
  figures: Figures
}

/** A limit further from the signal than this many times its swing is left off the chart. */
const LIMIT_REACH = 2
/** The share of the vertical range that a level's label needs beyond it. */
const LABEL_ROOM = 0.09

/** A horizontal guide with its label. Letters reach the top of their box but not its foot, so a label below stands further off. */
function labelledLevel(value: number, formatter: string, isAbove: boolean): { yAxis: number; label: object } {
  const place = isAbove ? { position: 'insideEndTop', distance: [4, 4] } : { position: 'insideEndBottom', distance: [4, 6] }
  return { yAxis: value, label: { show: true, formatter, ...place } }
}

/** The first trace's signals, without the units and limits on which the others disagree. */
function commonSignals([first, ...others]: LoopTrace[]): Signals {
  const own = first.curves.signals
  const common = <Key extends keyof Signals>(key: Key, otherwise: Signals[Key]): Signals[Key] =>
    others.every(({ curves }) => JSON.stringify(curves.signals[key]) === JSON.stringify(own[key])) ? own[key] : otherwise
  return {
    ...own,
    outputUnit: common('outputUnit', ''),
    inputUnit: common('inputUnit', ''),
    actuator: common('actuator', []),
    peakLimit: common('peakLimit', undefined),
  }
}

function pennedCurves(traces: LoopTrace[], signal: 'output' | 'control' | 'load'): PennedCurve[] {
  return traces
    .map(({ pen, curves, figures }, i) => ({ pen, curve: curves[signal], unscaled: i > 0 && !figures.stable }))
    .filter(({ curve }) => curve.length > 0)
}

/** Outputs on their way to the setpoint. `settled` adds the band around its final value, and the time that it is entered. */
export function outputCurvesChart(
  palette: Palette,
  signals: Signals,
  curves: PennedCurve[],
  horizon: number,
  settled?: { output: number; time: number },
): EChartsOption {
  const { rest, setpoint, band, outputUnit, timeUnit } = signals
  // Enough to tell the step to a hundredth of itself.
  const digits = Math.min(12, 2 + Math.max(1, Math.ceil(Math.log10(Math.abs(setpoint / (setpoint - rest.output)))) || 1))
  // The label lies beyond the setpoint, where no slow response creeps through it.
  const level = labelledLevel(setpoint, `setpoint ${formatShort(setpoint, digits)} ${outputUnit}`, setpoint > rest.output)
  const half = settled ? band * Math.abs(settled.output - rest.output) : 0
  const marks: TimePlot['marks'] = (unit) => ({
    markLine: guides(palette.muted, [
      level,
      ...(settled && settled.time > 0 && settled.time < Infinity
        ? [{ xAxis: settled.time / unit.seconds, lineStyle: { color: palette.pass } }]
        : []),
    ]),
    markArea: settled && {
      silent: true,
      itemStyle: { color: palette.pass, opacity: 0.16 },
      data: [[{ yAxis: settled.output - half }, { yAxis: settled.output + half }]],
    },
  })
  const reach = [
    rest.output,
    setpoint + LABEL_ROOM * (setpoint - rest.output),
    ...(settled ? [settled.output - half, settled.output + half] : []),
  ]
  return timeChart(palette, { curves, horizon, timeUnit, name: withUnit('Output y', outputUnit), reach, marks })
}

function limitsInReach({ rest, actuator, peakLimit }: Signals, low: number, high: number): Level[] {
  const near = actuator.filter(({ value }) => Math.max(value - high, low - value) <= LIMIT_REACH * (high - low))
  if (peakLimit === undefined) return near
  // The limit is on the magnitude; it is drawn on each side that the signal comes near.
  const sides = [high - rest.input, low - rest.input]
  const approach = 0.6 * Math.min(peakLimit, Math.max(...sides.map(Math.abs)))
  const peaks = [1, -1]
    .filter((sign, i) => sign * sides[i] >= approach)
    .map((sign) => ({ value: rest.input + sign * peakLimit, label: 'u_max limit' }))
  // Two labels at one height would collide.
  return [...near, ...peaks.filter((peak) => near.every(({ value }) => Math.abs(value - peak.value) > 0.08 * (high - low)))]
}

/** Control signals from their operating point on, with the limits that they come near. */
export function controlCurvesChart(palette: Palette, signals: Signals, curves: PennedCurve[], horizon: number): EChartsOption {
  const { rest, inputUnit, timeUnit } = signals
  const values = [rest.input, ...curves.flatMap(({ curve, unscaled }) => (unscaled ? [] : curve.map(([, value]) => value)))]
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
  const levels = limitsInReach(signals, low, high)
  const isUpper = (value: number): boolean => value > (low + high) / 2
  // A limit's label lies beyond it, where a signal that keeps the limit cannot cross it.
  const ends = [low, high, ...levels.map(({ value }) => value)]
  const room = LABEL_ROOM * (Math.max(...ends) - Math.min(...ends))
  const marks: TimePlot['marks'] = () => ({
    markLine: guides(
      palette.fail,
      levels.map(({ value, label }) => labelledLevel(value, label, isUpper(value))),
    ),
  })
  const reach = [rest.input, ...levels.map(({ value }) => value + (isUpper(value) ? room : -room))]
  const fromRest = curves.map((penned): PennedCurve => ({ ...penned, curve: [[0, rest.input], ...penned.curve] }))
  return timeChart(palette, { curves: fromRest, horizon, timeUnit, name: withUnit('Control u', inputUnit), reach, marks })
}

export function stepChart(palette: Palette, traces: LoopTrace[]): EChartsOption {
  const [{ curves, figures }] = traces
  const settled = figures.stable ? { output: curves.finalOutput, time: figures.settlingTime } : undefined
  return outputCurvesChart(palette, commonSignals(traces), pennedCurves(traces, 'output'), curves.horizon, settled)
}

export function controlChart(palette: Palette, traces: LoopTrace[]): EChartsOption {
  return controlCurvesChart(palette, commonSignals(traces), pennedCurves(traces, 'control'), traces[0].curves.horizon)
}

/** Such as "a load step of 10 %". */
export function describeLoad({ loadSize, inputUnit }: Signals): string {
  return `a load step of ${formatShort(loadSize)} ${inputUnit}`.trimEnd()
}

/** The output after a step at the plant's input. Every trace gets the first one's load, and starts from its level. */
export function loadChart(palette: Palette, traces: LoopTrace[]): EChartsOption {
  const { loadHorizon, loadRest } = traces[0].curves
  const { outputUnit, timeUnit, loadSize } = commonSignals(traces)
  const alike = traces.map((trace) => {
    const { load, loadRest: own, signals } = trace.curves
    const scaled: TimeCurve = load.map(([time, value]) => [time, loadRest + ((value - own) * loadSize) / signals.loadSize])
    return { ...trace, curves: { ...trace.curves, load: scaled } }
  })
  return timeChart(palette, {
    curves: pennedCurves(alike, 'load'),
    horizon: loadHorizon,
    timeUnit,
    name: withUnit('Output y', outputUnit),
    reach: [loadRest],
  })
}
