import type { Design } from '../design/design'
import { InputError } from '../input-error'
import { leastBy } from '../numeric/lists'
import { analyse, type Analysis } from './analysis'
import { fittedDesign } from './fitted-design'
import type { IdentifyOptions } from './options'
import type { Log } from './reading/log'
import type { Table } from './reading/table'
import type { Identification, SecondLogCheck } from './result'
import { checkAgainst } from './second-log'
import { chooseTable, recordingOf, type Recording } from './signals/recording'
import { indicesWhere } from './signals/samples'
import { rangeOf } from './signals/series'

export interface Preview {
  sheet?: string
  rowCount: number
  columns: { position: number; name: string; unit?: string }[]
  /** The first few, with their number in the file. */
  rows: { number: number; cells: string[] }[]
}

/** Lists of [time, value], thinned for drawing. The signals span the whole log, and the fits its window. */
export interface Traces {
  input: number[][]
  output: number[][]
  setpoint?: number[][]
  /** In the order of the models. */
  fits: number[][][]
}

/** A column that changes, as [row number, value], thinned for drawing. */
export interface Sketch {
  position: number
  points: number[][]
}

/** As much as could be made of a log before `fault`, if there is one. */
export interface Inspection {
  sheets: string[]
  preview?: Preview
  /** To choose from, while the columns are not known. */
  sketches?: Sketch[]
  /** The columns in use, by position, and the times that the log spans. */
  chosen?: { time?: number; input: number; output: number; setpoint?: number; span: [number, number] }
  traces?: Traces
  result?: Identification
  /** What **Use** puts into the app, for each model of the result. */
  designs?: (Design | null)[]
  fault?: string
}

const PREVIEW_ROWS = 4
const BUCKETS = 700
const MAX_SKETCHES = 24
const SKETCH_BUCKETS = 150

export interface InspectionContext {
  fileName?: string
  /** A log to check the models against; the outcome is the result's `check`. */
  secondLog?: Log
}

export function inspect(log: Log, options: IdentifyOptions, { fileName, secondLog }: InspectionContext = {}): Inspection {
  const inspection: Inspection = { sheets: log.tables.flatMap(({ sheet }) => sheet ?? []) }
  try {
    const table = chooseTable(log, options)
    inspection.preview = previewOf(table)
    inspection.sketches = sketchesOf(table)
    const recording = recordingOf(table, options)
    delete inspection.sketches
    const { columns, samples } = recording
    inspection.chosen = {
      time: columns.time?.position,
      input: columns.input.position,
      output: columns.output.position,
      setpoint: columns.setpoint?.position,
      span: [samples.time[0], samples.time[samples.time.length - 1]],
    }
    inspection.traces = loggedTraces(recording)
    const analysis = analyse(recording, options)
    const designs = analysis.fitted.map((_, rank) => fittedDesign(analysis, rank, fileName))
    const result = { ...analysis.findings, design: designs[0], check: secondLog && checked(analysis, secondLog, options) }
    return { ...inspection, result, designs, traces: fittedTraces(inspection.traces, analysis) }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { ...inspection, fault: error.message }
  }
}

/** A fault in the second log leaves the first one's result standing. */
function checked(analysis: Analysis, log: Log, options: IdentifyOptions): SecondLogCheck {
  try {
    return checkAgainst(analysis, log, options)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { fitPercents: [], gainRatio: Number.NaN, agrees: false, message: `It cannot serve as a check: ${error.message}.` }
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

function loggedTraces({ samples, setpoint }: Recording): Traces {
  return {
    input: outline(samples.time, samples.input),
    output: outline(samples.time, samples.output),
    setpoint: setpoint && outline(samples.time, setpoint),
    fits: [],
  }
}

function sketchesOf({ columns, rowNumbers }: Table): Sketch[] {
  const rows = Float64Array.from(rowNumbers)
  return columns
    .filter(({ kind, values }) => kind === 'number' && rangeOf(values) > 0)
    .slice(0, MAX_SKETCHES)
    .map(({ position, values }) => ({ position, points: outline(rows, values, SKETCH_BUCKETS) }))
}

/** Within the window the signals are drawn as they were fitted: without spikes, and with the input before the first row. */
function fittedTraces(logged: Traces, { log: { test }, fitted }: Analysis): Traces {
  const { time, output, changeTimes, levels, initialInput } = test
  const [start, end] = [time[0], time[time.length - 1]]
  const amid = (whole: number[][], inside: number[][]): number[][] => [
    ...whole.filter(([at]) => at < start),
    ...inside,
    ...whole.filter(([at]) => at > end),
  ]
  const inputs = levels.map((level) => initialInput + level)
  return {
    ...logged,
    input: amid(logged.input, [[start, initialInput], ...outline(changeTimes, inputs), [end, inputs[inputs.length - 1]]]),
    output: amid(logged.output, outline(time, output)),
    fits: fitted.map(({ residuals }) =>
      outline(
        time,
        output.map((value, i) => value - residuals[i]),
      ),
    ),
  }
}

/** The lowest and the highest point of each stretch of samples, so that no peak is lost. */
function outline(time: Float64Array, values: Float64Array, buckets = BUCKETS): number[][] {
  const known = indicesWhere({ time }, (i) => !Number.isNaN(values[i]))
  const size = Math.ceil(known.length / buckets)
  const kept = new Set(known.slice(0, 1))
  for (let start = 0; start < known.length; start += size) {
    const bucket = known.slice(start, start + size)
    const low = leastBy(bucket, (i) => values[i])
    const high = leastBy(bucket, (i) => -values[i])
    kept.add(Math.min(low, high)).add(Math.max(low, high))
  }
  for (const last of known.slice(-1)) kept.add(last)
  return [...kept].map((i) => [time[i], values[i]])
}
