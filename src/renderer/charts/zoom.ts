import type { EChartsOption, GridComponentOption } from 'echarts'
import type { ChartSize } from '../../shared/charts/chart-option'
import type { Axis } from '../../shared/charts/style'
import type { ECharts } from './echarts'

const DIRECTIONS = ['xAxis', 'yAxis'] as const
type Direction = (typeof DIRECTIONS)[number]
type Span = [from: number, to: number]

/** The span of each axis that the user has moved, by `axisKey`. */
export type Zoom = Readonly<Record<string, Span>>

/** In pixels: what is at `at` is magnified by `factor` around itself, and then moved by `shift`. */
export interface Gesture {
  at: Record<Direction, number>
  factor?: number
  shift?: Record<Direction, number>
}

/** Closer ends would have the same labels. */
const NARROWEST = 1e-6

const axesOf = (option: EChartsOption, direction: Direction): Axis[] => [option[direction] ?? []].flat() as Axis[]

/** With the name, so that a zoom lapses when its axis takes another quantity or unit. */
const axisKey = (direction: Direction, index: number, { name }: Axis): string => `${direction} ${index} ${name}`

function frameOf(grid: GridComponentOption | undefined, { width, height }: ChartSize): Record<Direction, Span> {
  const side = (start: unknown, end: unknown, length: unknown, whole: number): Span => {
    const from = start === undefined ? whole - Number(end) - Number(length) : Number(start)
    return [from, length === undefined ? whole - Number(end) : from + Number(length)]
  }
  return { xAxis: side(grid?.left, grid?.right, grid?.width, width), yAxis: side(grid?.top, grid?.bottom, grid?.height, height) }
}

/**
 * Works in pixels, so that a log axis is treated like the others; ECharts' own zoom is linear in the values. Stacked plots share
 * their horizontal axis. A gesture over an axis's labels moves only that axis.
 */
export function zoomAfter(
  chart: ECharts,
  option: EChartsOption,
  zoom: Zoom | undefined,
  { at, factor = 1, shift }: Gesture,
): Zoom {
  const next = { ...zoom }
  const size = { width: chart.getWidth(), height: chart.getHeight() }
  for (const direction of DIRECTIONS) {
    axesOf(option, direction).forEach((axis, index) => {
      const frame = frameOf([option.grid].flat()[axis.gridIndex ?? 0], size)
      const concerned =
        direction === 'xAxis' ? at.xAxis >= frame.xAxis[0] : at.yAxis >= frame.yAxis[0] && at.yAxis <= frame.yAxis[1]
      if (!concerned || axis.type === 'category') return
      const [from, to] = frame[direction]
        .map((end) => at[direction] + (end - (shift?.[direction] ?? 0) - at[direction]) / factor)
        .map((pixel) => chart.convertFromPixel({ [`${direction}Index`]: index }, pixel))
        .toSorted((a, b) => a - b)
      const isUsable = Number.isFinite(to - from) && to - from > NARROWEST * Math.abs(to) && (axis.type !== 'log' || from > 0)
      if (isUsable) next[axisKey(direction, index, axis)] = [from, to]
    })
  }
  return next
}

export function withZoom(option: EChartsOption, zoom: Zoom): EChartsOption {
  const moved = (direction: Direction): Axis[] =>
    axesOf(option, direction).map((axis, index) => {
      const span = zoom[axisKey(direction, index, axis)]
      if (!span) return axis
      // Within one decade, a log axis has no ticks but its ends.
      const ends = axis.type === 'log' && span[1] < 100 * span[0]
      const axisLabel = { ...axis.axisLabel, showMinLabel: ends, showMaxLabel: ends }
      return { ...axis, min: span[0], max: span[1], interval: undefined, axisLabel } as Axis
    })
  return { ...option, xAxis: moved('xAxis'), yAxis: moved('yAxis') }
}

function canScroll(element: Element | null): boolean {
  if (!element) return false
  const scrolls = element.scrollHeight > element.clientHeight + 1 && /auto|scroll/.test(getComputedStyle(element).overflowY)
  return scrolls || canScroll(element.parentElement)
}

export interface GestureListener {
  move(gesture: Gesture): void
  reset(): void
  isZoomed(): boolean
}

const KEY_GESTURES: Record<string, [factor: number, right: number, down: number]> = {
  '+': [1.5, 0, 0],
  '=': [1.5, 0, 0],
  '-': [1 / 1.5, 0, 0],
  ArrowLeft: [1, 40, 0],
  ArrowRight: [1, -40, 0],
  ArrowUp: [1, 0, 40],
  ArrowDown: [1, 0, -40],
}

/** The wheel zooms, with Ctrl where it would otherwise scroll. A drag pans a zoomed chart, and a double click resets it. */
export function listenForGestures(element: HTMLElement, listener: GestureListener, signal: AbortSignal): void {
  const on = <Type extends keyof HTMLElementEventMap>(type: Type, handle: (event: HTMLElementEventMap[Type]) => void): void =>
    element.addEventListener(type, handle, { signal, passive: false })
  const placeOf = ({ clientX, clientY }: MouseEvent): Gesture['at'] => {
    const { left, top } = element.getBoundingClientRect()
    return { xAxis: clientX - left, yAxis: clientY - top }
  }
  let drag: Record<'start' | 'last', Gesture['at']> | undefined
  on('wheel', (event) => {
    if (!event.ctrlKey && !event.metaKey && canScroll(element)) return
    event.preventDefault()
    listener.move({ at: placeOf(event), factor: 2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 300)) })
  })
  on('pointerdown', (event) => {
    drag = event.button === 0 && listener.isZoomed() ? { start: placeOf(event), last: placeOf(event) } : undefined
  })
  on('pointermove', (event) => {
    if (event.buttons !== 1) drag = undefined
    if (!drag) return
    // Not before the first move, or a click would no longer reach the chart.
    element.setPointerCapture(event.pointerId)
    const [{ start, last }, place] = [drag, placeOf(event)]
    drag.last = place
    listener.move({ at: start, shift: { xAxis: place.xAxis - last.xAxis, yAxis: place.yAxis - last.yAxis } })
  })
  on('dblclick', () => listener.reset())
  on('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    if (event.key === '0') return listener.reset()
    if (!Object.hasOwn(KEY_GESTURES, event.key)) return
    const [factor, xAxis, yAxis] = KEY_GESTURES[event.key]
    event.preventDefault()
    listener.move({ at: { xAxis: element.clientWidth / 2, yAxis: element.clientHeight / 3 }, factor, shift: { xAxis, yAxis } })
  })
}
