import type { Figures } from '../control/figures'
import type { StepFault } from '../control/loop'
import type { Controller } from '../control/pid'
import type { Settings } from '../targets/target'
import type { LimitCheck } from './limits'

/** A controller judged against a design. Every figure belongs to `controller` exactly as it stands here. */
export interface Judgement {
  controller: Controller
  /** With a target: the same controller in the target's own numbers. */
  settings?: Settings
  figures: Figures
  /** Each figure at its worst over the design's corners. */
  worstCase: Figures
  limits: LimitCheck[]
  /** With a target: why the step fails at some corner, or that the target would not run these gains. */
  fault?: StepFault | 'refused'
  /** Stable, without a fault and within every limit, at every corner. */
  feasible: boolean
}

/** Something that the engineer must know before using a design. A `remark` alone casts no doubt on it. */
export interface Notice {
  kind:
    | 'unstable'
    | 'limit'
    | 'objective'
    | 'shortfall'
    | 'edge'
    | 'cliff'
    | 'estimate'
    | 'fragile'
    | 'load'
    | 'step'
    | 'trap'
    | 'plant'
    | 'measured'
    | 'fit'
    | 'kick'
    | 'noise'
    | 'worse'
    | 'penalty'
    | 'bandwidth'
    | 'remark'
  message: string
}
