import type {
  EChartsOption,
  LegendComponentOption,
  LineSeriesOption,
  MarkLineComponentOption,
  ScatterSeriesOption,
  TooltipComponentOption,
  XAXisComponentOption,
  YAXisComponentOption,
} from 'echarts'
import { formatNumber, formatShort } from '../format'
import { FONT_FAMILY, type Palette } from './palette'

/** The room around a plot for its ticks and axis names. */
export const MARGINS = { left: 56, right: 16, top: 10, bottom: 36 }

/** What the name of a vertical axis takes of the left margin. */
export const NAME_ROOM = 14

export type Axis = XAXisComponentOption & YAXisComponentOption

/** How one loop or run is drawn, in every chart that shows it. */
export interface Pen {
  name: string
  colour: string
  dash?: 'solid' | 'dashed' | 'dotted' | number[]
  width?: number
  opacity?: number
}

export function tooltip(palette: Palette, trigger: 'axis' | 'item'): TooltipComponentOption {
  return {
    trigger,
    confine: true,
    transitionDuration: 0,
    backgroundColor: palette.panel,
    borderColor: palette.border,
    padding: 6,
    textStyle: { color: palette.text, fontSize: 11 },
    axisPointer: { lineStyle: { color: palette.muted } },
    valueFormatter: (value) => (Array.isArray(value) ? value : [value]).map((item) => formatNumber(Number(item))).join(', '),
  }
}

export function baseOption(palette: Palette): EChartsOption {
  return {
    animation: false,
    textStyle: { fontFamily: FONT_FAMILY, fontSize: 11, color: palette.muted },
    // Fixed margins keep the plot still while its tick labels change.
    grid: { ...MARGINS, outerBoundsMode: 'none' },
    tooltip: tooltip(palette, 'axis'),
  }
}

export function legend(palette: Palette, names: string[]): LegendComponentOption {
  return {
    data: names,
    top: 10,
    right: 16,
    itemWidth: 18,
    itemHeight: 0,
    itemGap: 8,
    padding: 3,
    backgroundColor: palette.panel,
    textStyle: { color: palette.muted, fontSize: 10 },
  }
}

/** A round number keeps its digits, since ticks close together differ only in their last ones. */
export function tickLabel(value: number): string {
  const size = Math.abs(value)
  const digits = Number(value.toPrecision(8)) === Number(value.toPrecision(13)) ? 8 : 3
  if (size >= 1e4 && size < 1e6) return `${formatShort(value / 1000, digits)}k`
  return size > 0 && size < 1e-3 ? Number(value.toPrecision(digits)).toExponential() : formatShort(value, digits)
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name
}

function axis(palette: Palette, name: string, nameGap: number, overrides: Partial<Axis>): Axis {
  return {
    type: 'value',
    name,
    nameLocation: 'middle',
    nameGap,
    nameMoveOverlap: false,
    nameTextStyle: { color: palette.muted, fontSize: 10 },
    splitNumber: 4,
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { lineStyle: { color: palette.grid } },
    axisPointer: { label: { formatter: ({ value }: { value: unknown }) => `${name}: ${formatShort(Number(value), 4)}` } },
    ...overrides,
    axisLabel: { color: palette.muted, fontSize: 10, margin: 5, hideOverlap: true, formatter: tickLabel, ...overrides.axisLabel },
  } as Axis
}

export function xAxis(palette: Palette, name: string, overrides: Partial<Axis> = {}): Axis {
  return axis(palette, name, 19, overrides)
}

export function yAxis(palette: Palette, name: string, overrides: Partial<Axis> = {}): Axis {
  // The lowest label stands on its line, clear of the first one of the other axis.
  const axisLabel = { verticalAlignMinLabel: 'bottom', ...overrides.axisLabel } as const
  return axis(palette, name, MARGINS.left - NAME_ROOM, { ...overrides, axisLabel } as Partial<Axis>)
}

export function line(
  { name, colour, dash = 'solid', width = 1.8, opacity = 1 }: Pen,
  data: number[][],
  extra: LineSeriesOption = {},
): LineSeriesOption {
  return {
    type: 'line',
    name,
    data,
    showSymbol: false,
    color: colour,
    lineStyle: { width, type: dash, opacity },
    emphasis: { disabled: true },
    ...extra,
  }
}

/** Reference lines, such as a limit or a margin. */
export function guides(colour: string, data: MarkLineComponentOption['data']): MarkLineComponentOption {
  return {
    silent: true,
    symbol: 'none',
    precision: -1,
    lineStyle: { color: colour, width: 1, type: 'dashed' },
    label: { show: false, color: colour, fontSize: 10, textBorderWidth: 0 },
    data,
  }
}

/** A shaded band between two curves of [x, low, high], drawn as one closed outline so that it suits a log axis too. */
export function band(colour: string, rows: number[][]): LineSeriesOption {
  const outline = [...rows.map(([x, , high]) => [x, high]), ...rows.map(([x, low]) => [x, low]).toReversed()]
  return {
    type: 'line',
    data: outline,
    showSymbol: false,
    silent: true,
    tooltip: { show: false },
    lineStyle: { width: 0 },
    areaStyle: { color: colour, opacity: 0.15, origin: 'start' },
    z: 1,
  }
}

/** Measured points, beside the curve of their model. */
export function measuredDots(palette: Palette, data: number[][]): ScatterSeriesOption {
  return { type: 'scatter', name: 'Measured', data, symbolSize: 3.5, color: palette.text, silent: true, z: 2 }
}
