import { quoted, refusal, type DecimalMark } from '../options'
import { titleOf, type Column } from './column'
import { commonest } from './grid'
import type { Table } from './table'

/** A column's values, with those such as 1,234 read by the decimal mark that the column, or else the table, shows. */
export function valuesOf(table: Table, column: Column, stated: DecimalMark | undefined, notes: string[]): Float64Array {
  const { doubtful, values, cells } = column
  if (!doubtful) return values
  const example = `${quoted(cells[doubtful.rows[0]])} in row ${table.rowNumbers[doubtful.rows[0]]} of ${titleOf(column)}`
  const shown = stated ?? column.proves ?? commonest(table.columns.map(({ proves }) => proves))
  const mark = shown ?? usualMark(table, column)
  if (!mark)
    throw refusal(`${example} may have three decimals or a thousands separator; say which mark is decimal with --decimal`)
  if (!shown) notes.push(`${example} is read as having three decimals; if those are thousands, set --decimal.`)
  if (mark === doubtful.mark) return values
  notes.push(`${example} is read with a thousands separator; if those are decimals, say so with --decimal.`)
  const scaled = values.slice()
  for (const row of doubtful.rows) scaled[row] = Math.round(1000 * values[row])
  return scaled
}

function usualMark({ separator }: Table, { doubtful, values }: Column): DecimalMark | undefined {
  // 999 beside 1.001
  const doubted = new Set(doubtful?.rows)
  if (
    values.some((value, i) => Math.abs(value) >= 100 && !doubted.has(i)) &&
    doubtful?.rows.some((i) => Math.abs(values[i]) < 10)
  )
    return undefined
  return doubtful?.mark === 'point' || separator === ';' ? doubtful?.mark : undefined
}
