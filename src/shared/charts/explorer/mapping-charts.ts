import type { HistoryRow } from '../../optimizers/history'
import { mapping, shapesAround } from '../../optimizers/parts/mvmo-particle'
import type { ChartOption } from '../chart-option'
import type { Palette } from '../palette'
import { guides, line, xAxis, yAxis } from '../style'
import { fitAxis, framed } from './frame'
import { abscissa, type RunScene } from './run-charts'

const CURVE_POINTS = 200

/** How MVMO's best particle turns a uniform draw into a new value of one coordinate, at one generation. */
export function mappingChart(palette: Palette, row: HistoryRow, coordinate: number): ChartOption | undefined {
  const state = row.mapping?.[coordinate]
  if (!state) return undefined
  const [s1, s2] = shapesAround(state.mean, state.shape, state.dFactor)
  // Denser towards both ends, where a large shape makes the curve steep.
  const draws = Array.from({ length: CURVE_POINTS + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / CURVE_POINTS)) / 2)
  const curve = line(
    { name: 'New value', colour: palette.accent },
    draws.map((u) => [u, mapping(u, state.mean, s1, s2)]),
    { markLine: guides(palette.muted, [{ yAxis: state.mean }]) },
  )
  return framed(palette, [], {
    xAxis: xAxis(palette, 'Uniform draw', { min: 0, max: 1, interval: 0.25 }),
    yAxis: yAxis(palette, 'Share of the range', { min: 0, max: 1, interval: 0.5 }),
    series: [curve],
  })
}

export function shapeChart(scene: RunScene, coordinate: number, cursor?: number): ChartOption {
  const { palette, front, along } = scene
  const states = front.history.flatMap((row) =>
    row.mapping?.[coordinate]?.shape ? { at: row[along], ...row.mapping[coordinate] } : [],
  )
  const { place, textAt, axis } = fitAxis(states.flatMap(({ shape, dFactor }) => [shape, dFactor]))
  const series = [
    line(
      { name: 'Shape', colour: palette.accent },
      states.map(({ at, shape }) => [at, place(shape)]),
      cursor === undefined ? {} : { markLine: guides(palette.muted, [{ xAxis: cursor }]) },
    ),
    line(
      { name: 'd-factor', colour: palette.text, dash: 'dashed', width: 1 },
      states.map(({ at, dFactor }) => [at, place(dFactor)]),
    ),
  ]
  return framed(palette, ['Shape', 'd-factor'], { xAxis: abscissa(scene), yAxis: yAxis(palette, 'Factor', axis), series }, textAt)
}
