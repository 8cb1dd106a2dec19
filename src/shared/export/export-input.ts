import type { Figures } from '../control/figures'
import type { Controller } from '../control/pid'
import type { Spans } from '../control/pid-forms'
import type { Method } from '../targets/laws/generic'
import type { Assessment } from '../design/assess'
import type { Design } from '../design/design'
import type { Session } from '../sessions/session'
import type { SampledCheck } from './sampled-check'

/** What is exported. It need not be saved anywhere. */
export interface ExportSubject {
  design: Design
  controller: Controller
  name: string
  notes?: string
  /** The session that it is the result of, if any. */
  session?: Omit<Session, 'history'>
}

export interface ExportSettings {
  /** In seconds. With it, the sampled loop is checked. A design with a target brings its own, and the next three too. */
  sampleTime?: number
  method?: Method
  outputMin?: number
  outputMax?: number
  /** Begins each name in the C file. */
  prefix?: string
  /** For the proportional band; `usualSpans` has the defaults. */
  spans?: Partial<Spans>
  /** Export although the sampled loop is unstable. */
  force?: boolean
}

/** What a format writes from. */
export interface ExportInput extends ExportSubject {
  settings: ExportSettings
  /** Without the notices that bear only on a search. */
  assessment: Assessment
  /** The nominal figures as tuned. They are the assessment's, unless the settings made it judge another loop. */
  tuned: Figures
  sampled?: SampledCheck
  suggestedSampleTime?: number
  /** What the engineer must know before using the design. */
  warnings: string[]
}
