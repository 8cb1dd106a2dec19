import type { EChartsOption, LineSeriesOption } from 'echarts'
import type { TimeCurve } from '../control/time-curve'
import { timeUnitFor, type TimeUnit } from '../format'
import type { Units } from '../plants/operating-point'
import type { Palette } from './palette'
import { baseOption, line, MARGINS, NAME_ROOM, tickLabel, xAxis, yAxis, type Axis, type Pen } from './style'

export interface PennedCurve {
  pen: Pen
  curve: TimeCurve
  /** It may leave the chart, instead of stretching the axis. */
  unscaled?: boolean
}

export interface TimePlot {
  /** The first is on top, and carries the marks. */
  curves: PennedCurve[]
  horizon: number
  timeUnit?: Units['time']
  name: string
  /** Values that the vertical axis must reach, besides the curves'. */
  reach?: number[]
  marks?: (unit: TimeUnit) => Pick<LineSeriesOption, 'markLine' | 'markArea'>
}

/** In pixels, at the size of a tick's label. */
const DIGIT_WIDTH = 6.2

function roundSteps(near: number, multiples: number[]): number[] {
  const decade = 10 ** Math.floor(Math.log10(near))
  return [1, 10].flatMap((factor) => multiples.map((multiple) => Number((multiple * factor * decade).toPrecision(12))))
}

/** Its last tick has a label only if it is as far from its neighbour as the others. */
function timeAxis(palette: Palette, horizon: number, unit: TimeUnit): Axis {
  const max = Number((horizon / unit.seconds).toPrecision(12))
  const divides = (step: number): boolean => Math.abs(max / step - Math.round(max / step)) < 1e-9
  const interval = roundSteps(max / 6, [1, 2, 2.5, 3, 5]).find((step) => max / step < 6.5 && max / step > 2.5 && divides(step))
  return xAxis(palette, `Time (${unit.name})`, { min: 0, max, interval, axisLabel: { showMaxLabel: interval !== undefined } })
}

/** With a little room at both ends, which move in steps so that the axis seldom changes during a drag. */
function valueRange({ curves, reach = [] }: TimePlot): { min: number; max: number; step: number } {
  let [low, high] = [Math.min(...reach), Math.max(...reach)]
  for (const { curve } of curves.filter(({ unscaled }) => !unscaled))
    for (const [, value] of curve) {
      if (value < low) low = value
      if (value > high) high = value
    }
  if (!Number.isFinite(high - low)) [low, high] = [0, 1]
  const span = Math.max(high - low, 1e-9 * Math.abs(high)) || 1
  const step = roundSteps(span / 14, [1, 2, 2.5, 5]).find((size) => size >= span / 14) ?? span
  const end = (steps: number): number => Number((steps * step).toPrecision(14))
  return { min: end(Math.floor((low - 0.02 * span) / step)), max: end(Math.ceil((high + 0.02 * span) / step)), step }
}

export function timeChart(palette: Palette, plot: TimePlot): EChartsOption {
  const unit = timeUnitFor(plot.horizon, plot.timeUnit)
  const { min, max, step } = valueRange(plot)
  const widest = Math.max(...[min, min + step, max - step, max].map((value) => tickLabel(value).length))
  const left = Math.max(MARGINS.left, Math.ceil(NAME_ROOM + 5 + DIGIT_WIDTH * widest))
  return {
    ...baseOption(palette),
    grid: { ...MARGINS, left, outerBoundsMode: 'none' },
    xAxis: timeAxis(palette, plot.horizon, unit),
    yAxis: yAxis(palette, plot.name, {
      min,
      max,
      splitNumber: 5,
      nameGap: left - NAME_ROOM,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    }),
    series: plot.curves.map(({ pen, curve }, i) =>
      line(
        pen,
        curve.map(([time, value]) => [time / unit.seconds, value]),
        i === 0 ? { z: 4, ...plot.marks?.(unit) } : {},
      ),
    ),
  }
}
