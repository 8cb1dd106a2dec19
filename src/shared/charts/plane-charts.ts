import type { EChartsOption, ScatterSeriesOption } from 'echarts'
import type { FrequencyPoint } from '../control/frequency-curve'
import { formatNumber, formatShort } from '../format'
import { fromPolar } from '../numeric/complex'
import type { Palette } from './palette'
import type { ChartOption } from './chart-option'
import { baseOption, guides, line, MARGINS, measuredDots, tooltip, xAxis, yAxis } from './style'
import type { LoopTrace } from './time-charts'

const CROSS = 'path://M0 2L2 0L6 4L10 0L12 2L8 6L12 10L10 12L6 8L2 12L0 10L4 6Z'
/** Points further out than this are off the chart at any size. */
const NYQUIST_REACH = 200
/** A chord across more of a turn than this is not the curve. */
const MAX_CHORD_DEG = 30

function inPlane({ magnitude, phaseDeg }: FrequencyPoint): number[] {
  const { re, im } = fromPolar(magnitude, phaseDeg)
  return [re, im]
}

/** The line breaks where L is far away, or turns faster than its points follow. */
function nyquistPoints(curve: FrequencyPoint[]): number[][] {
  const gap = [Number.NaN, Number.NaN]
  return curve.flatMap((point, i) => {
    const before = curve[i - 1] ?? point
    if (!(point.magnitude < NYQUIST_REACH)) return before.magnitude < NYQUIST_REACH ? [gap] : []
    const leaps = Math.abs(point.phaseDeg - before.phaseDeg) > MAX_CHORD_DEG
    return leaps ? [gap, inPlane(point)] : [inPlane(point)]
  })
}

function circle(centre: number, radius: number): number[][] {
  return Array.from({ length: 73 }, (_, i) => [
    centre + radius * Math.cos((i * Math.PI) / 36),
    radius * Math.sin((i * Math.PI) / 36),
  ])
}

/** L(jω) for ω > 0 around the critical point, with equal scales on both axes, and the circle of radius 1/Ms that it touches. */
export function nyquistChart(palette: Palette, traces: LoopTrace[]): ChartOption {
  const { gainMarginDown, ms } = traces[0].figures
  // The crossing left of -1 is shown too, if it is near.
  const left = gainMarginDown > 0.2 ? -1 / gainMarginDown - 0.5 : -2
  const right = 1.2
  const near = traces[0].curves.measured.filter(({ magnitude }) => magnitude < NYQUIST_REACH)

  return ({ width, height }): EChartsOption => {
    const plotWidth = width - MARGINS.left - MARGINS.right
    const plotHeight = height - MARGINS.top - MARGINS.bottom
    const perPixel = Math.max((right - left) / plotWidth, 3 / plotHeight)
    const centred = (centre: number, pixels: number): object => ({
      min: centre - (perPixel * pixels) / 2,
      max: centre + (perPixel * pixels) / 2,
      axisLabel: { showMinLabel: false, showMaxLabel: false },
    })
    return {
      ...baseOption(palette),
      tooltip: { show: false },
      xAxis: xAxis(palette, 'Re L', centred((left + right) / 2, plotWidth)),
      yAxis: yAxis(palette, 'Im L', centred(0, plotHeight)),
      series: [
        line({ name: '', colour: palette.muted, dash: 'dotted', width: 1 }, circle(0, 1), { silent: true }),
        line({ name: '', colour: palette.warn, dash: 'dashed', width: 1 }, ms > 0 ? circle(-1, 1 / ms) : [], { silent: true }),
        ...traces.map((trace, i) => line(trace.pen, nyquistPoints(trace.curves.frequency), { z: i === 0 ? 4 : 3 })),
        ...(near.length > 0 ? [measuredDots(palette, near.map(inPlane))] : []),
        { type: 'scatter', data: [[-1, 0]], symbol: CROSS, symbolSize: 9, color: palette.fail, silent: true, z: 5 },
      ],
    }
  }
}

/** Poles lie decades apart, so both axes are linear near 0 and logarithmic beyond. */
export function poleChart(palette: Palette, traces: LoopTrace[]): EChartsOption {
  const poles = traces.flatMap(({ curves }) => curves.poles)
  const sizes = poles.map(({ re, im }) => Math.hypot(re, im)).filter((size) => size > 0)
  const unit = sizes.length > 0 ? 10 ** Math.floor(Math.log10(Math.min(...sizes))) : 1
  const squeeze = (value: number): number =>
    Math.abs(value) <= unit ? value / unit : Math.sign(value) * (1 + Math.log10(Math.abs(value) / unit))
  const axisLabel = {
    formatter: (tick: number): string => {
      const value = tick === 0 ? 0 : Math.sign(tick) * unit * 10 ** (Math.abs(tick) - 1)
      return Math.abs(value) >= 1e3 && Math.abs(value) < 1e6 ? `${formatShort(value / 1e3)}k` : formatShort(value)
    },
  }
  const reach = (values: number[]): number => Math.ceil(Math.max(0, ...values.map(squeeze)) + 0.15)
  const decades = reach(poles.map(({ im }) => im))
  const interval = Math.ceil(decades / 3)
  const height = interval * Math.ceil(decades / interval)
  return {
    ...baseOption(palette),
    tooltip: tooltip(palette, 'item'),
    xAxis: xAxis(palette, 'Re (1/s), log scale', {
      min: -reach(poles.map(({ re }) => -re)),
      max: reach(poles.map(({ re }) => re)),
      interval: 1,
      axisLabel,
    }),
    yAxis: yAxis(palette, 'Im (rad/s)', { min: -height, max: height, interval, axisLabel }),
    series: traces.map(({ pen, curves }, i): ScatterSeriesOption => ({
      type: 'scatter',
      name: pen.name,
      color: pen.colour,
      symbol: i === 0 ? CROSS : 'diamond',
      symbolSize: i === 0 ? 9 : 6,
      z: i === 0 ? 4 : 3,
      markLine: i === 0 ? guides(palette.fail, [{ xAxis: 0 }]) : undefined,
      data: curves.poles.map(({ re, im }) => ({
        value: [squeeze(re), squeeze(im)],
        itemStyle: re >= 0 ? { color: palette.fail } : undefined,
        tooltip: {
          valueFormatter: () => formatNumber(re) + (im === 0 ? '' : ` ${im > 0 ? '+' : '-'} ${formatNumber(Math.abs(im))}j`),
        },
      })),
    })),
  }
}
