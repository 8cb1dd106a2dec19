import type { Palette } from '../../../shared/charts/palette'
import type { Pen } from '../../../shared/charts/style'
import type { LoopTrace } from '../../../shared/charts/time-charts'
import type { AnalysedLoop, Analysis } from '../analysis.worker'

export function designPen(palette: Palette): Pen {
  return { name: 'Design', colour: palette.accent }
}

export function baselinePen(palette: Palette): Pen {
  return { name: 'C0', colour: palette.muted, dash: 'dashed', width: 1.2 }
}

/** The design on show, then the baseline. */
export function tracesOf(palette: Palette, { shown, baseline }: Analysis): LoopTrace[] {
  const trace = ({ curves, assessment }: AnalysedLoop, pen: Pen): LoopTrace => ({ pen, curves, figures: assessment.figures })
  return [trace(shown, designPen(palette)), ...(baseline ? [trace(baseline, baselinePen(palette))] : [])]
}
