import { formatShort } from '../format'
import { doubtsAbout } from './fitting/doubts'
import { fitModels, type FittedModel } from './fitting/fit'
import type { Model } from './fitting/models'
import type { IdentifyOptions, Remarks } from './options'
import type { Column } from './reading/column'
import { readLog } from './reading/log'
import { chooseTable, recordingOf, stepTestOf, type Recording, type StepTest } from './signals/step-test'

export interface ColumnUsed {
  /** From 1. */
  column: number
  name: string | null
  unit: string | null
}

export interface Identification extends Remarks {
  /** Best first. */
  models: Model[]
  /** There is no time column if a sample time was given. */
  columns: { time: ColumnUsed | null; input: ColumnUsed; output: ColumnUsed }
  sheet: string | null
  samples: number
  /** The times of the first and the last sample fitted, in seconds. */
  window: [number, number]
  /** The input at which the plant rested before the first sample; null if it was not at rest. */
  initialInput: number | null
}

/** Fits models to a step test, given as a file's bytes or as text. What is unreadable or ambiguous is an `InputError`. */
export function identify(source: Uint8Array | string, options: IdentifyOptions = {}): Identification {
  return fitRecording(recordingOf(chooseTable(readLog(source), options), options), options).result
}

export function fitRecording(
  recording: Recording,
  options: IdentifyOptions,
): { result: Identification; test: StepTest; fitted: FittedModel[] } {
  const remarks = { warnings: [...recording.warnings], notes: [...recording.notes] }
  const test = stepTestOf(recording, options, remarks)
  const fits = fitModels(test)
  const { time, input, output } = recording.columns
  if (!fits.freeStart && options.initialInput === undefined)
    remarks.notes.push(`The plant is taken to start at rest, with its input at ${formatShort(test.initialInput)}.`)
  const result: Identification = {
    models: fits.fitted.map(({ model }) => model),
    columns: { time: time ? used(time) : null, input: used(input), output: used(output) },
    sheet: recording.table.sheet ?? null,
    samples: test.time.length,
    window: [test.time[0], test.time[test.time.length - 1]],
    initialInput: fits.freeStart ? null : test.initialInput,
    warnings: [...remarks.warnings, ...doubtsAbout(fits, test)],
    notes: remarks.notes,
  }
  return { result, test, fitted: fits.fitted }
}

function used({ position, name, unit }: Column): ColumnUsed {
  return { column: position, name: name || null, unit: unit ?? null }
}
