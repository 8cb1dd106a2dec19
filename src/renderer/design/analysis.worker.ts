import { toReply } from '../../shared/api'
import { encode } from '../../shared/codec'
import type { Controller } from '../../shared/control/pid'
import { assess, type Assessment } from '../../shared/design/assess'
import { curvesOf, plotRangeOf, type Curves } from '../../shared/design/curves'
import { baselineOf, type Design } from '../../shared/design/design'

export interface AnalysisRequest {
  design: Design
  controller: Controller
  /** A saved result of this controller, shown in place of a new assessment. */
  stored?: Assessment
}

export interface AnalysedLoop {
  assessment: Assessment
  curves: Curves
}

export interface Analysis {
  design: Design
  shown: AnalysedLoop
  /** Missing if there is none, or if it is the one shown. */
  baseline?: AnalysedLoop
  showsBaseline: boolean
}

// The baseline stays the same while a gain is dragged.
let remembered: { key: string; assessment: Assessment } | undefined

function assessBaseline(design: Design, controller: Controller): Assessment {
  const key = encode(design)
  if (remembered?.key !== key) remembered = { key, assessment: assess({ ...design, ranges: {} }, controller) }
  return remembered.assessment
}

function analyse({ design, controller, stored }: AnalysisRequest): Analysis {
  const baselineController = baselineOf(design)
  const baseline = baselineController && assessBaseline(design, baselineController)
  const showsBaseline = !stored && baseline !== undefined && encode(baseline.controller) === encode(controller)
  const assessment = stored ?? (showsBaseline ? baseline : assess(design, controller))

  const range = plotRangeOf(design, assessment)
  const baselineHorizon = baseline?.figures.stable ? plotRangeOf(design, baseline).horizon : 0
  // The baseline may stretch the time axis, but not so far that it hides the design on show.
  if (baselineHorizon <= 2.5 * range.horizon) range.horizon = Math.max(range.horizon, baselineHorizon)
  const withCurves = (judged: Assessment): AnalysedLoop => ({ assessment: judged, curves: curvesOf(design, judged, range) })
  return {
    design,
    shown: withCurves(assessment),
    baseline: baseline && !showsBaseline ? withCurves(baseline) : undefined,
    showsBaseline,
  }
}

self.addEventListener('message', ({ data }: MessageEvent<AnalysisRequest>) => {
  void toReply(() => analyse(data)).then((reply) => self.postMessage(reply))
})
