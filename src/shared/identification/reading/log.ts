import { checkFileSize } from '../../files'
import { MAX_LOG_BYTES, quoted, refusal } from '../options'
import { decodeLog, startsWith } from './decode'
import { splitText } from './delimited'
import type { Grid } from './grid'
import { findTable, type Table } from './table'
import { CALCULATE, readWorkbook, UNCALCULATED } from './workbook'

/** A file or pasted cells: a table for each sheet that has one, and never none. */
export interface Log {
  tables: Table[]
  /** All sheets of a workbook, in order. */
  sheets: string[]
}

/** The kind of file is told by its content, not by its name. */
export function readLog(source: Uint8Array | string): Log {
  checkFileSize(source.length, MAX_LOG_BYTES)
  const grids = gridsOf(source)
  const tables = grids.flatMap((grid) => findTable(grid) ?? [])
  if (tables.length === 0) throw refusal(whyNoTable(grids))
  return { tables, sheets: grids.flatMap(({ sheet }) => sheet ?? []) }
}

function gridsOf(source: Uint8Array | string): Grid[] {
  if (typeof source === 'string') return [splitText(source)]
  return startsWith(source, [0x50, 0x4b, 3, 4]) ? readWorkbook(source).map(withLinesSplit) : [splitText(decodeLog(source))]
}

/** A CSV file opened with the wrong separator has each line in one cell. */
function withLinesSplit(grid: Grid): Grid {
  if (grid.rows.some((row) => row.length > 1)) return grid
  return { ...splitText(grid.rows.map(([cell = '']) => String(cell).slice(0, 200)).join('\n')), sheet: grid.sheet }
}

function whyNoTable(grids: Grid[]): string {
  const rows = grids.flatMap((grid) => grid.rows).filter((row) => row.some((cell) => cell !== ''))
  if (rows.length === 0) return 'the log is empty'
  if (rows.some((row) => row.includes(UNCALCULATED))) return `the ${CALCULATE}`
  const start = quoted(rows[0].slice(0, 10).join(' '))
  return `no rows of numbers were found in the log, which starts with ${start}; it needs a row for each sample, with the input and the output in columns`
}
