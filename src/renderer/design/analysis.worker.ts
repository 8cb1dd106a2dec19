import { toReply } from '../../shared/api'
import { encode } from '../../shared/codec'
import type { Controller } from '../../shared/control/pid'
import { assess, type Assessment } from '../../shared/design/assess'
import { curvesOf, plotRangeOf, type Curves } from '../../shared/design/curves'
import { baselineOf, type Design } from '../../shared/design/design'
import {
  familyCurves,
  saturationCurves,
  type CornerCurves,
  type SaturationCurves,
  type SaturationSettings,
} from '../../shared/design/robustness-curves'

export interface AnalysisRequest {
  design: Design
  controller: Controller
  /** A saved result of this controller, shown in place of a new assessment. */
  stored?: Assessment
  /** Asks for the robustness curves too, which take longer. */
  saturation?: Partial<SaturationSettings>
}

export interface AnalysedLoop {
  assessment: Assessment
  curves: Curves
}

export interface Robustness {
  family: CornerCurves[]
  saturation: SaturationCurves
}

export interface Analysis {
  design: Design
  shown: AnalysedLoop
  /** Missing if there is none, or if it is the one shown. */
  baseline?: AnalysedLoop
  showsBaseline: boolean
  robustness?: Robustness
}

function rememberingLast<Value>(): (key: string, compute: () => Value) => Value {
  let last: { key: string; value: Value } | undefined
  return (key, compute) => (last?.key === key ? last : (last = { key, value: compute() })).value
}

// The baseline stays the same while a gain is dragged.
const baselineAssessment = rememberingLast<Assessment>()
const baselineCurves = rememberingLast<Curves>()

function analyse({ design, controller, stored }: AnalysisRequest): Analysis {
  const baselineController = baselineOf(design)
  const baseline =
    baselineController && baselineAssessment(encode(design), () => assess({ ...design, ranges: {} }, baselineController))
  const showsBaseline = !stored && baseline !== undefined && encode(baseline.controller) === encode(controller)
  const assessment = stored ?? (showsBaseline ? baseline : assess(design, controller))

  const range = plotRangeOf(design, assessment)
  const baselineHorizon = baseline?.figures.stable ? plotRangeOf(design, baseline).horizon : 0
  // The baseline may stretch the time axis, but not so far that it hides the design on show.
  if (baselineHorizon <= 2.5 * range.horizon) range.horizon = Math.max(range.horizon, baselineHorizon)
  return {
    design,
    shown: { assessment, curves: curvesOf(design, assessment, range) },
    baseline:
      baseline && !showsBaseline
        ? { assessment: baseline, curves: baselineCurves(encode([design, range]), () => curvesOf(design, baseline, range)) }
        : undefined,
    showsBaseline,
  }
}

function withRobustness(analysis: Analysis, settings: AnalysisRequest['saturation']): Analysis {
  const { assessment, curves } = analysis.shown
  if (!settings || !assessment.figures.stable) return analysis
  const saturation = saturationCurves(analysis.design, assessment, settings, curves.horizon)
  return { ...analysis, robustness: { family: familyCurves(analysis.design, assessment, curves), saturation } }
}

self.addEventListener('message', ({ data }: MessageEvent<AnalysisRequest>) => {
  void toReply(() => withRobustness(analyse(data), data.saturation)).then((reply) => self.postMessage(reply))
})
