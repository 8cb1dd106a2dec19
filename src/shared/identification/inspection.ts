import { InputError } from '../input-error'
import type { FittedModel } from './fitting/fit'
import { fitRecording, type Identification } from './identify'
import type { IdentifyOptions } from './options'
import type { Log } from './reading/log'
import type { Table } from './reading/table'
import { indicesWhere } from './signals/samples'
import { chooseTable, recordingOf, type Recording, type StepTest } from './signals/step-test'

export interface Preview {
  sheet?: string
  rowCount: number
  columns: { position: number; name: string; unit?: string }[]
  /** The first few, with their number in the file. */
  rows: { number: number; cells: string[] }[]
}

/** Lists of [time, value], thinned for drawing. */
export interface Traces {
  input: number[][]
  output: number[][]
  /** In the order of the models. */
  fits: number[][][]
}

/** As much as could be made of a log before `fault`, if there is one. */
export interface Inspection {
  sheets: string[]
  preview?: Preview
  /** The columns in use, by position, and the times that the log spans. */
  chosen?: { time?: number; input: number; output: number; span: [number, number] }
  traces?: Traces
  result?: Identification
  fault?: string
}

const PREVIEW_ROWS = 4
const BUCKETS = 700

export function inspect(log: Log, options: IdentifyOptions): Inspection {
  const inspection: Inspection = { sheets: log.tables.flatMap(({ sheet }) => sheet ?? []) }
  try {
    const table = chooseTable(log, options)
    inspection.preview = previewOf(table)
    const recording = recordingOf(table, options)
    const { columns, samples } = recording
    inspection.chosen = {
      time: columns.time?.position,
      input: columns.input.position,
      output: columns.output.position,
      span: [samples.time[0], samples.time[samples.time.length - 1]],
    }
    inspection.traces = loggedTraces(recording)
    const { result, test, fitted } = fitRecording(recording, options)
    return { ...inspection, result, traces: fittedTraces(test, fitted) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...inspection, fault: error.message }
  }
}

function previewOf({ sheet, columns, rowNumbers }: Table): Preview {
  return {
    sheet,
    rowCount: rowNumbers.length,
    columns: columns.map(({ position, name, unit }) => ({ position, name, unit })),
    rows: rowNumbers
      .slice(0, PREVIEW_ROWS)
      .map((number, i) => ({ number, cells: columns.map(({ cells }) => String(cells[i]).slice(0, 40)) })),
  }
}

function loggedTraces({ samples }: Recording): Traces {
  return { input: outline(samples.time, samples.input), output: outline(samples.time, samples.output), fits: [] }
}

function fittedTraces({ time, output, changeTimes, levels, initialInput }: StepTest, fitted: FittedModel[]): Traces {
  const inputs = levels.map((level) => initialInput + level)
  return {
    input: [[time[0], initialInput], ...outline(changeTimes, inputs), [time[time.length - 1], inputs[inputs.length - 1]]],
    output: outline(time, output),
    fits: fitted.map(({ residuals }) =>
      outline(
        time,
        output.map((value, i) => value - residuals[i]),
      ),
    ),
  }
}

/** The lowest and the highest point of each stretch of samples, so that no peak is lost. */
function outline(time: Float64Array, values: Float64Array): number[][] {
  const known = indicesWhere({ time }, (i) => !Number.isNaN(values[i]))
  const size = Math.ceil(known.length / BUCKETS)
  const kept = new Set(known.slice(0, 1))
  for (let start = 0; start < known.length; start += size) {
    const bucket = known.slice(start, start + size)
    const low = bucket.reduce((best, i) => (values[i] < values[best] ? i : best))
    const high = bucket.reduce((best, i) => (values[i] > values[best] ? i : best))
    kept.add(Math.min(low, high)).add(Math.max(low, high))
  }
  for (const last of known.slice(-1)) kept.add(last)
  return [...kept].map((i) => [time[i], values[i]])
}
