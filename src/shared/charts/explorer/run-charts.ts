import { errorName, errorOfValue, valueOfCost } from '../../functions/scale'
import type { FunctionInfo } from '../../functions/test-function'
import type { HistoryRow } from '../../optimizers/history'
import type { ChartOption } from '../chart-option'
import type { Palette } from '../palette'
import { band, guides, line, xAxis, yAxis, type Axis, type Pen } from '../style'
import { finiteRows, fitAxis, framed } from './frame'

export type Abscissa = 'generation' | 'evaluations'

export interface PlottedRun {
  pen: Pen
  info: FunctionInfo
  history: HistoryRow[]
}

/** The run in front, in full, and the pinned ones, with one line each. */
export interface RunScene {
  palette: Palette
  front: PlottedRun
  pinned: PlottedRun[]
  along: Abscissa
}

export const abscissa = ({ palette, along }: RunScene): Axis =>
  xAxis(palette, along === 'generation' ? 'Generation' : 'Evaluations', {
    min: 0,
    max: 'dataMax',
    minInterval: 1,
    axisLabel: { showMaxLabel: false },
  })
const thin = (pen: Pen): Pen => ({ ...pen, width: 1.4 })

/** The error where the optimum is known, and otherwise the value. */
function plotted(info: FunctionInfo, cost: number): number {
  const value = valueOfCost(info, cost)
  return info.optimum === undefined ? value : errorOfValue(info, value, info.optimum)
}

function plottedName(info: FunctionInfo): string {
  if (info.optimum !== undefined) return errorName(info)
  return info.sense === 'design' ? 'Objective' : 'Value'
}

/** `cursor` marks the generation that the map shows. */
export function costChart(scene: RunScene, cursor?: number): ChartOption {
  const { palette, front, pinned, along } = scene
  // Once the function has moved, the best value ever seen says nothing.
  const leading = ({ info }: PlottedRun): 'best' | 'bestSoFar' => (info.moving ? 'best' : 'bestSoFar')
  const population: ['best' | 'median' | 'mean' | 'worst', Pen][] = [
    ['best', { name: 'Best', colour: palette.accent, dash: 'dotted', width: 1.2 }],
    ['median', { name: 'Median', colour: palette.text, dash: 'dashed', width: 1 }],
    ['mean', { name: 'Mean', colour: palette.muted, dash: [8, 3, 2, 3], width: 1 }],
    ['worst', { name: 'Worst', colour: palette.muted, width: 0.8 }],
  ]
  const curves = [
    { run: front, key: leading(front), pen: { ...front.pen, name: front.info.moving ? 'Current best' : 'Best so far' } },
    ...population
      // A design's costs are not linear in its objective, so their mean stands for no objective.
      .filter(([key]) => key !== leading(front) && !(key === 'mean' && front.info.sense === 'design'))
      .map(([key, pen]) => ({ run: front, key, pen })),
    ...pinned.map((run) => ({ run, key: leading(run), pen: thin(run.pen) })),
  ].map(({ run, key, pen }) => ({
    pen,
    points: run.history.map((row) => [row[along], plotted(run.info, row[key])]),
  }))

  const { place, textAt, axis } = fitAxis(curves.flatMap(({ points }) => points.map(([, value]) => value)))
  const quartiles = front.history.map((row) => [
    row[along],
    ...[row.lowerQuartile, row.upperQuartile].map((cost) => place(plotted(front.info, cost))),
  ])
  const series = curves.map(({ pen, points }, i) =>
    line(
      pen,
      points.map(([x, value]) => [x, place(value)]),
      {
        z: i === 0 ? 5 : 3,
        showSymbol: points.length === 1,
        ...(i === 0 && cursor !== undefined && { markLine: guides(palette.muted, [{ xAxis: cursor }]) }),
      },
    ),
  )
  return framed(
    palette,
    curves.map(({ pen }) => pen.name),
    {
      xAxis: abscissa(scene),
      yAxis: yAxis(palette, plottedName(front.info), axis),
      series: [band(palette.accent, finiteRows(quartiles)), ...series],
    },
    textAt,
  )
}

function overlay(
  scene: RunScene,
  key: 'diversity' | 'step',
  name: string,
  { bandOf, linear }: { bandOf?: (row: HistoryRow) => number[]; linear?: boolean },
): ChartOption {
  const { palette, front, pinned, along } = scene
  const runs = [front, ...pinned]
  const ranges = bandOf ? front.history.map((row) => [row[along], ...bandOf(row)]) : []
  const { place, textAt, axis } = fitAxis(
    [
      ...runs.flatMap(({ history }) => history.map((row) => row[key] ?? Number.NaN)),
      ...ranges.flatMap((range) => range.slice(1)),
    ],
    linear,
  )
  const lines = runs.map((run) =>
    line(
      run === front ? run.pen : thin(run.pen),
      run.history.map((row) => [row[along], place(row[key] ?? Number.NaN)]),
    ),
  )
  const shade = band(palette.accent, finiteRows(ranges.map(([x, low, high]) => [x, place(low), place(high)])))
  return framed(palette, [], { xAxis: abscissa(scene), yAxis: yAxis(palette, name, axis), series: [shade, ...lines] }, textAt)
}

export function spreadChart(scene: RunScene): ChartOption {
  return overlay(scene, 'diversity', 'Distance', { bandOf: (row) => [row.diversityMin, row.diversityMax] })
}

export function stepChart(scene: RunScene): ChartOption {
  const steps = scene.front.history.map(({ step = 0 }) => step)
  // A step that stays large for much of the run follows a schedule, whose shape a log axis would hide.
  return overlay(scene, 'step', 'Step', { linear: steps.filter((step) => step > steps[0] / 3).length > steps.length / 3 })
}

export function bestIndexChart(scene: RunScene): ChartOption {
  const { palette, front, along } = scene
  const data = front.history.map((row) => [row[along], row.bestIndex])
  return framed(
    palette,
    [],
    {
      xAxis: abscissa(scene),
      yAxis: yAxis(palette, 'Member', { min: 0, minInterval: 1 }),
      series: [
        { type: 'scatter', name: 'Index of the best', data, symbolSize: 3, color: palette.accent, emphasis: { disabled: true } },
      ],
    },
    String,
  )
}
