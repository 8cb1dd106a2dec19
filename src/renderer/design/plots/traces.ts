import type { Palette } from '../../../shared/charts/palette'
import type { Pen } from '../../../shared/charts/style'
import type { LoopTrace } from '../../../shared/charts/time-charts'
import type { AnalysedLoop, View } from '../analysis'
import { useAnalysis, type Analysis } from '../analysis-store'
import { useDesign } from '../design-store'

/** What the design on show is measured against. */
export function useBaselineName(): 'Present' | 'Rule' {
  return useDesign(({ rule }) => (rule ? 'Rule' : 'Present'))
}

/** The analysis, once it holds the curves of that view. */
export function useAnalysisOf(kind: View['kind']): Analysis | undefined {
  return useAnalysis(({ analysis }) => (analysis?.view.kind === kind ? analysis : undefined))
}

/** The design on show, then the baseline. */
export function tracesOf(palette: Palette, { shown, baseline, showsBaseline }: Analysis, baselineName: string): LoopTrace[] {
  const trace = ({ curves, assessment }: AnalysedLoop, pen: Pen): LoopTrace => ({ pen, curves, figures: assessment.figures })
  const before = `${baselineName} gains`
  return [
    trace(shown, { name: showsBaseline ? before : 'New gains', colour: palette.accent }),
    ...(baseline ? [trace(baseline, { name: before, colour: palette.muted, dash: 'dashed', width: 1.3 })] : []),
  ]
}
