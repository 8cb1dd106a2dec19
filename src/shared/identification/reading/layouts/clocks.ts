import { InputError } from '../../../input-error'
import { refusal } from '../../options'
import { readColumn, titleOf, type Column } from '../column'
import { valuesOf } from '../decimal-mark'
import type { Cell } from '../grid'
import { unwrapped } from '../stamps'
import type { Table } from '../table'

export function isTime({ kind, role }: Column): boolean {
  return kind !== 'text' && (kind !== 'number' || role === 'time')
}

/** The one column that tells the time, of those that a row has: a date and a clock beside it are joined. */
export function joinedTime(columns: Column[]): Column {
  const [date, clock] = (['date', 'clock'] as const).map((wanted) => columns.find(({ kind }) => kind === wanted))
  if (!date || !clock) return columns.find(({ kind }) => kind === 'date and clock') ?? clock ?? columns[0]
  const cells = clock.cells.map((cell, i): Cell => (cell === '' ? '' : `${date.cells[i]} ${cell}`))
  return readColumn(cells, { name: clock.name }, clock.position, true)
}

/** A time column's numbers, which must be known before rows can be put in order. */
export function timesOf(table: Table, column: Column): Float64Array {
  try {
    return valuesOf(table, column, undefined, [])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw refusal(`the times in ${titleOf(column)} may have three decimals or thousands separators; save them without separators`)
  }
}

/** Carries clocks without a date past midnight, each starting within half a day of the first. */
export function pastMidnight(clocks: Float64Array[], { kind, clockForm }: Pick<Column, 'kind' | 'clockForm'>): Float64Array[] {
  if (kind !== 'clock' || clockForm !== 'hours' || clocks.some((times) => times.some((time) => time > 86_400))) return clocks
  const start = clocks[0].find((time) => !Number.isNaN(time))
  return clocks.map((times) => unwrapped(times, 86_400, start))
}
