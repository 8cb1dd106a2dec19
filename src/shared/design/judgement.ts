import type { Figures } from '../control/figures'
import type { Controller } from '../control/pid'
import type { LimitCheck } from './limits'

/** A controller judged against a design. Every figure belongs to `controller` exactly as it stands here. */
export interface Judgement {
  controller: Controller
  figures: Figures
  /** Each figure at its worst over the design's corners. */
  worstCase: Figures
  limits: LimitCheck[]
  /** Stable and within every limit, at every corner. */
  feasible: boolean
}
