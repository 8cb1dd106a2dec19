import type { EChartsOption } from 'echarts'
import { shortened, formatNumber, formatShort } from '../../format'
import type { ChartOption } from '../chart-option'
import type { Palette } from '../palette'
import { sessionPen } from '../pens'
import { baseOption, legend, MARGINS, tooltip, type Axis, type Pen } from '../style'

/** After eight, the colours come round again with other dashes. */
export function contenderPen(palette: Palette, slot: number, name: string): Pen {
  return { ...sessionPen(palette, slot, name), dash: sessionPen(palette, slot + Math.floor(slot / 8), name).dash }
}

/** An axis for values that may span hundreds of decades and reach 0, which ECharts' own log axis cannot show. */
export interface FittedAxis {
  log: boolean
  /** Where a value is drawn; NaN if it is not finite. */
  place: (value: number) => number
  textAt: (place: number) => string
  axis: Partial<Axis>
}

const LOG_FROM_RATIO = 20

/** Logarithmic if nothing is negative and the values are far apart. A 0 is then drawn a step below the rest, and labelled. */
export function fitAxis(values: Iterable<number>, linear = false): FittedAxis {
  let [lowest, lowestPositive, highest] = [Infinity, Infinity, -Infinity]
  for (const value of values) {
    if (!Number.isFinite(value)) continue
    lowest = Math.min(lowest, value)
    highest = Math.max(highest, value)
    if (value > 0) lowestPositive = Math.min(lowestPositive, value)
  }
  if (linear || lowest < 0 || !(highest > LOG_FROM_RATIO * lowestPositive))
    return {
      log: false,
      place: (value) => (Number.isFinite(value) ? value : Number.NaN),
      textAt: formatNumber,
      axis: { scale: true },
    }

  const [bottom, top] = [Math.log10(lowestPositive), Math.log10(highest)]
  const interval = Math.ceil((top - bottom) / 6)
  const min = interval * Math.floor(bottom / interval - (lowest === 0 ? 0.5 : 0))
  const isZero = (place: number): boolean => lowest === 0 && place <= min
  const tick = (place: number): string =>
    isZero(place) ? '0' : Math.abs(place) > 3 ? `1e${Math.round(place)}` : formatShort(10 ** place)
  return {
    log: true,
    place: (value) => (Number.isFinite(value) ? Math.max(min, Math.log10(value)) : Number.NaN),
    textAt: (place) => (isZero(place) ? '0' : formatNumber(10 ** place)),
    axis: { min, max: top + 0.02 * (top - min), interval, axisLabel: { formatter: tick, showMaxLabel: false } },
  }
}

const LEGEND = { most: 16, rowHeight: 16, swatch: 36, perCharacter: 5.3, longest: 44 }

/** A chart with its legend above the plot, on as many rows as it needs. `textAt` words the values in the tooltip. */
export function framed(
  palette: Palette,
  names: string[],
  option: EChartsOption,
  textAt: (place: number) => string = formatNumber,
): ChartOption {
  const shown = names.length > LEGEND.most ? [] : names
  return ({ width }) => {
    let rows = shown.length > 0 ? 1 : 0
    let used = 0
    for (const name of shown) {
      const item = LEGEND.swatch + LEGEND.perCharacter * Math.min(name.length, LEGEND.longest)
      if (used > 0 && used + item > width - 20) [rows, used] = [rows + 1, 0]
      used += item
    }
    return {
      ...baseOption(palette),
      grid: { ...MARGINS, top: MARGINS.top + rows * LEGEND.rowHeight, outerBoundsMode: 'none' },
      tooltip: { ...tooltip(palette, 'axis'), valueFormatter: (value) => textAt(Number(value ?? Number.NaN)) },
      legend: {
        ...legend(palette, shown),
        show: shown.length > 0,
        top: 2,
        left: 8,
        right: 8,
        itemWidth: 24,
        itemGap: 6,
        backgroundColor: 'transparent',
        formatter: (name: string) => shortened(name, LEGEND.longest),
      },
      ...option,
    }
  }
}

export function finiteRows(rows: number[][]): number[][] {
  return rows.filter((row) => row.every(Number.isFinite))
}
