import { formatShort } from '../../format'
import { refusal, type IdentifyOptions, type Remarks } from '../options'
import { readColumn, type Column } from '../reading/column'
import { OWN_TIMES, secondsHeading, unreadValues } from '../reading/layouts/tracks'
import type { Table } from '../reading/table'
import { extent, usualStep } from './series'
import { timeAxis } from './time-axis'
import { chooseTime } from './time-choice'

/**
 * For a log of the output alone: the table with an input column that steps by `stepSize` at `stepTime`, from `initialInput`
 * or 0. Without `stepSize` it is the table itself. The same options go on to choose the time and the output.
 */
export function withStatedStep(table: Table, options: IdentifyOptions): Table {
  const { stepSize, stepTime, initialInput = 0 } = options
  if (stepSize === undefined && stepTime !== undefined)
    throw refusal('--step-time needs the size of the step too, with --step-size')
  if (stepSize === undefined || table.columns.some(({ isStated }) => isStated)) return table
  if (stepSize === 0 || !Number.isFinite(stepSize)) throw refusal('--step-size must be a number other than 0')
  if (options.input !== undefined) throw refusal('give --input or --step-size, not both')

  const remarks: Remarks = { warnings: [], notes: [] }
  const clock = chooseTime(table, options, remarks)
  const seconds = timeAxis(table, clock, options, remarks)
  const [start, end] = extent(seconds)
  // An oscilloscope counts from its trigger.
  const at = stepTime ?? (start < 0 && end > 0 ? 0 : start)
  if (!(at < end))
    throw refusal(
      `--step-time must lie before the end of the log, which runs from ${formatShort(start)} s to ${formatShort(end)} s`,
    )
  const stated = `The input is taken to step by ${formatShort(stepSize)} at ${formatShort(at)} s`
  if (stepTime === undefined)
    remarks.warnings.push(`${stated}. The dead time counts from then; if that is wrong, give --step-time.`)
  else remarks.notes.push(`${stated}.`)

  const interval = usualStep(seconds)
  const isLogged = seconds.some((time) => Math.abs(time - at) <= 1e-6 * interval)
  // A step between two rows, or before the first, gets a row of its own, and the input before it another.
  const added = [...(at <= start + 1e-6 * interval ? [at - interval] : []), ...(isLogged ? [] : [at])]
  const { times, sources } = withInstants(seconds, added)
  if (added.length > 0 && !remarks.notes.includes(OWN_TIMES)) {
    remarks.notes.push(OWN_TIMES)
    remarks.warnings.push(...table.columns.flatMap(unreadValues))
  }

  const last = table.columns[table.columns.length - 1].position
  const cells = [...times].map((time) => (time >= at - 1e-6 * interval ? initialInput + stepSize : initialInput))
  const input: Column = { ...readColumn(cells, { name: 'Stated step' }, last + 1, false), role: 'input', isStated: true }
  const { name, unit, position } = clock ?? secondsHeading(last + 2)
  const time: Column = { name, unit, position, role: 'time', kind: 'number', values: times, cells: [...times], isStated: true }
  const others = table.columns.filter((column) => column !== clock).map((column) => rearranged(column, sources))
  return {
    ...table,
    columns: [...others, time, input].toSorted((a, b) => a.position - b.position),
    rowNumbers: sources.map(
      (source, i) => table.rowNumbers[source < 0 ? (sources.slice(i, i + 3).find((next) => next >= 0) ?? 0) : source],
    ),
    remarks,
  }
}

/** The times with more put in their places, and the row that each comes from: -1 for those. */
function withInstants(seconds: Float64Array, added: number[]): { times: Float64Array; sources: number[] } {
  const times = [...seconds]
  const sources = times.map((_, i) => i)
  const known = times.filter((time) => !Number.isNaN(time))
  const direction = known[0] > known[known.length - 1] ? -1 : 1
  for (const instant of added) {
    const later = times.findIndex((time) => direction * (time - instant) > 0)
    const place = later < 0 ? times.length : later
    times.splice(place, 0, instant)
    sources.splice(place, 0, -1)
  }
  return { times: Float64Array.from(times), sources }
}

/** The stated step is the only input, whatever another column is called. */
function rearranged(column: Column, sources: number[]): Column {
  const cells = sources.map((source) => (source < 0 ? '' : column.cells[source]))
  const read = readColumn(cells, column, column.position, column.kind !== 'number' && column.kind !== 'text')
  return { ...read, role: column.role === 'input' || column.role === 'actuator' ? undefined : column.role }
}
