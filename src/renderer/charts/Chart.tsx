import type { EChartsOption } from 'echarts'
import type { ECElementEvent } from 'echarts/core'
import { useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef, useState, type ReactElement } from 'react'
import { flushSync } from 'react-dom'
import { optionAt, type ChartOption, type ChartSize } from '../../shared/charts/chart-option'
import { shapeOf } from '../../shared/charts/option-shape'
import { afterPaint, reportDrawn } from '../shell/first-draw'
import { hookForModule } from '../shell/loaded-module'
import type { ECharts } from './echarts'
import { liveChartOf } from './live-curve'
import { listenForGestures, withZoom, zoomAfter, type Gesture, type Zoom } from './zoom'

// ECharts starts once the view around the first chart is on screen, and so does not hold that up.
const firstChart = Promise.withResolvers<void>()
const useEcharts = hookForModule(firstChart.promise.then(() => import('./echarts')))

export interface ChartProps {
  label: string
  option: ChartOption
  /** Called when a point or a line of a series is clicked. */
  onPick?: (event: ECElementEvent) => void
  /** For a `timeChart` whose first curve follows a drag. */
  isLive?: boolean
  zoom?: Zoom
  /** With it, the chart can be zoomed and panned. */
  onZoom?: (zoom: Zoom | undefined) => void
}

export function Chart({ label, option, onPick, isLive, zoom, onZoom }: ChartProps): ReactElement {
  const init = useEcharts()?.init
  const element = useRef<HTMLDivElement>(null)
  const chart = useRef<ECharts>(null)
  const drawn = useRef<{ shape: string; plot: EChartsOption; key: string | undefined }>(null)
  const [size, setSize] = useState<ChartSize>()
  // A tooltip costs a sixth of every redraw, so a chart has one only under the pointer; then at once, ahead of its first move.
  const [pointedAt, setPointedAt] = useState(false)
  const pick = useEffectEvent((event: ECElementEvent) => onPick?.(event))
  const isZoomed = useEffectEvent(() => zoom !== undefined)
  const move = useEffectEvent((gesture?: Gesture) => {
    const next =
      gesture && chart.current && drawn.current ? zoomAfter(chart.current, drawn.current.plot, zoom, gesture) : undefined
    // The next gesture is measured on what this one draws.
    flushSync(() => onZoom?.(next))
  })
  const zoomable = onZoom !== undefined
  const sized = useMemo(() => size && optionAt(option, size), [option, size])
  // The tooltip and the zoom need every curve in ECharts.
  const splits = isLive && !pointedAt && !zoom
  const live = useMemo(() => (splits && sized && size ? liveChartOf(sized, size) : undefined), [splits, sized, size])

  useLayoutEffect(() => {
    afterPaint(firstChart.resolve)
    const measure = (): void => {
      const { clientWidth: width = 0, clientHeight: height = 0 } = element.current ?? {}
      // A hidden view has no size; its charts keep the one they had.
      if (width > 0 && height > 0) setSize((old) => (old?.width === width && old.height === height ? old : { width, height }))
    }
    // The observer's first report would come a frame later.
    measure()
    const observer = new ResizeObserver(measure)
    if (element.current) observer.observe(element.current)
    return () => {
      observer.disconnect()
      chart.current?.dispose()
      chart.current = drawn.current = null
    }
  }, [])

  useEffect(() => {
    const listening = new AbortController()
    const listener = { move: (gesture: Gesture) => move(gesture), reset: () => move(), isZoomed: () => isZoomed() }
    if (element.current && zoomable) listenForGestures(element.current, listener, listening.signal)
    return () => listening.abort()
  }, [zoomable])

  useEffect(() => {
    if (!size || !sized || !init) return
    if (!chart.current) {
      chart.current = init(element.current, undefined, size)
      chart.current.on('click', (event) => pick(event))
    }
    if (chart.current.getWidth() !== size.width || chart.current.getHeight() !== size.height) chart.current.resize(size)
    if (live && live.key === drawn.current?.key) return
    const { tooltip, ...whole } = live?.backdrop ?? sized
    const plot = zoom ? withZoom(whole, zoom) : whole
    const resolved = pointedAt && tooltip ? { ...plot, tooltip } : plot
    const shape = shapeOf(resolved)
    chart.current.setOption(resolved, { notMerge: shape !== drawn.current?.shape })
    drawn.current = { shape, plot, key: live?.key }
    reportDrawn()
  }, [sized, live, size, pointedAt, zoom, init])

  return (
    <>
      <div
        ref={element}
        className={zoom ? 'chart zoomed' : 'chart'}
        role="img"
        aria-label={label}
        tabIndex={zoomable ? 0 : undefined}
        onPointerEnter={() => flushSync(() => setPointedAt(true))}
        onPointerLeave={() => setPointedAt(false)}
      />
      {live && (
        <svg
          className="live-curve"
          style={{ left: live.frame.x, top: live.frame.y }}
          width={live.frame.width}
          height={live.frame.height}
          aria-hidden
        >
          {live.strokes.map((stroke, i) => (
            <path key={i} {...stroke} />
          ))}
        </svg>
      )}
    </>
  )
}
