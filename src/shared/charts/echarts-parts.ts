import { LineChart, ScatterChart } from 'echarts/charts'
import { GridComponent, LegendPlainComponent, MarkAreaComponent, MarkLineComponent, TooltipComponent } from 'echarts/components'

/** The parts of ECharts that the charts use, with either renderer. */
export const ECHARTS_PARTS = [
  LineChart,
  ScatterChart,
  GridComponent,
  LegendPlainComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
]
