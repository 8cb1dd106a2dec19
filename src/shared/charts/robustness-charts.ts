import type { EChartsOption } from 'echarts'
import type { FrequencyPoint } from '../control/frequency-curve'
import type { TimeCurve } from '../control/time-curve'
import type { Palette } from './palette'
import { baseOption, guides, legend, line, xAxis, yAxis, type Pen } from './style'
import { timeAxis, type LoopTrace } from './time-charts'

export interface PennedCurve {
  pen: Pen
  curve: TimeCurve
}

/** Any time curves, the first on top. `names` are listed in the legend, and `levels` drawn as limits. */
export function curvesChart(
  palette: Palette,
  curves: PennedCurve[],
  horizon: number,
  yName: string,
  names: string[],
  levels: number[] = [],
): EChartsOption {
  const { axis, scaled } = timeAxis(palette, horizon)
  return {
    ...baseOption(palette),
    legend: names.length > 1 ? legend(palette, names) : undefined,
    xAxis: axis,
    yAxis: yAxis(palette, yName),
    series: curves.map(({ pen, curve }, i) =>
      line(
        pen,
        scaled(curve),
        i === 0
          ? {
              z: 4,
              markLine: guides(
                palette.fail,
                levels.map((level) => ({ yAxis: level })),
              ),
            }
          : {},
      ),
    ),
  }
}

function returnDifference({ magnitude, phaseDeg }: FrequencyPoint): number {
  const phase = (phaseDeg * Math.PI) / 180
  return Math.hypot(1 + magnitude * Math.cos(phase), magnitude * Math.sin(phase))
}

/** |S| and |T| as ratios, so that their peaks read as Ms and Mt. */
export function sensitivityChart(palette: Palette, { curves: { frequency, span } }: LoopTrace, msLimit?: number): EChartsOption {
  const label = { show: true, formatter: 'Ms limit', position: 'insideStartTop' } as const
  return {
    ...baseOption(palette),
    legend: legend(palette, ['S', 'T']),
    xAxis: xAxis(palette, 'Frequency (rad/s)', { type: 'log', min: span[0], max: span[1] }),
    yAxis: yAxis(palette, 'Magnitude'),
    series: [
      line(
        { name: 'S', colour: palette.accent },
        frequency.map((point) => [point.omega, 1 / returnDifference(point)]),
        {
          markLine: guides(palette.fail, msLimit === undefined ? [] : [{ yAxis: msLimit, label }]),
        },
      ),
      line(
        { name: 'T', colour: palette.warn, dash: 'dashed' },
        frequency.map((point) => [point.omega, point.magnitude / returnDifference(point)]),
      ),
    ],
  }
}
