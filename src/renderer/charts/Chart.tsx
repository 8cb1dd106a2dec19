import type { ECElementEvent } from 'echarts/core'
import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactElement } from 'react'
import { flushSync } from 'react-dom'
import type { ChartOption, ChartSize } from '../../shared/charts/chart-option'
import { shapeOf } from '../../shared/charts/option-shape'
import { afterPaint, reportDrawn } from '../shell/first-draw'
import { hookForModule } from '../shell/loaded-module'
import type { ECharts } from './echarts'

// ECharts starts once the view around the first chart is on screen, and so does not hold that up.
const firstChart = Promise.withResolvers<void>()
const useEcharts = hookForModule(firstChart.promise.then(() => import('./echarts')))

export interface ChartProps {
  label: string
  option: ChartOption
  /** Called when a point or a line of a series is clicked. */
  onPick?: (event: ECElementEvent) => void
}

export function Chart({ label, option, onPick }: ChartProps): ReactElement {
  const init = useEcharts()?.init
  const element = useRef<HTMLDivElement>(null)
  const chart = useRef<ECharts>(null)
  const drawnShape = useRef('')
  const [size, setSize] = useState<ChartSize>()
  // A tooltip costs a sixth of every redraw, so a chart has none until the pointer comes; then at once, ahead of its first move.
  const [pointedAt, setPointedAt] = useState(false)
  const pick = useEffectEvent((event: ECElementEvent) => onPick?.(event))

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
      chart.current = null
    }
  }, [])

  useEffect(() => {
    if (!size || !init) return
    if (!chart.current) {
      chart.current = init(element.current, undefined, size)
      chart.current.on('click', (event) => pick(event))
    }
    if (chart.current.getWidth() !== size.width || chart.current.getHeight() !== size.height) chart.current.resize(size)
    const { tooltip, ...plot } = typeof option === 'function' ? option(size) : option
    const resolved = pointedAt && tooltip ? { ...plot, tooltip } : plot
    const shape = shapeOf(resolved)
    chart.current.setOption(resolved, { notMerge: shape !== drawnShape.current })
    drawnShape.current = shape
    reportDrawn()
  }, [option, size, pointedAt, init])

  return (
    <div
      ref={element}
      className="chart"
      role="img"
      aria-label={label}
      onPointerEnter={() => flushSync(() => setPointedAt(true))}
    />
  )
}
