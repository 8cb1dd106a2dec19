import type { EChartsOption } from 'echarts'
import { FIGURES } from '../control/figures'
import { objectiveOfCost } from '../design/cost-objective'
import type { Design } from '../design/design'
import { timeUnitFor } from '../format'
import type { HistoryRow } from '../optimizers/history'
import type { Palette } from './palette'
import { band, baseOption, legend, line, xAxis, yAxis } from './style'

/** How the objective's axis is named, and the size of its unit. */
export interface ObjectiveAxis {
  name: string
  unit: number
}

/** `best` is the objective's best value, which picks the unit of a time. */
export function objectiveAxis({ objective }: Design, best: number): ObjectiveAxis {
  if (typeof objective !== 'string') return { name: 'Weighted sum', unit: 1 }
  const { label, unit } = FIGURES[objective]
  if (unit !== 's') return { name: label, unit: 1 }
  const time = timeUnitFor(best)
  return { name: `${label} (${time.name})`, unit: time.seconds }
}

/** Beyond this factor over the best, a value would flatten the part of the curve that matters. */
const VISIBLE_RANGE = 4

/** The objective of the best and the median candidate. A generation with none acceptable leaves a gap. */
export function convergenceChart(palette: Palette, history: HistoryRow[], { name, unit }: ObjectiveAxis): EChartsOption {
  const best = objectiveOfCost(history[history.length - 1].bestSoFar)
  const curve = (key: 'bestSoFar' | 'median'): number[][] =>
    history.map((row) => {
      const value = objectiveOfCost(row[key])
      return [row.generation, value <= VISIBLE_RANGE * best ? value / unit : Number.NaN]
    })
  return {
    ...baseOption(palette),
    legend: legend(palette, ['Best', 'Median']),
    xAxis: xAxis(palette, 'Generation', { min: 0, minInterval: 1 }),
    yAxis: yAxis(palette, name, { scale: true, splitNumber: 3 }),
    series: [
      line({ name: 'Best', colour: palette.accent }, curve('bestSoFar'), { z: 4, showSymbol: history.length === 1 }),
      line({ name: 'Median', colour: palette.muted, dash: 'dashed', width: 1.2 }, curve('median')),
    ],
  }
}

/** The population's distance to its mean: the average, in a band from the nearest to the furthest member. */
export function diversityChart(palette: Palette, history: HistoryRow[], name: string): EChartsOption {
  const spread = history.filter(({ diversityMin }) => diversityMin > 0)
  return {
    ...baseOption(palette),
    xAxis: xAxis(palette, 'Generation', { min: 0, minInterval: 1 }),
    yAxis: yAxis(palette, name, { type: 'log', splitNumber: 3 }),
    series: [
      band(
        palette.accent,
        spread.map((row) => [row.generation, row.diversityMin, row.diversityMax]),
      ),
      line(
        { name: 'Mean distance', colour: palette.accent },
        spread.map((row) => [row.generation, row.diversity]),
      ),
    ],
  }
}
