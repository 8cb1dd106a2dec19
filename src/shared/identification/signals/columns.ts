import { quoted, refusal, type IdentifyOptions, type Selector } from '../options'
import { titleOf, type Column } from '../reading/column'
import { INDEXED, splitUnit, tidyName } from '../reading/header'
import type { Table } from '../reading/table'
import { CALCULATE, UNCALCULATED } from '../reading/workbook'
import { countWhere, differences, median, present } from './series'

export function listed(columns: Column[]): string {
  const titles = columns.slice(0, 20).map(({ name, position }) => (name ? `${position} ${quoted(name)}` : String(position)))
  return titles.join(', ') + (columns.length > 20 ? ', …' : '')
}

export function selectColumn({ columns }: Table, selector: Selector, flag: string): Column {
  const wanted = tidyName(String(selector))
  const bare = (name: string): string => splitUnit(name).bare.toLowerCase()
  const tests: ((column: Column) => boolean)[] = [
    ({ name }) => name === wanted,
    ({ name }) => name.toLowerCase() === wanted.toLowerCase(),
    ({ name }) => bare(name) === wanted.toLowerCase(),
    ({ name }) => bare(name) === bare(wanted),
    ({ name }) => bare(name).replace(INDEXED, '') === wanted.toLowerCase(),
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

export function explicitSignals(table: Table, { input, output }: IdentifyOptions): (Column | undefined)[] {
  return [
    input === undefined ? undefined : selectColumn(table, input, '--input'),
    output === undefined ? undefined : selectColumn(table, output, '--output'),
  ]
}

export function tooFewSignals({ columns }: Table): Error {
  if (columns.some(({ cells }) => cells.includes(UNCALCULATED))) return refusal(`some ${CALCULATE}`)
  return refusal(
    `a step test needs an input and an output beside the time, and the columns are ${listed(columns)}; if the input was not logged, give its step with --step-size and --step-time, or name both with --input and --output`,
  )
}

/** Whether a column runs on steadily from the first row to the last, either way, as times and row numbers do. */
export function runsOn({ values }: Column): boolean {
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

export function countsRows({ values }: Column): boolean {
  const known = present(values)
  return Number.isInteger(known[0]) && Math.abs(known[known.length - 1] - known[0]) === known.length - 1
}

export function isNamedAsSignal({ role }: Column): boolean {
  return role !== undefined && role !== 'time' && role !== 'index' && role !== 'aside'
}
