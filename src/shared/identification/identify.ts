import { analyse } from './analysis'
import { fittedDesign } from './fitted-design'
import type { IdentifyOptions } from './options'
import { readLog } from './reading/log'
import type { Identification } from './result'
import { chooseTable, recordingOf } from './signals/step-test'

export type { ColumnUsed, Identification } from './result'

/** What goes with a log, beside the options that say how to read it. */
export interface LogContext {
  /** For the design's evidence. */
  fileName?: string
}

/** Fits models to a log, given as a file's bytes or as text. What is unreadable, ambiguous or too poor is an `InputError`. */
export function identify(
  source: Uint8Array | string,
  options: IdentifyOptions = {},
  { fileName }: LogContext = {},
): Identification {
  const analysis = analyse(recordingOf(chooseTable(readLog(source), options), options), options)
  return { ...analysis.findings, design: fittedDesign(analysis, 0, fileName) }
}
