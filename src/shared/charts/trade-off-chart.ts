import type { EChartsOption } from 'echarts'
import type { TradeOffPoint } from '../design/trade-off'
import type { ObjectiveAxis } from './history-charts'
import type { Palette } from './palette'
import { baseOption, guides, line, xAxis, yAxis } from './style'

/** The best objective against the limit. Limits that nothing met are marked, and have no point. */
export function tradeOffChart(
  palette: Palette,
  points: TradeOffPoint[],
  limitName: string,
  objective: ObjectiveAxis,
): EChartsOption {
  const label = { show: true, formatter: 'not met', position: 'insideEndTop' } as const
  const data = points.map(({ limit, feasible, objective: value }) => [limit, feasible ? value / objective.unit : Number.NaN])
  return {
    ...baseOption(palette),
    xAxis: xAxis(palette, limitName, { scale: true }),
    yAxis: yAxis(palette, objective.name, { scale: true }),
    series: [
      line({ name: objective.name, colour: palette.accent }, data, {
        showSymbol: true,
        symbol: 'circle',
        symbolSize: 11,
        markLine: guides(
          palette.fail,
          points.filter(({ feasible }) => !feasible).map(({ limit }) => ({ xAxis: limit, label })),
        ),
      }),
    ],
  }
}
