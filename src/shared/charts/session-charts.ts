import type { EChartsOption, ScatterSeriesOption } from 'echarts'
import { formatFigure } from '../control/figure-text'
import { FIGURES, type FigureKey } from '../control/figures'
import { objectiveOfCost } from '../design/cost-objective'
import type { Curves } from '../design/curves'
import type { Level } from '../design/verdict'
import { timeUnitFor, type TimeUnit } from '../format'
import type { FigurePoint } from '../sessions/query'
import type { Session } from '../sessions/session'
import { listedName } from '../sessions/summary'
import type { Palette } from './palette'
import { baseOption, legend, line, MARGINS, tooltip, withUnit, xAxis, yAxis, type Axis, type Pen } from './style'
import type { LoopTrace } from './time-charts'

/** Beyond this factor over a run's best, a value would flatten the part of the curve that matters. */
const VISIBLE_RANGE = 5
/** Values that span more than this factor get a log axis. */
const LINEAR_RANGE = 100
/** Labels take turns, because compared sessions often lie close together. */
const SIDES = ['top', 'right', 'bottom', 'left'] as const
const PLAIN: TimeUnit = { name: '', seconds: 1 }

function scaleOf(values: number[]): Partial<Axis> {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity)
  return low > 0 && values.some((value) => value > LINEAR_RANGE * low) ? { type: 'log' } : { scale: true }
}

/** The unit in which `typical` reads well, and the axis name with it. */
function figureAxis(key: FigureKey, typical: number): { name: string; unit: number } {
  const { label, unit } = FIGURES[key]
  const time = unit === 's' ? timeUnitFor(typical) : PLAIN
  const shown = time.name || (unit === 'input' ? '' : unit)
  return { name: withUnit(label, shown), unit: time.seconds }
}

/** The loops of a comparison that have a result. The baseline goes first, since the first gets the settling band and the margins. */
export function comparedTraces(
  runs: { pen: Pen; session: Session }[],
  curves: (Curves | undefined)[],
  baseline: number,
): LoopTrace[] {
  const traces = runs.map(({ pen, session: { result } }, slot) => {
    const own = curves[slot]
    return own && result && { pen, curves: own, figures: result.figures }
  })
  return [traces[baseline], ...traces.toSpliced(baseline, 1)].filter((trace) => trace !== undefined)
}

/** Each run's best objective against evaluations, which unlike generations compare across optimizers. */
export function convergenceOverlay(palette: Palette, runs: { pen: Pen; session: Session }[]): EChartsOption | undefined {
  const drawn = runs.flatMap(({ pen, session: { design, history } }) => {
    const best = objectiveOfCost(history.at(-1)?.bestSoFar ?? Number.NaN)
    const isLevel = (i: number): boolean => history[i - 1]?.bestSoFar === history[i + 1]?.bestSoFar && history.length > 1
    const rows = history.filter(({ bestSoFar }, i) => objectiveOfCost(bestSoFar) <= VISIBLE_RANGE * best && !isLevel(i))
    return rows.length > 0 ? [{ pen, objective: design.objective, best, rows }] : []
  })
  if (drawn.length === 0) return undefined
  const [{ objective, best }] = drawn
  const isShared = typeof objective === 'string' && drawn.every((run) => run.objective === objective)
  const { name, unit } = isShared ? figureAxis(objective, best) : { name: "Each run's own objective", unit: 1 }
  return {
    ...baseOption(palette),
    xAxis: xAxis(palette, 'Evaluations', { type: 'log', max: 'dataMax' }),
    yAxis: yAxis(palette, name, scaleOf(drawn.map((run) => run.best))),
    series: drawn.map(({ pen, rows }) =>
      line(
        pen,
        rows.map(({ evaluations, bestSoFar }) => [evaluations, objectiveOfCost(bestSoFar) / unit]),
        { showSymbol: rows.length === 1 },
      ),
    ),
  }
}

/** A session that stands out in a scatter, with the letter and colour that it has in a comparison. */
export interface MarkedSession {
  id: string
  letter: string
  colour: string
}

const SCATTERED = [
  { level: 'pass', name: 'Pass', colour: 'pass', symbol: 'circle' },
  { level: 'doubt', name: 'Doubt', colour: 'warn', symbol: 'diamond' },
  { level: 'unchecked', name: 'No limits', colour: 'muted', symbol: 'rect' },
  { level: 'fail', name: 'Fail', colour: 'fail', symbol: 'triangle' },
] as const satisfies { level: Level; name: string; colour: keyof Palette; symbol: string }[]

/** The session that a click on `figureScatter` met. */
export function pickedPoint(
  points: FigurePoint[],
  { seriesIndex = 0, dataIndex }: { seriesIndex?: number; dataIndex: number },
): FigurePoint | undefined {
  return points.filter(({ level }) => level === SCATTERED.at(seriesIndex)?.level).at(dataIndex)
}

export function figureScatter(
  palette: Palette,
  points: FigurePoint[],
  [xKey, yKey]: [FigureKey, FigureKey],
  marked: MarkedSession[],
): EChartsOption {
  const median = (values: number[]): number => Float64Array.from(values).toSorted()[values.length >> 1]
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)]
  const [across, up] = [figureAxis(xKey, median(xs)), figureAxis(yKey, median(ys))]
  const series = (name: string, own: FigurePoint[], style: ScatterSeriesOption): ScatterSeriesOption => ({
    type: 'scatter',
    name,
    large: true,
    largeThreshold: 500,
    symbolSize: points.length > 500 ? 5 : 8,
    // A name goes through ECharts' own tooltip, which escapes it.
    data: own.map((point) => ({ name: listedName(point), value: [point.x / across.unit, point.y / up.unit] })),
    ...style,
  })
  const valueFormatter = (value: unknown): string => {
    const [x, y] = value as number[]
    return `${formatFigure(xKey, x * across.unit)}, ${formatFigure(yKey, y * up.unit)}`
  }
  const shown = SCATTERED.filter(({ level }) => points.some((point) => point.level === level)).map(({ name }) => name)
  const whole = { encode: { tooltip: [0, 1] } }
  return {
    ...baseOption(palette),
    grid: { ...MARGINS, top: 22, outerBoundsMode: 'none' },
    legend: { ...legend(palette, shown), top: 0, itemWidth: 9, itemHeight: 9 },
    tooltip: { ...tooltip(palette, 'item'), valueFormatter },
    xAxis: xAxis(palette, across.name, { splitNumber: 6, ...scaleOf(xs) }),
    yAxis: yAxis(palette, up.name, scaleOf(ys)),
    series: [
      ...SCATTERED.map(({ level, name, colour, symbol }) =>
        series(
          name,
          points.filter((point) => point.level === level),
          { ...whole, color: palette[colour], symbol },
        ),
      ),
      ...marked.map(({ id, letter, colour }, slot) =>
        series(
          letter,
          points.filter((point) => point.id === id),
          {
            silent: true,
            symbolSize: 16,
            z: 5,
            itemStyle: { color: 'transparent', borderColor: colour, borderWidth: 2, opacity: 1 },
            label: {
              show: true,
              formatter: letter,
              position: SIDES[slot % SIDES.length],
              color: palette.text,
              fontWeight: 'bold',
            },
          },
        ),
      ),
    ],
  }
}
