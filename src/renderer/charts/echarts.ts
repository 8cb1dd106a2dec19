import { use as register } from 'echarts/core'
import { CanvasRenderer } from 'echarts/renderers'
import { ECHARTS_PARTS } from '../../shared/charts/echarts-parts'

register([...ECHARTS_PARTS, CanvasRenderer])

export { init, type ECharts } from 'echarts/core'
