import type { EChartsOption, LineSeriesOption } from 'echarts'
import type { FrequencyPoint } from '../control/frequency-curve'
import type { Plant } from '../control/plant'
import { formatCount, formatShort, timeUnitFor, toDecibels } from '../format'
import { logSpaced } from '../numeric/lists'
import type { Evidence, EvidenceResponse } from '../plants/evidence'
import { factoredPlant, measuredPoints, plantPoints } from '../plants/measured-response'
import type { Units } from '../plants/operating-point'
import { resolvePlant } from '../plants/plant-spec'
import type { ChartOption } from './chart-option'
import type { Palette } from './palette'
import { baseOption, legend, line, MARGINS, xAxis, yAxis, type Axis, type Pen } from './style'

type Span = [low: number, high: number]

/** Lists of [time, value]. */
export interface LogPicture {
  input: number[][]
  output: number[][]
  setpoint?: number[][]
  fits: { pen: Pen; points: number[][] }[]
  units?: Units
  /** The part that was fitted; the rest is shaded. */
  window?: Span
}

export interface ResponsePicture {
  response: EvidenceResponse
  fits: { pen: Pen; plant: Plant }[]
  /** The part that was fitted, in rad/s; the rest is shaded. */
  band?: Span
  /** The unit of the frequency axis, if not rad/s. */
  unit?: { name: string; radiansPerSecond: number }
}

const INPUT_HEIGHT = 46
const LEFT = MARGINS.left + 14
const TOP = MARGINS.top + 12
const FRAME = { left: LEFT, right: MARGINS.right, outerBoundsMode: 'none' } as const
const CURVE_POINTS = 300

/** The room around the plots of these charts, for what is laid over them. */
export const EVIDENCE_MARGINS = { ...MARGINS, left: LEFT, top: TOP }

function dots(palette: Palette, name: string, points: number[][], extra: LineSeriesOption = {}): LineSeriesOption {
  return line({ name, colour: palette.muted }, points, {
    lineStyle: { width: 0.7, opacity: 0.5 },
    showSymbol: true,
    showAllSymbol: true,
    symbol: 'circle',
    symbolSize: points.length > 150 ? 2.5 : 4.5,
    ...extra,
  })
}

function shadedOutside(palette: Palette, [start, end]: Span, [from, to]: Span = [start, end]): LineSeriesOption['markArea'] {
  const sides: Span[] = [
    [start, from],
    [to, end],
  ]
  return {
    silent: true,
    itemStyle: { color: palette.muted, opacity: 0.14 },
    data: sides.filter(([low, high]) => high > low).map(([low, high]) => [{ xAxis: low }, { xAxis: high }]),
  }
}

function topLegend(palette: Palette, names: string[]): EChartsOption['legend'] {
  return { ...legend(palette, names), top: 0, itemWidth: 24 }
}

export function timeSpanOf({ input, output }: Pick<LogPicture, 'input' | 'output'>): Span {
  const times = [...output, ...input].map(([time]) => time)
  return [Math.min(...times), Math.max(...times)]
}

/** The output with the fits over it, and the input below. */
export function logChart(palette: Palette, picture: LogPicture): EChartsOption {
  const { input, output, setpoint, fits, units, window } = picture
  const unit = timeUnitFor(Math.max(...timeSpanOf(picture).map(Math.abs)))
  const inUnit = ([from, to]: Span): Span => [from / unit.seconds, to / unit.seconds]
  const scaled = (points: number[][]): number[][] => points.map(([time, value]) => [time / unit.seconds, value])
  const [min, max] = inUnit(timeSpanOf(picture))
  const ticks = { formatter: (value: number) => formatShort(value, 6), showMinLabel: min === 0, showMaxLabel: false }
  const span: Partial<Axis> = { min, max, splitNumber: 6 }
  const level: Partial<Axis> = {
    scale: true,
    nameGap: LEFT - 14,
    axisLabel: { formatter: (value: number) => formatShort(value, 5) },
  }
  const named = (name: string, ownUnit?: string): string => (ownUnit ? `${name} (${ownUnit.slice(0, 10)})` : name)
  const timeName = `Time (${unit.name})`
  const markArea = shadedOutside(palette, [min, max], window && inUnit(window))
  const setpointPen: Pen = { name: 'Setpoint', colour: palette.text, dash: 'dashed', width: 1 }
  return {
    ...baseOption(palette),
    legend: topLegend(palette, [...fits.map(({ pen }) => pen.name), ...(setpoint ? [setpointPen.name] : [])]),
    grid: [
      { ...FRAME, top: TOP, bottom: MARGINS.bottom + INPUT_HEIGHT + 18 },
      { ...FRAME, height: INPUT_HEIGHT, bottom: MARGINS.bottom },
    ],
    xAxis: [
      xAxis(palette, timeName, { ...span, name: '', axisLabel: { show: false } }),
      xAxis(palette, timeName, { ...span, gridIndex: 1, axisLabel: ticks }),
    ],
    yAxis: [
      yAxis(palette, named('Output', units?.output), level),
      yAxis(palette, named('Input', units?.input), { ...level, gridIndex: 1, splitNumber: 1 }),
    ],
    series: [
      dots(palette, 'Logged output', scaled(output), { markArea }),
      ...fits.map(({ pen, points }, rank) => line(pen, scaled(points), { z: rank === 0 ? 9 : 5 })),
      ...(setpoint ? [line(setpointPen, scaled(setpoint), { step: 'end' })] : []),
      line({ name: 'Logged input', colour: palette.text, width: 1.3 }, scaled(input), {
        step: 'end',
        xAxisIndex: 1,
        yAxisIndex: 1,
        markArea,
      }),
    ],
  }
}

/** Even on a log scale, and closer around each resonance. */
function curveFrequencies(plant: Plant, [low, high]: Span): number[] {
  const { zeros, poles } = factoredPlant(plant)
  const even = logSpaced(low, high, CURVE_POINTS)
  const close = [...zeros, ...poles]
    .filter(({ re, im }) => Math.abs(re) < 0.1 * im)
    .flatMap(({ re, im }) => Array.from({ length: 15 }, (_, i) => im + (Math.abs(re) + 1e-5 * im) * Math.tan((i - 7) / 5)))
  return [...even, ...close.filter((omega) => omega > low && omega < high)].sort((a, b) => a - b)
}

/** A measured frequency response as dots, with the fits over it. */
export function responseChart(palette: Palette, { response, fits, band, unit }: ResponsePicture): ChartOption {
  const { frequency } = response
  const whole: Span = [frequency[0], frequency[frequency.length - 1]]
  const perUnit = unit?.radiansPerSecond ?? 1
  const inUnit = ([from, to]: Span): Span => [from / perUnit, to / perUnit]
  const gains = (points: FrequencyPoint[]): number[][] =>
    points.map(({ omega, magnitude }) => [omega / perUnit, toDecibels(magnitude)])
  const phases = (points: FrequencyPoint[]): number[][] => points.map(({ omega, phaseDeg }) => [omega / perUnit, phaseDeg])
  const measured = measuredPoints(response, fits[0] && plantPoints(fits[0].plant, frequency))
  const curves = fits.map(({ pen, plant }) => ({ pen, points: plantPoints(plant, curveFrequencies(plant, whole)) }))
  const [min, max] = inUnit(whole)
  const markArea = shadedOutside(palette, [min, max], band && inUnit(band))
  const lower = { xAxisIndex: 1, yAxisIndex: 1 }
  const name = `Frequency (${unit?.name ?? 'rad/s'})`
  const logAxis = { type: 'log', min, max, splitNumber: 10 } as const
  const level: Partial<Axis> = { scale: true, nameGap: LEFT - 14 }
  const quarterTurns = measured.map(({ phaseDeg }) => phaseDeg / 90)
  const interval = 90 * 2 ** Math.max(0, Math.ceil(Math.log2((Math.max(...quarterTurns) - Math.min(...quarterTurns)) / 4)))
  const phaseRange = {
    min: interval * Math.floor((90 * Math.min(...quarterTurns)) / interval),
    max: interval * Math.ceil((90 * Math.max(...quarterTurns) + 1e-9) / interval),
    interval,
  }
  return ({ height }): EChartsOption => {
    const frame = { ...FRAME, height: (height - TOP - MARGINS.bottom - 16) / 2 }
    return {
      ...baseOption(palette),
      legend: topLegend(
        palette,
        fits.map(({ pen }) => pen.name),
      ),
      grid: [
        { ...frame, top: TOP },
        { ...frame, bottom: MARGINS.bottom },
      ],
      xAxis: [
        xAxis(palette, name, { ...logAxis, name: '', axisLabel: { show: false } }),
        xAxis(palette, name, { ...logAxis, gridIndex: 1, axisLabel: { showMinLabel: false, showMaxLabel: false } }),
      ],
      yAxis: [yAxis(palette, 'Gain (dB)', level), yAxis(palette, 'Phase (°)', { ...level, gridIndex: 1, ...phaseRange })],
      series: [
        dots(palette, 'Measured', gains(measured), { markArea, lineStyle: { width: 0 } }),
        dots(palette, 'Measured', phases(measured), { markArea, lineStyle: { width: 0 }, ...lower }),
        ...curves.flatMap(({ pen, points }, rank) => {
          const z = rank === 0 ? 9 : 5
          return [line(pen, gains(points), { z }), line(pen, phases(points), { z, ...lower })]
        }),
      ],
    }
  }
}

/** The stored data against its fit; nothing if the evidence holds no data. */
export function evidenceChart(
  palette: Palette,
  { log, response, plant, band }: Evidence,
  units?: Units,
): ChartOption | undefined {
  const pen: Pen = { name: 'Fitted model', colour: palette.accent }
  if (response) return responseChart(palette, { response, band, fits: plant ? [{ pen, plant: resolvePlant(plant) }] : [] })
  if (!log) return undefined
  const timed = (values: number[]): number[][] => values.map((value, i) => [log.time[i], value])
  return logChart(palette, {
    input: timed(log.input),
    output: timed(log.output),
    setpoint: log.setpoint && timed(log.setpoint),
    fits: log.fit ? [{ pen, points: timed(log.fit) }] : [],
    units,
  })
}

/** A line to go with `evidenceChart`, as plain text: it holds the user's file name. */
export function evidenceCaption({ fileName, log, response, fitPercent }: Evidence): string {
  const count = log?.time.length ?? response?.frequency.length
  return [fileName, count && `${formatCount(count)} points kept`, fitPercent !== undefined && `fit ${fitPercent.toFixed(1)} %`]
    .filter(Boolean)
    .join(', ')
}
