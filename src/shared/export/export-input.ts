import type { Controller } from '../control/pid'
import type { Spans } from '../control/pid-forms'
import type { Method } from '../targets/laws/generic'
import type { Assessment } from '../design/assess'
import type { Design } from '../design/design'
import type { SampledCheck } from './sampled-check'

/** What is exported. It need not be saved anywhere. */
export interface ExportSubject {
  design: Design
  controller: Controller
  name: string
  notes?: string
}

export interface ExportSettings {
  /** In seconds. With it, the sampled loop is checked. */
  sampleTime?: number
  method?: Method
  outputMin?: number
  outputMax?: number
  /** Begins each name in the C file. */
  prefix?: string
  spans?: Spans
  /** Export although the sampled loop is unstable. */
  force?: boolean
}

/** What a format writes from. */
export interface ExportInput extends ExportSubject {
  settings: ExportSettings
  assessment: Assessment
  sampled?: SampledCheck
  suggestedSampleTime?: number
  /** What the engineer must know before using the design. */
  warnings: string[]
}
