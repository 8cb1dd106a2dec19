import { formatShort } from '../../format'
import { InputError } from '../../input-error'
import { MIN_SAMPLES, quoted, refusal, type IdentifyOptions, type Remarks } from '../options'
import { titleOf, type Column } from '../reading/column'
import type { Log } from '../reading/log'
import { valuesOf } from '../reading/decimal-mark'
import type { Table } from '../reading/table'

import { indicesWhere, ordered, pick, remarkOnGaps, remarkOnMissing, withoutSpikes, type Samples } from './samples'
import {
  countChanges,
  deviation,
  extent,
  firstAbove,
  largestMagnitude,
  mean,
  noiseOf,
  present,
  rangeOf,
  rescaled,
} from './series'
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

/** What a model is fitted to. */
export interface StepTest {
  time: Float64Array
  output: Float64Array
  /** At each of the times, if it was logged. */
  setpoint?: Float64Array
  /** The input is held at `levels[i]` from `changeTimes[i]` on. Levels count from the initial input. */
  changeTimes: Float64Array
  levels: Float64Array
  initialInput: number
  /** When the input first moves by more than its noise. */
  firstStep: number
}

const LARGEST = 1e30
const NO_STEP_REMEDY = 'if the log starts at the step, give the value before it with --initial-input'

/** The named sheet's table, or else the only one that holds a step test. */
export function chooseTable({ tables, sheets }: Log, options: IdentifyOptions): Table {
  const names = (list: Table[]): string =>
    list
      .slice(0, 20)
      .map(({ sheet = '' }) => quoted(sheet))
      .join(', ')
  if (options.sheet !== undefined) {
    if (sheets.length === 0) throw refusal('--sheet: the log is not a workbook')
    const wanted = String(options.sheet).toLowerCase()
    const byName = typeof options.sheet === 'string' ? sheets.find((name) => name.toLowerCase() === wanted) : undefined
    const table = tables.find(({ sheet }) => sheet === (byName ?? sheets[Number(wanted) - 1]))
    if (table) return table
    throw refusal(`--sheet: there are no rows of numbers in a sheet ${quoted(options.sheet)}; choose from ${names(tables)}`)
  }
  const long = tables.filter(({ rowNumbers }) => rowNumbers.length >= MIN_SAMPLES)
  if (long.length <= 1) return long[0] ?? tables[0]
  const usable = long.filter((table) => holdsStepTest(table, options))
  if (usable.length === 1) return usable[0]
  throw refusal(`several sheets hold data: ${names(usable.length > 0 ? usable : long)}; choose one with --sheet`)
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
  let last = present(picked)[0]
  return picked.map((value) => (last = Number.isNaN(value) ? last : value))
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

/** Cuts out the window, and checks that there is something to fit in it. */
export function stepTestOf(
  { samples: whole, columns, setpoint: goals }: Recording,
  options: IdentifyOptions,
  remarks: Remarks,
): StepTest {
  const { from = -Infinity, to = Infinity } = options
  if (from >= to) throw refusal('--from must be earlier than --to')
  const inside = indicesWhere(whole, (i) => whole.time[i] >= from && whole.time[i] <= to)
  const windowed = pick(whole, inside)
  remarkOnMissing(windowed, remarks)
  const samples = withoutSpikes(windowed, remarks)
  const measured = indicesWhere(samples, (i) => !Number.isNaN(samples.output[i]))
  const { time, output } = pick(samples, measured)
  const isWindowed = inside.length < whole.time.length
  if (time.length < MIN_SAMPLES) {
    const [start, end] = extent(whole.time).map((value) => formatShort(value))
    const remedy = isWindowed ? `; the log runs from ${start} s to ${end} s, so widen --from and --to` : ''
    throw refusal(`a fit needs at least ${MIN_SAMPLES} samples of the output, and there are ${time.length}${remedy}`)
  }
  remarkOnGaps(samples.time, remarks)

  const input = pick(
    samples,
    indicesWhere(samples, (i) => !Number.isNaN(samples.input[i])),
  )
  const earlier = whole.input.subarray(0, inside[0]).findLast((value) => !Number.isNaN(value))
  const stated = options.initialInput
  const initialInput = stated ?? restingLevel(input.input, earlier)
  const changes = indicesWhere(input, (i) => input.input[i] !== (i === 0 ? initialInput : input.input[i - 1]))
  const { time: changeTimes, input: values } = pick(input, changes)
  const levels = rescaled(values, initialInput)
  const where = isWindowed ? ' in the window' : ''
  if (levels.length === 0) {
    const remedy = isWindowed ? 'let --from and --to take in a step' : `choose another with --input, or, ${NO_STEP_REMEDY}`
    const state = Number.isNaN(initialInput) ? 'has no values' : `never changes from ${formatShort(initialInput)}`
    throw refusal(`there is no step in the input: ${titleOf(columns.input)} ${state}${where}; ${remedy}`)
  }
  if (rangeOf(output) === 0)
    throw refusal(
      `the output, ${titleOf(columns.output)}, never changes${where}; choose another with --output, or make a larger step`,
    )
  const size = largestMagnitude(levels)
  if ([size, rangeOf(output), rangeOf(time)].some((range) => !(range > 1 / LARGEST && range < LARGEST)))
    throw refusal('the time, the input and the output must each span between 1e-30 and 1e30; check the columns and their units')
  const firstStep = changeTimes[levels.findIndex((level) => Math.abs(level) >= 0.1 * size)]
  if (time.length - firstAbove(time, firstStep) < MIN_SAMPLES / 2)
    throw refusal(
      `the input steps at ${formatShort(firstStep)} s, too near the end${where} to show a response; use a longer log or window`,
    )
  if (stated === undefined && levels.length > 20 && isOnlyNoise(input.input))
    remarks.warnings.push(`The input looks like noise around one level, with no step; ${NO_STEP_REMEDY}.`)
  const setpoint = goals && Float64Array.from(measured, (i) => goals[inside[i]])
  return { time, output, setpoint, changeTimes, levels, initialInput, firstStep }
}

/** The samples from `from` up to `to`, as a test of their own whose input steps at `firstStep`. */
export function partOf(test: StepTest, from: number, to: number, firstStep: number): StepTest {
  const { time, output, setpoint, changeTimes, levels, initialInput } = test
  const [first, end] = [firstAbove(changeTimes, time[from]), firstAbove(changeTimes, time[to - 1])]
  const before = levels[first - 1] ?? 0
  return {
    time: time.subarray(from, to),
    output: output.subarray(from, to),
    setpoint: setpoint?.subarray(from, to),
    changeTimes: changeTimes.subarray(first, end),
    levels: rescaled(levels.subarray(first, end), before),
    initialInput: initialInput + before,
    firstStep,
  }
}

/** The test with the input that an actuator with these limits passed on. */
export function withInputLimits(test: StepTest, { min = -Infinity, max = Infinity }: { min?: number; max?: number }): StepTest {
  const initialInput = Math.min(max, Math.max(min, test.initialInput))
  const levels = new Float64Array(test.levels.length)
  for (let i = 0; i < levels.length; i++)
    levels[i] = Math.min(max, Math.max(min, test.initialInput + test.levels[i])) - initialInput
  return { ...test, initialInput, levels }
}

/** The input at each of the test's times. */
export function heldInput({ time, changeTimes, levels, initialInput }: StepTest): Float64Array {
  const input = new Float64Array(time.length)
  for (let i = 0, next = 0; i < time.length; i++) {
    while (changeTimes[next] <= time[i]) next++
    input[i] = initialInput + (next > 0 ? levels[next - 1] : 0)
  }
  return input
}

function isOnlyNoise(values: Float64Array): boolean {
  return deviation(values) < 1.2 * noiseOf(values) && rangeOf(values) < 0.1 * Math.abs(mean(values))
}

/** The input before the test: its last value before the window, or its first; if it is noisy, its mean before it steps. */
function restingLevel(input: Float64Array, earlier: number | undefined): number {
  const first = earlier ?? input[0] ?? Number.NaN
  const range = rangeOf(input)
  const before = input.subarray(
    0,
    Math.max(
      0,
      input.findIndex((value) => Math.abs(value - first) > 0.4 * range),
    ),
  )
  const isNoisy =
    before.length >= 4 &&
    countChanges(before) > before.length / 3 &&
    deviation(before) < Math.min(1.5 * noiseOf(before), 0.08 * range)
  return isNoisy ? mean(before) : first
}
