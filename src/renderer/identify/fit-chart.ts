import type { EChartsOption } from 'echarts'
import type { Palette } from '../../shared/charts/palette'
import { baseOption, legend, line, MARGINS, xAxis, yAxis, type Axis, type Pen } from '../../shared/charts/style'
import { formatShort, timeUnitFor } from '../../shared/format'
import { MODEL_TITLES, type Model } from '../../shared/identification/fitting/models'
import type { Traces } from '../../shared/identification/inspection'

const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 6]]
const INPUT_HEIGHT = 46
const LEFT = MARGINS.left + 14

/** The pen of the model with this rank, from 0. */
export function fitPen(palette: Palette, { kind }: Model, rank: number): Pen & { dash: number[] } {
  const colour = [palette.accent, palette.warn, palette.pass, palette.fail, palette.text][rank]
  return { name: MODEL_TITLES[kind], colour, dash: DASHES[rank], width: rank === 0 ? 2.2 : 1.3 }
}

/** The output with the fits over it, and the input below. */
export function fitChart(
  palette: Palette,
  traces: Traces,
  models: Model[],
  names: { input: string; output: string },
): EChartsOption {
  const times = [...traces.output, ...traces.input].map(([time]) => time)
  const [start, end] = [Math.min(...times), Math.max(...times)]
  const unit = timeUnitFor(Math.max(Math.abs(start), Math.abs(end)))
  const scaled = (points: number[][]): number[][] => points.map(([time, value]) => [time / unit.seconds, value])
  const ticks = { formatter: (value: number) => formatShort(value, 6), showMinLabel: start === 0, showMaxLabel: false }
  const span: Partial<Axis> = { min: start / unit.seconds, max: end / unit.seconds, splitNumber: 6 }
  const level: Partial<Axis> = {
    scale: true,
    nameGap: LEFT - 14,
    axisLabel: { formatter: (value: number) => formatShort(value, 5) },
  }
  const grid = { left: LEFT, right: MARGINS.right, outerBoundsMode: 'none' } as const
  const timeName = `Time (${unit.name})`
  return {
    ...baseOption(palette),
    legend: Object.assign(
      {},
      legend(
        palette,
        models.map(({ kind }) => MODEL_TITLES[kind]),
      ),
      { top: 0, itemWidth: 24 },
    ),
    grid: [
      { ...grid, top: MARGINS.top + 12, bottom: MARGINS.bottom + INPUT_HEIGHT + 18 },
      { ...grid, height: INPUT_HEIGHT, bottom: MARGINS.bottom },
    ],
    xAxis: [
      xAxis(palette, timeName, { ...span, name: '', axisLabel: { show: false } }),
      xAxis(palette, timeName, { ...span, gridIndex: 1, axisLabel: ticks }),
    ],
    yAxis: [yAxis(palette, names.output, level), yAxis(palette, names.input, { ...level, gridIndex: 1, splitNumber: 1 })],
    series: [
      line({ name: 'Logged output', colour: palette.muted }, scaled(traces.output), {
        lineStyle: { width: 0.7, opacity: 0.5 },
        showSymbol: true,
        showAllSymbol: true,
        symbol: 'circle',
        symbolSize: 2.5,
      }),
      ...models.map((model, rank) => line(fitPen(palette, model, rank), scaled(traces.fits[rank]), { z: 9 - rank })),
      line({ name: 'Logged input', colour: palette.text, width: 1.3 }, scaled(traces.input), {
        step: 'end',
        xAxisIndex: 1,
        yAxisIndex: 1,
      }),
    ],
  }
}
