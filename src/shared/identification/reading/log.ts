import { checkFileSize } from '../../files'
import { MAX_LOG_BYTES, quoted, refusal, type Selector } from '../options'
import { decodeLog, startsWith } from './decode'
import type { Grid } from './grid'
import { readGrid, readText, type Reading } from './layouts/layouts'
import type { Table } from './table'
import { CALCULATE, readWorkbook, UNCALCULATED } from './workbook'

/** A file or pasted cells: a table for each sheet that has one, and never none. */
export interface Log {
  tables: Table[]
  /** All sheets of a workbook, or the runs of a stepped simulation, in order. */
  sheets: string[]
}

/** The kind of file is told by its content, not by its name. */
export function readLog(source: Uint8Array | string): Log {
  checkFileSize(source.length, MAX_LOG_BYTES)
  const readings = readingsOf(source)
  const tables = readings.flatMap((reading) => reading.tables)
  if (tables.length === 0) throw refusal(whyNoTable(readings.flatMap(({ grid }) => grid ?? [])))
  return {
    tables,
    sheets: readings.flatMap(({ grid, tables: own }) => (grid ? [grid] : own).flatMap(({ sheet }) => sheet ?? [])),
  }
}

/** The tables on the sheet of that name, or else of that number. */
export function tablesOn({ tables, sheets }: Log, selector: Selector): Table[] {
  const wanted = String(selector).toLowerCase()
  const byName = typeof selector === 'string' ? sheets.find((name) => name.toLowerCase() === wanted) : undefined
  return tables.filter(({ sheet }) => sheet !== undefined && sheet === (byName ?? sheets[Number(wanted) - 1]))
}

export function sheetNames(tables: Table[]): string {
  return tables
    .slice(0, 20)
    .map(({ sheet = '' }) => quoted(sheet))
    .join(', ')
}

function readingsOf(source: Uint8Array | string): Reading[] {
  if (typeof source === 'string') return [readText(source)]
  return startsWith(source, [0x50, 0x4b, 3, 4]) ? readWorkbook(source).map(readSheet) : [readText(decodeLog(source))]
}

/** A text file opened with the wrong separator has each line in one cell. */
function readSheet(grid: Grid): Reading {
  const { rows, sheet } = grid
  if (rows.some((row) => row.length > 1)) return readGrid(grid)
  const { tables } = readText(rows.map(([cell = '']) => String(cell).slice(0, 200)).join('\n'))
  return { tables: tables.slice(0, 1).map((table) => ({ ...table, sheet })), grid }
}

function whyNoTable(grids: Grid[]): string {
  const rows = grids.flatMap((grid) => grid.rows).filter((row) => row.some((cell) => cell !== ''))
  if (rows.length === 0) return 'the log is empty'
  if (rows.some((row) => row.includes(UNCALCULATED))) return `the ${CALCULATE}`
  const start = quoted(rows[0].slice(0, 10).join(' '))
  return `no rows of numbers were found in the log, which starts with ${start}; it needs a row for each sample, with the input and the output in columns`
}
