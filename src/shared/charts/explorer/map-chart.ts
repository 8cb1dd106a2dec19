import type { CustomSeriesOption, ScatterSeriesOption } from 'echarts'
import type { Slice } from '../../functions/slice'
import type { TestFunction } from '../../functions/test-function'
import type { ChartOption } from '../chart-option'
import { schemeOf, type Palette } from '../palette'
import { legend, line, xAxis, yAxis, type Axis } from '../style'
import { framed } from './frame'

/** From the best cells to the worst. Lightness rises throughout, so the order shows without colour too. */
export function mapColours(palette: Palette): string[] {
  return schemeOf(palette) === 'dark'
    ? ['#9fd8f5', '#3f8fc7', '#27496d', '#1b222c']
    : ['#17406f', '#3f87c0', '#a5cde6', '#f4f8fb']
}

/** Each list holds whole points, one after another. */
export interface MapPoints {
  members: number[]
  best: number[]
  tried: number[]
  minima: number[]
}

export interface MapScene {
  palette: Palette
  target: Pick<TestFunction, 'lower' | 'upper' | 'axisNames'>
  axes: [number, number]
  slice: Slice
  /** The address of the slice as a picture. */
  picture: string
  points: MapPoints
}

const CROSS = 'path://M4 0h2v4h4v2h-4v4h-2v-4h-4v-2h4z'
const edged = (color: string, borderColor: string): ScatterSeriesOption['itemStyle'] => ({
  color,
  borderColor,
  borderWidth: 1,
  opacity: 1,
})

const MARKERS: [keyof MapPoints, ScatterSeriesOption & { name: string }][] = [
  [
    'tried',
    { name: 'Tried', symbolSize: 2.5, large: true, largeThreshold: 500, z: 3, itemStyle: { color: '#e8590c', opacity: 0.75 } },
  ],
  ['minima', { name: 'Minima', symbol: CROSS, symbolSize: 14, z: 4, itemStyle: edged('#ffffff', '#1c232d') }],
  ['members', { name: 'Population', symbolSize: 7, z: 5, itemStyle: edged('#ffc933', '#1c232d') }],
  ['best', { name: 'Best', symbol: 'diamond', symbolSize: 11, z: 6, itemStyle: edged('#e03131', '#ffffff') }],
]

/** A heat map with points on it or, in one dimension, a curve with points on it. */
export function mapChart({
  palette,
  target: { lower, upper, axisNames },
  axes: [across, up],
  slice,
  picture,
  points,
}: MapScene): ChartOption {
  const dimension = lower.length
  const width = upper[across] - lower[across]
  const heightAt = (x: number): number =>
    slice.values[Math.min(slice.size - 1, Math.floor(((x - lower[0]) / width) * slice.size))]
  const project = (flat: number[]): number[][] =>
    Array.from({ length: flat.length / dimension }, (_, n) => {
      const x = flat[n * dimension + across]
      return [x, dimension === 1 ? heightAt(x) : flat[n * dimension + up]]
    })
  const markers = MARKERS.filter(([key]) => points[key].length > 0).map(([key, style]) => ({
    ...style,
    type: 'scatter' as const,
    data: project(points[key]),
    silent: true,
    progressive: 0,
    clip: false,
  }))

  const heat: CustomSeriesOption = {
    type: 'custom',
    silent: true,
    data: [[lower[across], lower[up]]],
    renderItem: (_params, api) => {
      const [x, y] = api.coord([lower[across], upper[up]])
      const [right, bottom] = api.coord([upper[across], lower[up]])
      // Stretched by a transform: in a saved SVG, an image keeps its own proportions whatever size it is given.
      const side = bottom - y
      return { type: 'image', x, y, scaleX: (right - x) / side, style: { image: picture, width: side, height: side } }
    },
  }
  const curve = (): number[][] =>
    Array.from(slice.values, (value, cell) => [lower[0] + ((cell + 0.5) / slice.size) * width, value])
  const ends = (i: number): Partial<Axis> => ({ min: lower[i], max: upper[i], splitLine: { show: false } })
  const names = markers.map(({ name }) => name)
  // The blank name keeps the legend's row, so that the map does not jump when a run begins.
  return framed(palette, [''], {
    tooltip: { show: false },
    legend: {
      ...legend(palette, names),
      top: 2,
      itemWidth: 9,
      itemHeight: 9,
      itemStyle: { borderWidth: 0.6 },
    },
    xAxis: xAxis(palette, axisNames[across], ends(across)),
    yAxis: dimension === 1 ? yAxis(palette, 'Value', { scale: true }) : yAxis(palette, axisNames[up], ends(up)),
    series: [dimension === 1 ? line({ name: 'Function', colour: palette.accent }, curve()) : heat, ...markers],
  })
}
