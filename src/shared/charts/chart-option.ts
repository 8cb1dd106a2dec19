import type { EChartsOption } from 'echarts'

export interface ChartSize {
  width: number
  height: number
}

/** An option, or a way to make one for a chart whose axes depend on its shape. */
export type ChartOption = EChartsOption | ((size: ChartSize) => EChartsOption)

export function optionAt(option: ChartOption, size: ChartSize): EChartsOption {
  return typeof option === 'function' ? option(size) : option
}
