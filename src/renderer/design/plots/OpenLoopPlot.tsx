import { useMemo, type ReactElement } from 'react'
import type { Palette } from '../../../shared/charts/palette'
import { sessionPen } from '../../../shared/charts/pens'
import { withUnit } from '../../../shared/charts/style'
import { timeChart } from '../../../shared/charts/time-axes'
import { formatShort } from '../../../shared/format'
import { usePalette } from '../../charts/use-palette'
import type { OpenLoopAnalysis } from '../analysis'
import { BlockDiagram } from './BlockDiagram'
import { PlotRow, type Plot } from './PlotRow'

function plotOf(palette: Palette, { signals, steps }: OpenLoopAnalysis): Plot {
  const { outputUnit, inputUnit, timeUnit, loadSize } = signals
  const curves = steps.map((curve, i) => ({ pen: sessionPen(palette, i, i === 0 ? 'plant' : `alternative ${i}`), curve }))
  const horizon = Math.min(...steps.map((curve) => curve[curve.length - 1][0]))
  return {
    option: timeChart(palette, { curves, horizon, timeUnit, name: withUnit('Output y', outputUnit) }),
    note: `to a step of ${formatShort(loadSize)} ${inputUnit} at the input, with no controller`,
    pens: curves.map(({ pen }) => pen),
  }
}

/** All that can be drawn before there are gains. */
export function OpenLoopPlot({ openLoop }: { openLoop: OpenLoopAnalysis }): ReactElement {
  const palette = usePalette()
  const plot = useMemo(() => plotOf(palette, openLoop), [palette, openLoop])
  return (
    <>
      <PlotRow plots={{ 'Open-loop response': plot }} />
      <BlockDiagram />
    </>
  )
}
