import type { EChartsOption, LineSeriesOption } from 'echarts'
import type { Figures } from '../control/figures'
import type { TimeCurve } from '../control/time-curve'
import type { Curves } from '../design/curves'
import { timeUnitFor, type TimeUnit } from '../format'
import type { Palette } from './palette'
import { baseOption, guides, legend, line, xAxis, yAxis, type Axis, type Pen } from './style'

/** One loop in a chart. The first of a list sets the axes and gets the marks. */
export interface LoopTrace {
  pen: Pen
  curves: Curves
  figures: Figures
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name
}

/** An axis from 0 to `horizon` in a fitting unit, and the way to put a curve into that unit. */
export function timeAxis(
  palette: Palette,
  horizon: number,
): { unit: TimeUnit; axis: Axis; scaled: (curve: TimeCurve) => number[][] } {
  const unit = timeUnitFor(horizon)
  return {
    unit,
    axis: xAxis(palette, `Time (${unit.name})`, { min: 0, max: Number((horizon / unit.seconds).toPrecision(12)) }),
    scaled: (curve) => curve.map(([time, value]) => [time / unit.seconds, value]),
  }
}

function timeChart(
  palette: Palette,
  traces: LoopTrace[],
  signal: 'output' | 'control',
  yName: string,
  marks: (unit: TimeUnit) => LineSeriesOption,
): EChartsOption {
  const { unit, axis, scaled } = timeAxis(palette, traces[0].curves.horizon)
  const stable = traces.filter(({ figures }) => figures.stable)
  return {
    ...baseOption(palette),
    legend:
      stable.length > 1 && signal === 'output'
        ? legend(
            palette,
            stable.map(({ pen }) => pen.name),
          )
        : undefined,
    xAxis: axis,
    yAxis: yAxis(palette, yName),
    series: stable.map(({ pen, curves }, i) => line(pen, scaled(curves[signal]), i === 0 ? { z: 4, ...marks(unit) } : {})),
  }
}

export function stepChart(palette: Palette, traces: LoopTrace[], outputUnit: string, band: number): EChartsOption {
  const [{ curves, figures }] = traces
  return timeChart(palette, traces, 'output', withUnit('Output y', outputUnit), (unit) => ({
    markArea: {
      silent: true,
      itemStyle: { color: palette.pass, opacity: 0.16 },
      data: [[{ yAxis: curves.finalOutput * (1 - band) }, { yAxis: curves.finalOutput * (1 + band) }]],
    },
    markLine: guides(palette.pass, figures.settlingTime > 0 ? [{ xAxis: figures.settlingTime / unit.seconds }] : []),
  }))
}

export function controlChart(palette: Palette, traces: LoopTrace[], inputUnit: string, limit?: number): EChartsOption {
  const values = traces.flatMap(({ curves }) => curves.control.map(([, value]) => value))
  // The limit is on the magnitude; it is drawn on each side that the signal comes near.
  const peak = Math.max(...values.map(Math.abs))
  const levels =
    limit === undefined
      ? []
      : [limit, -limit].filter((level) => values.some((value) => Math.sign(level) * value >= 0.6 * Math.min(limit, peak)))
  const label = { show: true, formatter: 'limit', position: 'insideEndBottom' } as const
  const option = timeChart(palette, traces, 'control', withUnit('Control u', inputUnit), () => ({
    markLine: guides(
      palette.fail,
      levels.map((level) => ({ yAxis: level, label })),
    ),
  }))
  // Guides do not stretch an axis, so an invisible series does.
  const reach = line(
    { name: '', colour: 'transparent' },
    levels.map((level) => [0, level * 1.02]),
    { silent: true, tooltip: { show: false } },
  )
  return { ...option, series: [option.series ?? [], reach].flat() }
}
