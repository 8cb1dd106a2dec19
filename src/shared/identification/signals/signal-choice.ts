import { refusal, type IdentifyOptions, type Remarks } from '../options'
import { titleOf, type Column } from '../reading/column'
import type { Role } from '../reading/column-names'
import type { Table } from '../reading/table'
import { countsRows, explicitSignals, isNamedAsSignal, listed, runsOn, selectColumn, tooFewSignals } from './columns'
import { controllerOutputOf, findLoop } from './loop-columns'
import { countChanges, differences, largestMagnitude, present, rangeOf } from './series'

/** The largest move between two rows, as a share of the range. */
function jumpiness({ values }: Column): number {
  return largestMagnitude(differences(present(values))) / rangeOf(values) || 1
}

/** Whether `a` changes far less often than `b`, or in far larger jumps. */
function isSteppier(a: Column, b: Column): boolean {
  const [jumpA, jumpB] = [jumpiness(a), jumpiness(b)]
  return (changesLess(a, b) && jumpA >= jumpB / 2) || (jumpA > 0.8 && jumpA > 2 * jumpB)
}

function changesLess(a: Column, b: Column): boolean {
  return 3 * countChanges(a.values) <= countChanges(b.values)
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
): { input: Column; output: Column; setpoint?: Column } {
  let [input, output] = explicitSignals(table, options)
  const guessed = !input || !output
  const given = options.setpoint === undefined ? undefined : selectColumn(table, options.setpoint, '--setpoint')
  if (given && [time, input, output].includes(given))
    throw refusal('--setpoint must name another column than the time, the input and the output')
  let setpoint = given
  const isFree = (column: Column): boolean => column.kind === 'number' && ![time, input, output, setpoint].includes(column)
  const isCounter = (column: Column): boolean =>
    !isNamedAsSignal(column) && (column.role === 'index' || column.position === 1 || countsRows(column)) && runsOn(column)
  const numeric = table.columns.filter((column) => isFree(column) && column.role !== 'time' && !isCounter(column))
  const loop = findLoop(numeric, { input, output, setpoint })
  setpoint = loop.setpoint
  output ??= loop.output
  const signals = numeric.filter((column) => isFree(column) && column.role !== 'setpoint' && column.role !== 'aside')
  const moving = signals.filter(({ values }) => rangeOf(values) > 0)
  const missing = [input, output].filter((column) => !column).length
  const goal = setpoint ?? numeric.find(({ role, values }) => role === 'setpoint' && rangeOf(values) > 0)
  if (signals.length < missing && goal) {
    throw refusal(
      `the plant's input is missing: ${titleOf(goal)} looks like a setpoint, and a fit to it would model the closed loop; log the controller's output, or, if it does drive the plant, name the columns with --input and --output`,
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
  if (!input && !output) input = controllerOutputOf(others())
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
  remarkOnChoice({ input, output }, moving.filter(isFree), guessed, remarks)
  if (setpoint && !given) remarks.notes.push(`The setpoint is ${titleOf(setpoint)}.`)
  return { input, output, setpoint }
}

function guessInput(columns: Column[], output: Column | undefined): Column | undefined {
  if (columns.length === 1) return columns[0]
  const rest = (column: Column): Column[] => columns.filter((other) => other !== column).concat(output ?? [])
  const steppiest = columns.filter((column) => rest(column).every((other) => isSteppier(column, other)))
  // Of two signals, the one that steps is the input whatever its name: a PLC's input is the plant's output.
  if (!output && columns.length === 2 && steppiest.length === 1 && rangeOf(steppiest[0].values) > 0) {
    const [other] = rest(steppiest[0])
    if (steppiest[0].role !== 'output' || changesLess(steppiest[0], other) || other.role === 'input') return steppiest[0]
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
  guessed: boolean,
  { notes, warnings }: Remarks,
): void {
  if (guessed && unused.length > 0)
    notes.push(`Columns that change but are not used: ${listed(unused)}. Choose others with --input and --output.`)
  if (guessed && input.role !== output.role && (input.role === 'output' || output.role === 'input'))
    warnings.push(`Despite the names, ${titleOf(input)} is taken as the input. If that is wrong, set --input and --output.`)
  if (!guessed && rangeOf(output.values) > 0 && isSteppier(output, input) && countChanges(output.values) <= 4)
    warnings.push('The output moves in steps and the input does not: --input and --output may be swapped.')
  const otherInputs = unused.filter(({ role, name }) => role === 'input' || (role === 'actuator' && !/temp/i.test(name)))
  if (otherInputs.length > 0)
    warnings.push(`Another input, ${titleOf(otherInputs[0])}, changes too; its effect on the output is not modelled.`)
}
