import type { EChartsOption, MarkLineComponentOption } from 'echarts'
import { formatDecibels } from '../control/figure-text'
import { gainMarginFrequency } from '../control/frequency-curve'
import { formatNumber, toDecibels } from '../format'
import type { Palette } from './palette'
import type { ChartOption } from './chart-option'
import { baseOption, guides, line, MARGINS, measuredDots, xAxis, yAxis } from './style'
import type { LoopTrace } from './time-charts'

type GuideData = NonNullable<MarkLineComponentOption['data']>

function marginBar(
  palette: Palette,
  omega: number,
  from: number,
  to: number,
  text: string,
  position: 'start' | 'end',
): GuideData[number] {
  const label = { show: text !== '', formatter: text, color: palette.warn, backgroundColor: palette.panel, position, distance: 5 }
  return [{ coord: [omega, from], lineStyle: { color: palette.warn, width: 2, type: 'solid' }, label }, { coord: [omega, to] }]
}

function gainMarginBars(palette: Palette, { curves, figures }: LoopTrace): GuideData {
  return [figures.gainMarginUp, figures.gainMarginDown].flatMap((factor) => {
    const omega = gainMarginFrequency(curves.frequency, factor)
    const text = `×${formatNumber(factor, 3)}, ${formatDecibels(factor)}`
    return omega === undefined ? [] : [marginBar(palette, omega, 0, -toDecibels(factor), text, 'start')]
  })
}

function phaseMarginBars(palette: Palette, { curves, figures }: LoopTrace): GuideData {
  if (!figures.stable) return []
  const least = Math.min(...figures.crossovers.map(({ marginDeg }) => Math.abs(marginDeg)))
  return figures.crossovers.flatMap(({ frequency, marginDeg }) => {
    const phase = curves.frequency.find(({ omega }) => omega === frequency)?.phaseDeg
    // Around a resonance the crossovers lie so close that only one label has room.
    const text = Math.abs(marginDeg) === least ? `${formatNumber(marginDeg, 3)}°` : ''
    return phase === undefined ? [] : [marginBar(palette, frequency, phase - marginDeg, phase, text, 'start')]
  })
}

/** Whole quarter turns around the phase, and -180°; dead time makes it fall without end, so it is cut off below. */
function phaseRange(traces: LoopTrace[]): { min: number; max: number; interval: number } {
  const phases = traces.flatMap(({ curves }) => curves.frequency.map(({ phaseDeg }) => phaseDeg))
  const max = 90 * Math.ceil(Math.max(-170, ...phases) / 90)
  const min = Math.max(max - 540, 90 * Math.floor(Math.min(-190, ...phases) / 90))
  return { min, max, interval: max - min > 360 ? 180 : 90 }
}

/** The open loop's gain and phase. With `margins`, those of the first trace are marked. */
export function bodeChart(palette: Palette, traces: LoopTrace[], margins = true): ChartOption {
  const [min, max] = traces[0].curves.span
  const measured = traces[0].curves.measured.filter(({ omega }) => omega >= min && omega <= max)
  const dots = [
    measuredDots(
      palette,
      measured.map(({ omega, magnitude }) => [omega, toDecibels(magnitude)]),
    ),
    {
      ...measuredDots(
        palette,
        measured.map(({ omega, phaseDeg }) => [omega, phaseDeg]),
      ),
      xAxisIndex: 1,
      yAxisIndex: 1,
    },
  ]
  const frequencyAxis = { type: 'log', min, max } as const
  return ({ height }): EChartsOption => {
    const gap = 16
    const frame = {
      left: MARGINS.left,
      right: MARGINS.right,
      height: (height - MARGINS.top - MARGINS.bottom - gap) / 2,
      outerBoundsMode: 'none',
    } as const
    return {
      ...baseOption(palette),
      grid: [
        { ...frame, top: MARGINS.top },
        { ...frame, bottom: MARGINS.bottom },
      ],
      xAxis: [
        xAxis(palette, 'Frequency (rad/s)', {
          ...frequencyAxis,
          axisLabel: { show: false },
          nameTextStyle: { color: 'transparent' },
        }),
        xAxis(palette, 'Frequency (rad/s)', { ...frequencyAxis, gridIndex: 1 }),
      ],
      yAxis: [
        yAxis(palette, 'Gain (dB)', { splitNumber: 3 }),
        yAxis(palette, 'Phase (°)', { gridIndex: 1, ...phaseRange(traces) }),
      ],
      series: [
        ...traces.flatMap((trace, i) => {
          const { pen, curves } = trace
          const marked = margins && i === 0
          return [
            line(
              pen,
              curves.frequency.map(({ omega, magnitude }) => [omega, toDecibels(magnitude)]),
              {
                z: i === 0 ? 4 : 3,
                markLine:
                  i === 0 ? guides(palette.muted, [{ yAxis: 0 }, ...(marked ? gainMarginBars(palette, trace) : [])]) : undefined,
              },
            ),
            line(
              pen,
              curves.frequency.map(({ omega, phaseDeg }) => [omega, phaseDeg]),
              {
                xAxisIndex: 1,
                yAxisIndex: 1,
                z: i === 0 ? 4 : 3,
                markLine:
                  i === 0
                    ? guides(palette.muted, [{ yAxis: -180 }, ...(marked ? phaseMarginBars(palette, trace) : [])])
                    : undefined,
              },
            ),
          ]
        }),
        ...(measured.length > 0 ? dots : []),
      ],
    }
  }
}
