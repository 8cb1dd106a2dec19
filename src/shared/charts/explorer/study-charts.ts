import type { LineSeriesOption, ScatterSeriesOption } from 'echarts'
import { shortened, formatCount, formatNumber, formatShort } from '../../format'
import { errorName, errorOfValue } from '../../functions/scale'
import { quantileOfSorted } from '../../numeric/sample-summary'
import type { FunctionResult, PairResult, RunOutcome } from '../../study/results'
import type { ChartOption } from '../chart-option'
import type { Palette } from '../palette'
import { band, guides, line, MARGINS, tooltip, xAxis, yAxis, type Axis, type Pen } from '../style'
import { contenderPen, finiteRows, fitAxis, framed } from './frame'

export interface StudyScene {
  palette: Palette
  result: FunctionResult
  tolerance: number
  logEvaluations: boolean
}

/** The most runs drawn one by one, over all optimizers. */
export const DRAWN_RUNS = { lines: 300, dots: 3000 } as const
const GRID_POINTS = 100
const RUN_SERIES = 'run '

/** The index of the run whose line or dot an ECharts click event is on. */
export function clickedRun({ seriesId = '', value }: { seriesId?: string; value?: unknown }): number | undefined {
  if (seriesId.startsWith(RUN_SERIES)) return Number(seriesId.slice(RUN_SERIES.length))
  return Array.isArray(value) && typeof value[2] === 'number' ? value[2] : undefined
}

const penOf = (palette: Palette, { optimizer, label }: PairResult): Pen => contenderPen(palette, optimizer, label)
const firstRuns = (pair: PairResult, pairs: PairResult[], most: number): RunOutcome[] =>
  pair.runs.slice(0, Math.ceil(most / pairs.length))

function evaluationsAxis({ palette, result, logEvaluations }: StudyScene): Axis {
  const max = Math.max(2, ...result.pairs.map(({ budget }) => budget))
  return xAxis(palette, 'Evaluations', logEvaluations ? { type: 'log', min: 1, max } : { min: 0, max, minInterval: 1 })
}

/** For each count of evaluations on a grid: it, and the quartiles of the runs' errors. */
export function errorQuartiles(
  { info, reference }: FunctionResult,
  { runs, budget }: PairResult,
  logarithmic: boolean,
): number[][] {
  const shares = Array.from({ length: GRID_POINTS + 1 }, (_, i) => i / GRID_POINTS)
  const grid = new Set(shares.map((share) => Math.max(1, Math.round(logarithmic ? budget ** share : budget * share))))
  const passed = new Int32Array(runs.length)
  return Array.from(grid, (evaluations) => {
    const errors = new Float64Array(runs.length)
    for (const [n, { record }] of runs.entries()) {
      while (record.trace.evaluations[passed[n]] <= evaluations) passed[n]++
      errors[n] = passed[n] === 0 ? Infinity : errorOfValue(info, record.trace.values[passed[n] - 1], reference)
    }
    errors.sort()
    return [evaluations, ...[0.25, 0.5, 0.75].map((share) => quantileOfSorted(errors, share))]
  })
}

export function medianChart(scene: StudyScene, showsRuns: boolean): ChartOption {
  const { palette, result, tolerance, logEvaluations } = scene
  const { info, reference, pairs } = result
  const quartiles = pairs.map((pair) => errorQuartiles(result, pair, logEvaluations))
  const singles = (showsRuns ? pairs : []).flatMap((pair) =>
    firstRuns(pair, pairs, DRAWN_RUNS.lines).map(({ record: { index, trace, evaluations } }) => {
      const points = trace.values.map((value, i) => [trace.evaluations[i], errorOfValue(info, value, reference)])
      return { pair, index, points: [...points, [evaluations, points.at(-1)?.[1] ?? Number.NaN]] }
    }),
  )
  const { place, textAt, axis } = fitAxis([
    ...quartiles.flat().flatMap((row) => row.slice(1)),
    ...singles.flatMap(({ points }) => points.map(([, error]) => error)),
  ])

  // On a log axis, whatever lies below the bottom is placed on it.
  const showsTolerance = place(tolerance) > place(0)
  const runLines = singles.map(({ pair, index, points }): LineSeriesOption => {
    const placed = points.map(([x, error]) => [x, place(error)])
    return line(penOf(palette, pair), placed, {
      id: `${RUN_SERIES}${index}`,
      lineStyle: { width: 0.7, opacity: 0.45 },
      emphasis: { lineStyle: { width: 2, opacity: 1 } },
      step: 'end',
      triggerLineEvent: true,
      tooltip: { show: false },
      z: 2,
    })
  })
  const summaries = pairs.flatMap((pair, i) => {
    const pen = penOf(palette, pair)
    const rows = quartiles[i].map(([x, ...errors]) => [x, ...errors.map(place)])
    const median = line(
      pen,
      rows.map(([x, , middle]) => [x, middle]),
      {
        z: 4,
        showSymbol: rows.length === 1,
        ...(i === 0 && showsTolerance && { markLine: guides(palette.muted, [{ yAxis: place(tolerance) }]) }),
      },
    )
    const shade = band(pen.colour, finiteRows(rows.map(([x, low, , high]) => [x, low, high])))
    return showsRuns ? [median] : [median, { ...shade, name: pen.name }]
  })
  return framed(
    palette,
    pairs.map(({ label }) => label),
    { xAxis: evaluationsAxis(scene), yAxis: yAxis(palette, errorName(info), axis), series: [...summaries, ...runLines] },
    textAt,
  )
}

/** The share of runs that have reached the target, against the evaluations spent. */
export function ecdfChart(scene: StudyScene, wantedRate: number): ChartOption {
  const { palette, result } = scene
  const series = result.pairs.map((pair, i) => {
    const hits = Float64Array.from(pair.runs, ({ toTarget }) => toTarget)
      .filter(Number.isFinite)
      .toSorted()
    const steps = Array.from(hits, (evaluations, n) => [evaluations, (100 * (n + 1)) / pair.runs.length])
    return line(penOf(palette, pair), [[1, 0], ...steps, [pair.budget, 100 * pair.successRate]], {
      step: 'end',
      ...(i === 0 && { markLine: guides(palette.muted, [{ yAxis: 100 * wantedRate }]) }),
    })
  })
  return framed(
    palette,
    result.pairs.map(({ label }) => label),
    {
      xAxis: evaluationsAxis(scene),
      yAxis: yAxis(palette, 'Runs at the target (%)', { min: 0, max: 100, interval: 25 }),
      series,
    },
    (share) => `${formatShort(share, 3)} %`,
  )
}

const BOX = { half: 0.3, longestLabel: 26 }

/** One row per optimizer: quartiles and median, whiskers from best to worst, and a dot for each run. */
export function boxChart({ palette, result: { info, pairs } }: StudyScene): ChartOption {
  const { place, axis } = fitAxis(pairs.flatMap(({ errors }) => errors))
  const series = pairs.flatMap((pair, i): [LineSeriesOption, ScatterSeriesOption] => {
    const { colour } = penOf(palette, pair)
    const { best, lowerQuartile, median, upperQuartile, worst } = pair.summary
    const [a, low, middle, high, b] = [best, lowerQuartile, median, upperQuartile, worst].map(place)
    const [y, top, bottom, gap] = [i + 1, i + 1 - BOX.half, i + 1 + BOX.half, [Number.NaN, Number.NaN]]
    const strokes = [
      [a, y, low, y],
      [high, y, b, y],
      [low, top, high, top],
      [low, bottom, high, bottom],
      ...[low, middle, high].map((x) => [x, top, x, bottom]),
    ]
    const runs = firstRuns(pair, pairs, DRAWN_RUNS.dots)
    return [
      line(
        { name: pair.label, colour, width: 1.4 },
        strokes.flatMap((stroke) => [stroke.slice(0, 2), stroke.slice(2), gap]),
        { silent: true, z: 3 },
      ),
      {
        type: 'scatter',
        color: colour,
        symbolSize: 6,
        itemStyle: { opacity: 0.45 },
        z: 4,
        // Spread by the golden ratio, so that equal errors do not hide each other.
        data: runs.map(({ error, record }, n) => [
          place(error),
          y + 1.5 * BOX.half * (((n * 0.618 + 0.5) % 1) - 0.5),
          record.index,
        ]),
        tooltip: {
          formatter: ({ dataIndex }: { dataIndex: number }) => {
            const { seed, error, record } = runs[dataIndex]
            return `Seed ${seed}: ${formatNumber(error)} after ${formatCount(record.evaluations)} evaluations`
          },
        },
      },
    ]
  })
  const labels = pairs.map(({ label }) => shortened(label, BOX.longestLabel))
  return framed(palette, [], {
    grid: { ...MARGINS, left: 16 + 5.6 * Math.max(...labels.map(({ length }) => length)), outerBoundsMode: 'none' },
    tooltip: tooltip(palette, 'item'),
    xAxis: xAxis(palette, errorName(info), axis),
    yAxis: yAxis(palette, '', {
      min: 0.5,
      max: pairs.length + 0.5,
      inverse: true,
      splitLine: { show: false },
      axisLabel: { customValues: pairs.map((_, i) => i + 1), formatter: (y: number) => labels[y - 1] ?? '' },
    }),
    series,
  })
}
