import type { Remarks } from '../options'
import type { ClosedLoopFindings, LocalModel } from '../result'
import type { FittedModel, ScaledLog } from './scaled-log'

/** What the fit of a log comes to, in open or in closed loop. */
export interface Outcome extends Remarks {
  /** As it was fitted: with its input kept within the limits that were found. */
  log: ScaledLog
  /** Best first; never empty. */
  fitted: FittedModel[]
  initialInput: number | null
  closedLoop: ClosedLoopFindings | null
  operatingPoints: LocalModel[]
  /** Those of the warnings that no tuning can allow for, and that its verdict must therefore repeat. */
  grave: string[]
}
