import { InputError } from '../../input-error'
import { MIN_SAMPLES, quoted, refusal, type IdentifyOptions, type Remarks } from '../options'
import type { Column } from '../reading/column'
import { sheetNames, tablesOn, type Log } from '../reading/log'
import { valuesOf } from '../reading/decimal-mark'
import type { Table } from '../reading/table'
import { ordered, remarkOnGaps, type Samples } from './samples'
import { heldOverGaps, present, rangeOf } from './series'
import { chooseSignals } from './signal-choice'
import { withStatedStep } from './stated-step'
import { timeAxis } from './time-axis'
import { chooseTime } from './time-choice'

/** A whole log's chosen signals, in order of time. */
export interface Recording extends Remarks {
  table: Table
  columns: { time?: Column; input: Column; output: Column; setpoint?: Column }
  samples: Samples
  /** The setpoint at each of the samples. */
  setpoint?: Float64Array
}

/** The named sheet's table, or else the only one that holds a step test. */
export function chooseTable(log: Log, options: IdentifyOptions): Table {
  const { tables, sheets } = log
  if (options.sheet !== undefined) {
    if (sheets.length === 0) throw refusal('--sheet: the log is not a workbook')
    const table = tablesOn(log, options.sheet).at(0)
    if (table) return table
    throw refusal(`--sheet: there are no rows of numbers in a sheet ${quoted(options.sheet)}; choose from ${sheetNames(tables)}`)
  }
  const long = tables.filter(({ rowNumbers }) => rowNumbers.length >= MIN_SAMPLES)
  if (long.length <= 1) return long[0] ?? tables[0]
  const usable = long.filter((table) => holdsStepTest(table, options))
  if (usable.length === 1) return usable[0]
  throw refusal(`several sheets hold data: ${sheetNames(usable.length > 0 ? usable : long)}; choose one with --sheet`)
}

function holdsStepTest(table: Table, options: IdentifyOptions): boolean {
  try {
    return rangeOf(recordingOf(table, options).samples.output) > 0
  } catch (error) {
    // A sheet whose columns have yet to be chosen may be the one that is meant.
    if (error instanceof InputError) return error.message.includes('must be chosen')
    throw error
  }
}

export function recordingOf(logged: Table, options: IdentifyOptions): Recording {
  const table = withStatedStep(logged, options)
  const { length } = table.rowNumbers
  if (length < MIN_SAMPLES) throw refusal(`a fit needs at least ${MIN_SAMPLES} rows of values, and the log has ${length}`)
  const remarks: Remarks = { warnings: [], notes: [] }
  for (const row of table.strays) remarks.warnings.push(`Row ${row} is left out: it is incomplete, or not part of the log.`)
  const timeColumn = chooseTime(table, options, remarks)
  const time = timeAxis(table, timeColumn, options, remarks)
  const { input, output, setpoint } = withGapWarning(time, () => chooseSignals(table, timeColumn, options, remarks))
  const raw = {
    time,
    input: valuesOf(table, input, options.decimal, remarks.notes),
    output: valuesOf(table, output, options.decimal, remarks.notes),
    row: Float64Array.from(table.rowNumbers),
  }
  const samples = ordered(raw, remarks)
  const goals = setpoint && atSamples(valuesOf(table, setpoint, options.decimal, remarks.notes), raw, samples)
  return { table, columns: { time: timeColumn, input, output, setpoint }, samples, setpoint: goals, ...remarks }
}

/** A further column of `raw` at each of the samples that were taken from it, held where it has no value. */
function atSamples(values: Float64Array, raw: Samples, { time, row }: Samples): Float64Array {
  const indicesOf = row === raw.row ? undefined : Map.groupBy(raw.row.keys(), (i) => raw.row[i])
  const picked = row.map((number, k) => {
    const away = (i: number): number => Math.abs(raw.time[i] - time[k])
    return values[indicesOf?.get(number)?.reduce((best, i) => (away(i) < away(best) ? i : best)) ?? k]
  })
  return heldOverGaps(picked, present(picked)[0])
}

/** Whoever has to choose columns learns at the same time that a window may be needed too. */
function withGapWarning<Value>(time: Float64Array, choose: () => Value): Value {
  try {
    return choose()
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    const warnings: string[] = []
    remarkOnGaps(present(time).sort(), { warnings, notes: [] })
    throw new InputError([...error.issues, ...warnings.map((warning) => ({ path: '', message: `warning: ${warning}` }))])
  }
}
