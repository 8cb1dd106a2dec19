import { analyse } from './analysis'
import { fittedDesign } from './fitted-design'
import type { IdentifyOptions } from './options'
import { readLog, type Log } from './reading/log'
import type { Identification, SecondLogCheck } from './result'
import { checkAgainst } from './second-log'
import { chooseTable, recordingOf } from './signals/recording'

/** Fits models to a log, given as a file's bytes or as text. What is unreadable, ambiguous or too poor is an `InputError`. */
export function identify(source: Uint8Array | string, options: IdentifyOptions = {}): Identification {
  return identifyLog(readLog(source), options).result
}

/** `fileName` is for the design's evidence. `check` tries the models on a second log. */
export function identifyLog(
  log: Log,
  options: IdentifyOptions,
  fileName?: string,
): { result: Identification; check: (second: Log) => SecondLogCheck } {
  const analysis = analyse(recordingOf(chooseTable(log, options), options), options)
  return {
    result: { ...analysis.findings, design: fittedDesign(analysis, 0, fileName) },
    check: (second) => checkAgainst(analysis, second, options),
  }
}
