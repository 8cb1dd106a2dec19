import type { EChartsOption, LineSeriesOption } from 'echarts'
import type { ChartSize } from '../../shared/charts/chart-option'
import type { MARGINS } from '../../shared/charts/style'

/** A line in pixels, as SVG takes it. */
export interface Stroke {
  d: string
  stroke: string
  strokeWidth: number
  strokeDasharray?: string
  opacity?: number
}

export interface LiveChart {
  /** The chart without what moves: its first curve, and that curve's upright marks. */
  backdrop: EChartsOption
  /** Equal for two backdrops that look the same. */
  key: string
  frame: { x: number; y: number; width: number; height: number }
  strokes: Stroke[]
}

interface Mark {
  xAxis?: number
  lineStyle?: { color?: string }
}

/**
 * While a gain is dragged, ECharts would lay out and paint the same axes again at each step, which takes most of a redraw. So
 * what moves is drawn over them. `option` is a `timeChart`: one plot with fixed margins, and linear axes with fixed ends.
 */
export function liveChartOf(option: EChartsOption, size: ChartSize): LiveChart {
  const { left, right, top, bottom } = option.grid as typeof MARGINS
  const [across, up] = [option.xAxis, option.yAxis] as { min: number; max: number }[]
  const [first, ...others] = option.series as LineSeriesOption[]
  const frame = { x: left, y: top, width: size.width - left - right, height: size.height - top - bottom }
  const x = (value: number): string => ((frame.width * (value - across.min)) / (across.max - across.min)).toFixed(1)
  const y = (value: number): string => ((frame.height * (up.max - value)) / (up.max - up.min)).toFixed(1)

  const marks = (first.markLine?.data ?? []) as Mark[]
  const uprights = marks.flatMap(({ xAxis, lineStyle }): Stroke[] =>
    xAxis === undefined
      ? []
      : [{ d: `M${x(xAxis)} 0V${frame.height}`, stroke: lineStyle?.color ?? '', strokeWidth: 1, strokeDasharray: '4 2' }],
  )
  const points = (first.data as number[][]).filter(([, value]) => Number.isFinite(value))
  const curve: Stroke = {
    d: points.map(([time, value], i) => `${i === 0 ? 'M' : 'L'}${x(time)} ${y(value)}`).join(''),
    stroke: first.color as string,
    strokeWidth: first.lineStyle?.width ?? 1,
    opacity: first.lineStyle?.opacity,
  }
  const markLine = first.markLine && { ...first.markLine, data: marks.filter(({ xAxis }) => xAxis === undefined) }
  const backdrop = { ...option, series: [{ ...first, data: [], markLine }, ...others] }
  return { backdrop, key: JSON.stringify(backdrop), frame, strokes: [...uprights, curve] }
}
