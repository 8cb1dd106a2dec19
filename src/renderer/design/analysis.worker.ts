import { toReply } from '../../shared/api'
import { encode } from '../../shared/codec'
import type { Controller } from '../../shared/control/pid'
import { timeCurve, type TimeCurve } from '../../shared/control/time-curve'
import { assess, type Assessment } from '../../shared/design/assess'
import { nominalCorner } from '../../shared/design/corners'
import { curvesOf, plotRangeOf, type Curves } from '../../shared/design/curves'
import { baselineOf, type Design } from '../../shared/design/design'
import {
  familyCurves,
  loadHorizon,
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
  load: { horizon: number; shown: TimeCurve; baseline?: TimeCurve }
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
  const { design, shown, baseline } = analysis
  const nominal = nominalCorner(design)
  const { loop } = nominal
  if (!settings || !nominal.close(shown.assessment.controller)) return analysis
  const { horizon: stepHorizon } = shown.curves
  const saturation = saturationCurves(design, shown.assessment, settings, stepHorizon, loop.response('control', Infinity))
  const horizon = loadHorizon(loop, stepHorizon)
  const load: Robustness['load'] = { horizon, shown: timeCurve(loop, 'load', horizon) }
  if (baseline && nominal.close(baseline.assessment.controller)) load.baseline = timeCurve(loop, 'load', horizon)
  return { ...analysis, robustness: { load, family: familyCurves(design, shown.assessment, stepHorizon), saturation } }
}

self.addEventListener('message', ({ data }: MessageEvent<AnalysisRequest>) => {
  void toReply(() => withRobustness(analyse(data), data.saturation)).then((reply) => self.postMessage(reply))
})
