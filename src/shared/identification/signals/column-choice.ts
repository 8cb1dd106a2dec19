import { formatShort } from '../../format'
import { quoted, refusal, type IdentifyOptions, type Remarks, type Selector } from '../options'
import { titleOf, type Column } from '../reading/column'
import type { Role } from '../reading/column-names'
import { splitUnit, tidyName } from '../reading/header'
import { CALCULATE } from '../reading/log'
import type { Table } from '../reading/table'
import { UNCALCULATED } from '../reading/workbook'
import { countChanges, countWhere, differences, largestMagnitude, median, present, rangeOf } from './series'

export const NO_STEP_REMEDY = 'if the log starts at the step, give the value before it with --initial-input'

function listed(columns: Column[]): string {
  const titles = columns.slice(0, 20).map(({ name, position }) => (name ? `${position} ${quoted(name)}` : String(position)))
  return titles.join(', ') + (columns.length > 20 ? ', …' : '')
}

function selectColumn({ columns }: Table, selector: Selector, flag: string): Column {
  const wanted = tidyName(String(selector))
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name }) => name.toLowerCase() === wanted.toLowerCase(),
    ({ name }) => splitUnit(name).bare.toLowerCase() === splitUnit(wanted).bare.toLowerCase(),
  ]
  const byName = typeof selector === 'number' || wanted === '' ? [] : tests.map((test) => columns.filter(test))
  const found = byName.find((matches) => matches.length > 0) ?? columns.filter(({ position }) => position === Number(wanted))
  if (found.length === 0)
    throw refusal(`${flag}: there are no values in a column ${quoted(selector)}; the columns are ${listed(columns)}`)
  if (found.length > 1) throw refusal(`${flag}: ${quoted(selector)} fits the columns ${listed(found)}; give the column's number`)
  const [column] = found
  if (column.kind === 'number' || (flag === '--time' && column.kind !== 'text')) return column
  if (column.cells.includes(UNCALCULATED)) throw refusal(`${flag}: in ${titleOf(column)}, the ${CALCULATE}`)
  const example = quoted(column.cells.find((cell) => cell !== '') ?? '')
  const wants = flag === '--time' ? 'numbers or stamps such as 2024-03-01 14:05:00' : 'numbers'
  throw refusal(`${flag}: ${titleOf(column)} holds ${example} and the like, not ${wants}; choose another column`)
}

/** Whether a column runs on steadily from the first row to the last, either way, as times and row numbers do. */
function runsOn({ values }: Column): boolean {
  const known = present(values)
  const parts = Math.min(10, known.length - 1)
  if (parts < 1) return false
  const marks = Float64Array.from({ length: parts + 1 }, (_, i) => known[Math.round((i * (known.length - 1)) / parts)])
  const advances = differences(marks)
  const usual = median(advances)
  const steps = differences(known)
  const backwards = countWhere(steps, (step) => step * usual < 0)
  const steady = advances.filter((advance) => advance / usual > 0.7 && advance / usual < 1.4).length
  return backwards <= steps.length / 50 && advances.every((advance) => advance / usual > 0.1) && steady >= 0.6 * parts
}

function countsRows({ values }: Column): boolean {
  const known = present(values)
  return Number.isInteger(known[0]) && Math.abs(known[known.length - 1] - known[0]) === known.length - 1
}

const SIGNAL_ROLES: (Role | undefined)[] = ['input', 'output', 'actuator', 'sensor', 'setpoint']
const isIndex = (column: Column): boolean => column.role === 'index' && runsOn(column)

function explicitSignals(table: Table, { input, output }: IdentifyOptions): (Column | undefined)[] {
  return [
    input === undefined ? undefined : selectColumn(table, input, '--input'),
    output === undefined ? undefined : selectColumn(table, output, '--output'),
  ]
}

/** Nothing if the rows are evenly spaced by a given sample time. */
export function chooseTime(table: Table, options: IdentifyOptions, { notes }: Remarks): Column | undefined {
  if (options.sampleTime !== undefined && options.time !== undefined) throw refusal('give --time or --sample-time, not both')
  if (options.time !== undefined) return selectColumn(table, options.time, '--time')
  const taken = explicitSignals(table, options)
  const moving = table.columns.filter((column) => column.kind !== 'text' && rangeOf(column.values) > 0 && !taken.includes(column))
  const named = moving.filter(({ kind, role }) => kind !== 'number' || role === 'time')
  if (options.sampleTime !== undefined) {
    if (named.length > 0)
      notes.push(`The rows are taken ${formatShort(options.sampleTime)} s apart; ${titleOf(named[0])} is not used.`)
    return undefined
  }
  // A date alone or a coarse clock gives way to a column that tells more rows apart; a loop's own period is no time.
  const merit = (column: Column): number =>
    countChanges(column.values) * (column.kind === 'number' ? (runsOn(column) ? 1 : 1e-3) : 0.95)
  if (named.length > 0) return named.reduce((best, column) => (merit(column) > 1.02 * merit(best) ? column : best))

  const unreadable = table.columns.find(({ kind, role }) => kind === 'text' && role === 'time')
  const numeric = table.columns.filter(({ kind }) => kind === 'number')
  const likely = moving.filter((column) => !SIGNAL_ROLES.includes(column.role) && column.role !== 'index' && runsOn(column))
  const time = numeric.length >= 3 && !unreadable ? (likely.find((column) => !countsRows(column)) ?? likely.at(-1)) : undefined
  if (time) return time
  const cause = unreadable
    ? `${titleOf(unreadable)} holds ${quoted(unreadable.cells[0])} and the like, which cannot be read as time`
    : `no time column was found among ${listed(table.columns)}`
  if (table.columns.some(({ cells }) => cells.includes(UNCALCULATED))) throw refusal(`${cause}: the ${CALCULATE}`)
  if (numeric.length === 2 && numeric.some(runsOn)) throw tooFewSignals(table)
  throw refusal(`${cause}; give the sample time, in seconds between rows, with --sample-time, or name a column with --time`)
}

function tooFewSignals({ columns }: Table): Error {
  if (columns.some(({ cells }) => cells.includes(UNCALCULATED))) return refusal(`some ${CALCULATE}`)
  return refusal(
    `a step test needs an input and an output beside the time, and the columns are ${listed(columns)}; add the one that is missing, or name both with --input and --output`,
  )
}

/** The largest move between two rows, as a share of the range. */
function jumpiness({ values }: Column): number {
  return largestMagnitude(differences(present(values))) / rangeOf(values)
}

/** Whether `a` changes far less often than `b`, or in far larger jumps. */
function isSteppier(a: Column, b: Column): boolean {
  const [changesA, changesB] = [countChanges(a.values), countChanges(b.values)]
  return 3 * changesA <= changesB || (3 * changesB > changesA && jumpiness(a) > 0.8 && jumpiness(a) > 2 * jumpiness(b))
}

/** The columns of the first role that any of them has. */
function withRole(columns: Column[], roles: Role[]): Column[] {
  return roles.map((role) => columns.filter((column) => column.role === role)).find((found) => found.length > 0) ?? []
}

export function chooseSignals(
  table: Table,
  time: Column | undefined,
  options: IdentifyOptions,
  remarks: Remarks,
): { input: Column; output: Column } {
  let [input, output] = explicitSignals(table, options)
  const isFree = (column: Column): boolean => column.kind === 'number' && ![time, input, output].includes(column)
  const isCounter = (column: Column): boolean =>
    isIndex(column) || (!SIGNAL_ROLES.includes(column.role) && runsOn(column) && (countsRows(column) || column.position === 1))
  const numeric = table.columns.filter((column) => isFree(column) && column.role !== 'time' && !isCounter(column))
  const signals = numeric.filter(({ role }) => role !== 'setpoint' && role !== 'aside')
  const moving = signals.filter(({ values }) => rangeOf(values) > 0)
  const setpoints = numeric.filter(({ role, values }) => role === 'setpoint' && rangeOf(values) > 0)
  const missing = [input, output].filter((column) => !column).length
  if (signals.length < missing && setpoints.length > 0) {
    throw refusal(
      `${titleOf(setpoints[0])} looks like a setpoint, and a fit to it would model the closed loop; log the controller's output, or, if it does drive the plant, name the columns with --input and --output`,
    )
  }
  if (signals.length < missing) throw tooFewSignals(table)

  // A column that never changes is a candidate if nothing else is, or if its name says so: its fault is then reported.
  const isNamed = (column: Column): boolean =>
    withRole(signals, ['input'])
      .concat(withRole(signals, ['output']))
      .includes(column)
  const pool = moving.length >= missing && options.initialInput === undefined ? moving : signals
  const still = signals.filter(
    (column) => isNamed(column) && !moving.some(({ role }) => role === column.role) && !pool.includes(column),
  )
  const candidates = [...pool, ...still]
  const others = (): Column[] => candidates.filter(isFree)
  if (!input) input = guessInput(others(), output)
  if (!output) output = guessOutput(others(), input)
  if (!input && output) input = guessInput(others(), output)
  if (!input || !output) {
    const [what, flags] = input
      ? ['output', '--output']
      : output
        ? ['input', '--input']
        : ['input and output', '--input and --output']
    throw refusal(
      `the ${what} must be chosen from the columns ${listed(numeric.filter(isFree))}; give a name or a number with ${flags}`,
    )
  }
  if (new Set([time, input, output]).size < 3) throw refusal('the time, the input and the output must be three different columns')
  remarkOnChoice({ input, output }, moving.filter(isFree), setpoints.filter(isFree), missing > 0, remarks)
  return { input, output }
}

function guessInput(columns: Column[], output: Column | undefined): Column | undefined {
  if (columns.length === 1) return columns[0]
  const rest = (column: Column): Column[] => columns.filter((other) => other !== column).concat(output ?? [])
  const steppiest = columns.filter((column) => rest(column).every((other) => isSteppier(column, other)))
  // Of two signals, the one that steps is the input whatever its name: a PLC's input is the plant's output.
  if (!output && columns.length === 2 && steppiest.length === 1 && rangeOf(steppiest[0].values) > 0) {
    const contradicted = steppiest[0].role === 'output' && /pv/i.test(steppiest[0].name)
    if (!contradicted) return steppiest[0]
  }
  const named = withRole(columns, ['input', 'actuator'])
  if (named.length > 0) return named.length === 1 ? named[0] : undefined
  const unnamed = columns.filter(({ role }) => role !== 'output' && role !== 'sensor')
  const stepping = unnamed.filter((column) => rest(column).some((other) => isSteppier(column, other)))
  if (stepping.length === 1) return stepping[0]
  return unnamed.length === 1 && columns.length === 2 ? unnamed[0] : undefined
}

function guessOutput(columns: Column[], input: Column | undefined): Column | undefined {
  const moving = columns.filter(({ values }) => rangeOf(values) > 0)
  if (input && columns.length === 1) return columns[0]
  const named = withRole(columns, ['output', 'sensor'])
  if (named.length === 1) return named[0]
  return input && moving.length === 1 ? moving[0] : undefined
}

function remarkOnChoice(
  { input, output }: { input: Column; output: Column },
  unused: Column[],
  setpoints: Column[],
  guessed: boolean,
  { notes, warnings }: Remarks,
): void {
  if (guessed && unused.length > 0)
    notes.push(`Columns that change but are not used: ${listed(unused)}. Choose others with --input and --output.`)
  if (guessed && (input.role === 'output' || output.role === 'input'))
    warnings.push(`Despite the names, ${titleOf(input)} is taken as the input. If that is wrong, set --input and --output.`)
  if (!guessed && rangeOf(output.values) > 0 && isSteppier(output, input) && countChanges(output.values) <= 4)
    warnings.push('The output moves in steps and the input does not: --input and --output may be swapped.')
  const otherInputs = unused.filter(({ role }) => role === 'input' || role === 'actuator')
  if (otherInputs.length > 0)
    warnings.push(`Another input, ${titleOf(otherInputs[0])}, changes too; its effect on the output is not modelled.`)
  if (setpoints.length > 0 && countChanges(input.values) > input.values.length / 4)
    warnings.push(`The setpoint in ${titleOf(setpoints[0])} changes, so the loop may have been closed; noise then biases a fit.`)
}
