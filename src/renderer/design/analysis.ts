import { encode } from '../../shared/codec'
import type { Controller } from '../../shared/control/pid'
import { moved, type TimeCurve } from '../../shared/control/time-curve'
import { assess, type Assessment } from '../../shared/design/assess'
import { casesOf, cornersOf, type Case, type Corner } from '../../shared/design/corners'
import { curvesOf, plotRangeOf, type Curves, type Domain, type PlotRange } from '../../shared/design/curves'
import { baselineOf, type Design } from '../../shared/design/design'
import { noisyStep, usualNoise, type NoisyStep } from '../../shared/design/noisy-step'
import {
  familyCurves,
  saturationCurves,
  type CornerCurves,
  type SaturationCurves,
  type SaturationSettings,
} from '../../shared/design/robustness-curves'
import { signalsOf, type Signals } from '../../shared/design/signals'
import { gradeOf, type Grade } from '../../shared/design/verdict'
import { openLoopStep } from '../../shared/plants/open-loop-step'
import { plantRoots, resonancesAmong } from '../../shared/plants/plant-roots'
import { resolvePlant } from '../../shared/plants/plant-spec'

/** What is on screen. Nothing else is computed. */
export type View =
  | { kind: 'responses'; noise?: { deviation?: number } }
  | { kind: 'frequency' }
  | { kind: 'robustness'; saturation: SaturationSettings }

export interface AnalysisSubject {
  design: Design
  /** A tuning rule's gains, as the baseline in place of the present ones. */
  rule?: Controller
}

export interface AnalysisRequest {
  controller: Controller
  /** A saved result of this controller, shown in place of a new assessment. */
  stored?: Assessment
  view: View
}

export interface AnalysedLoop {
  assessment: Assessment
  curves: Curves
  noisy?: NoisyStep
}

export interface Robustness {
  family: CornerCurves[]
  saturation: SaturationCurves
}

export interface LoopAnalysis {
  view: View
  shown: AnalysedLoop
  grade: Grade
  /** Missing if there is none, or if it is the one shown. */
  baseline?: AnalysedLoop
  showsBaseline: boolean
  /** The standard deviation of the noise, if that was asked for. */
  noise?: number
  robustness?: Robustness
}

/** The plant and its alternatives after a step of `signals.loadSize` at their input. */
export interface OpenLoopAnalysis {
  signals: Signals
  steps: TimeCurve[]
}

const DOMAINS: Record<View['kind'], Domain> = { responses: 'time', frequency: 'frequency', robustness: 'both' }
/** The baseline may stretch a time axis by this factor; more would hide the design on show. */
const MAX_STRETCH = 2.5

const QUICK = { corners: 9, order: 5 }

/** In some hundredths of a second, even with no code compiled. Ringing and a target's samples are followed to their end, which can take far longer. */
export function isQuickToAnalyse(design: Design): boolean {
  const cases = casesOf(design)
  const isPlain = ({ plant }: Case): boolean =>
    plant.den.length <= QUICK.order + 1 && resonancesAmong(plantRoots(plant).poles).length === 0
  return !design.target && cases.length <= QUICK.corners && cases.every(isPlain)
}

/** One design. What concerns only its baseline is kept, since that stays the same while a gain is dragged. */
export class Analyser {
  private builtCorners: Corner[] | undefined
  private readonly baseline: { assessment: Assessment; range: PlotRange } | undefined
  private drawnBaseline: { key: string; loop: AnalysedLoop } | undefined
  private readonly design: Design

  constructor({ design, rule }: AnalysisSubject) {
    this.design = design
    const controller = rule ?? baselineOf(design)
    const assessment = controller && assess({ ...design, ranges: {} }, controller, this.corners)
    this.baseline = assessment && { assessment, range: plotRangeOf(design, assessment) }
  }

  /** An open loop and a stored result need none. */
  private get corners(): Corner[] {
    return (this.builtCorners ??= cornersOf(this.design))
  }

  openLoop(): OpenLoopAnalysis {
    const { plant, alternatives = [] } = this.design
    const signals = signalsOf(this.design)
    const stepOf = (spec: typeof plant): TimeCurve =>
      moved(openLoopStep(resolvePlant(spec)), signals.rest.output, signals.loadSize)
    return { signals, steps: [plant, ...alternatives].map(stepOf) }
  }

  analyse({ controller, stored, view }: AnalysisRequest): LoopAnalysis {
    const { design, baseline } = this
    const showsBaseline = !stored && baseline !== undefined && encode(baseline.assessment.controller) === encode(controller)
    const assessment = stored ?? (showsBaseline ? baseline.assessment : assess(design, controller, this.corners))
    const range = this.rangeFor(assessment)
    const noise = view.kind === 'responses' && view.noise ? (view.noise.deviation ?? usualNoise(design)) : undefined
    const draw = (judged: Assessment): AnalysedLoop => ({
      assessment: judged,
      curves: curvesOf(design, judged, range, DOMAINS[view.kind]),
      noisy: noise !== undefined && judged.figures.stable ? noisyStep(design, judged, noise, range.horizon) : undefined,
    })
    const shown = draw(assessment)
    const key = encode([range, view.kind, noise])
    const beside = showsBaseline ? undefined : baseline
    if (beside && this.drawnBaseline?.key !== key) this.drawnBaseline = { key, loop: draw(beside.assessment) }
    const robustness =
      view.kind === 'robustness' && assessment.figures.stable
        ? {
            family: familyCurves(design, assessment, range),
            saturation: saturationCurves(design, assessment, view.saturation, range.horizon),
          }
        : undefined
    const grade = gradeOf(design, assessment)
    return { view, shown, grade, baseline: beside && this.drawnBaseline?.loop, showsBaseline, noise, robustness }
  }

  private rangeFor(assessment: Assessment): PlotRange {
    const range = plotRangeOf(this.design, assessment)
    if (!this.baseline?.assessment.figures.stable || !assessment.figures.stable) return range
    for (const key of ['horizon', 'loadHorizon'] as const) {
      const wanted = this.baseline.range[key]
      if (wanted <= MAX_STRETCH * range[key]) range[key] = Math.max(range[key], wanted)
    }
    return range
  }
}
