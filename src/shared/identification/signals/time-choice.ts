import { formatShort } from '../../format'
import { quoted, refusal, type IdentifyOptions, type Remarks } from '../options'
import { titleOf, type Column } from '../reading/column'
import { statedTimeUnit } from '../reading/column-names'
import { OWN_TIMES } from '../reading/layouts/tracks'
import type { Table } from '../reading/table'
import { CALCULATE, UNCALCULATED } from '../reading/workbook'
import { countsRows, explicitSignals, isNamedAsSignal, listed, runsOn, selectColumn, tooFewSignals } from './columns'
import { countChanges, countWhere, differences, present, rangeOf, usualStep } from './series'

/** Nothing if the rows are evenly spaced by a given sample time. It also passes on how the table's rows came about. */
export function chooseTime(table: Table, options: IdentifyOptions, remarks: Remarks): Column | undefined {
  for (const kind of ['warnings', 'notes'] as const)
    remarks[kind].push(...(table.remarks?.[kind] ?? []).filter((remark) => !remarks[kind].includes(remark)))
  const time = table.columns.find(({ isStated, role }) => isStated && role === 'time') ?? loggedTime(table, options, remarks)
  if (time?.assumption) remarks.warnings.push(time.assumption)
  return time
}

function loggedTime(table: Table, options: IdentifyOptions, { notes, warnings }: Remarks): Column | undefined {
  if (options.sampleTime !== undefined && options.time !== undefined) throw refusal('give --time or --sample-time, not both')
  if (options.time !== undefined) return selectColumn(table, options.time, '--time')
  const taken = explicitSignals(table, options)
  const moving = table.columns.filter((column) => column.kind !== 'text' && rangeOf(column.values) > 0 && !taken.includes(column))
  const named = moving.filter(({ kind, role }) => kind !== 'number' || role === 'time')
  if (options.sampleTime !== undefined) {
    if (table.remarks?.notes.includes(OWN_TIMES))
      throw refusal('--sample-time cannot be used here, since each signal has times of its own')
    if (named.length > 0 && !named[0].assumption)
      notes.push(`The rows are taken ${formatShort(options.sampleTime)} s apart; ${titleOf(named[0])} is not used.`)
    return undefined
  }
  const time = named.length > 0 ? finest(named) : unnamedTime(table, moving, options.stepSize === undefined ? 3 : 2)
  if (!time) throw noTime(table)
  const rival = named.find((other) => other !== time && disagree(time, other))
  if (rival)
    warnings.push(
      `The times in ${titleOf(rival)} differ from those used. Each row is taken as one instant; choose its time with --time.`,
    )
  return time
}

/** A date alone or a coarse clock gives way to a column that tells more rows apart. */
function finest(named: Column[]): Column {
  if (named.length === 1) return named[0]
  const clock = named.find(({ clockForm }) => clockForm === 'hours')
  const merits = named.map((column) => {
    if (column.kind !== 'number') return 0.95 * countChanges(column.values)
    // A loop's own period is no time, and numbers without a unit are seconds only if the clock agrees.
    const hasScale = !clock || statedTimeUnit(column) || Math.abs(Math.log2(rangeOf(column.values) / rangeOf(clock.values))) < 1
    return (runsOn(column) && hasScale ? 1 : 1e-6) * countChanges(column.values)
  })
  return named[merits.findIndex((merit) => merit >= 0.98 * Math.max(...merits))]
}

/** A historian may give each signal stamps of its own, side by side. */
function disagree(time: Column, other: Column): boolean {
  if (other.kind !== time.kind || (time.kind === 'number' && (other.name !== time.name || !runsOn(other)))) return false
  return rangeOf(time.values.map((value, i) => value - other.values[i])) > 2 * usualStep(time.values)
}

function unnamedTime({ columns }: Table, moving: Column[], fewest: number): Column | undefined {
  const numeric = columns.filter(({ kind }) => kind === 'number')
  if (numeric.length < fewest || columns.some(isUnreadableTime)) return undefined
  const likely = moving.filter(
    (column) =>
      !isNamedAsSignal(column) && column.role !== 'index' && (runsOn(column) || (column === numeric[0] && alwaysRises(column))),
  )
  // Row numbers come just before the time; an integrator's output, which also runs on, comes later.
  const [first, second] = likely
  return second && numeric.length > fewest && countsRows(first) && second.position === first.position + 1 ? second : first
}

function alwaysRises({ values }: Column): boolean {
  const steps = differences(present(values))
  return (
    steps[0] > 0 && countWhere(steps, (step) => step < 0) === 0 && countWhere(steps, (step) => step > 0) > 0.95 * steps.length
  )
}

function isUnreadableTime({ kind, role }: Column): boolean {
  return kind === 'text' && role === 'time'
}

function noTime(table: Table): Error {
  const unreadable = table.columns.find(isUnreadableTime)
  const cause = unreadable
    ? `${titleOf(unreadable)} holds ${quoted(unreadable.cells[0])} and the like, which cannot be read as time`
    : `no time column was found among ${listed(table.columns)}`
  if (table.columns.some(({ cells }) => cells.includes(UNCALCULATED))) return refusal(`${cause}: the ${CALCULATE}`)
  const numeric = table.columns.filter(({ kind }) => kind === 'number')
  if (numeric.length === 2 && !isNamedAsSignal(numeric[0]) && runsOn(numeric[0])) return tooFewSignals(table)
  return refusal(`${cause}; give the sample time, in seconds between rows, with --sample-time, or name a column with --time`)
}
