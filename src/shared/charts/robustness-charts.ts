import type { EChartsOption } from 'echarts'
import type { FrequencyPoint } from '../control/frequency-curve'
import { fromPolar } from '../numeric/complex'
import type { Palette } from './palette'
import { baseOption, guides, line, xAxis, yAxis, type Pen } from './style'
import type { LoopTrace } from './time-charts'

export interface PennedLoop {
  pen: Pen
  frequency: FrequencyPoint[]
}

function returnDifference({ magnitude, phaseDeg }: FrequencyPoint): number {
  const { re, im } = fromPolar(magnitude, phaseDeg)
  return Math.hypot(1 + re, im)
}

const sensitivity = (curve: FrequencyPoint[]): number[][] => curve.map((point) => [point.omega, 1 / returnDifference(point)])

export function sensitivityPens(palette: Palette): [s: Pen, t: Pen] {
  return [
    { name: 'S', colour: palette.accent },
    { name: 'T', colour: palette.muted, dash: 'dashed' },
  ]
}

/** |S| and |T| as ratios, so that their peaks read as Ms and Mt; and |S| with each of the other plants. */
export function sensitivityChart(
  palette: Palette,
  { curves: { frequency, span } }: Pick<LoopTrace, 'curves'>,
  msLimit?: number,
  alternatives: PennedLoop[] = [],
): EChartsOption {
  const label = { show: true, formatter: 'Ms limit', position: 'insideStartTop' } as const
  const [s, t] = sensitivityPens(palette)
  return {
    ...baseOption(palette),
    xAxis: xAxis(palette, 'Frequency (rad/s)', { type: 'log', min: span[0], max: span[1] }),
    yAxis: yAxis(palette, 'Magnitude', { max: ({ max }) => Math.ceil(2.1 * Math.max(max, msLimit ?? 0)) / 2 }),
    series: [
      line(s, sensitivity(frequency), {
        z: 4,
        markLine: guides(palette.fail, msLimit === undefined ? [] : [{ yAxis: msLimit, label }]),
      }),
      line(
        t,
        frequency.map((point) => [point.omega, point.magnitude / returnDifference(point)]),
      ),
      ...alternatives.map(({ pen, frequency: own }) => line({ ...pen, name: `S, ${pen.name}` }, sensitivity(own))),
    ],
  }
}
