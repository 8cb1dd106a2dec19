import { quoted, refusal, type DecimalMark } from '../options'
import { readColumn, titleOf, type Column } from './column'
import { isComment } from './delimited'
import { checkGridSize, commonest, spreadSample, type Cell, type Grid } from './grid'
import { readHeadings } from './header'
import { isMissing, readNumber } from './numbers'
import { readStamp } from './stamps'

/** The rows of a log that hold values, without its titles, comments and summaries. */
export interface Table {
  sheet?: string
  separator?: string
  /** Those that are not empty. */
  columns: Column[]
  /** Where each row stands in the file, from 1. */
  rowNumbers: number[]
}

type Kind = 'number' | 'stamp' | 'text' | 'missing'

const SUMMARY = /^(sum|summe|totals?|mean|average|avg|mittelwert|median|min(imum)?|max(imum)?|std\.? ?(dev)?|count):?$/i

function kindOf(cell: Cell | undefined): Kind {
  if (readNumber(cell)) return 'number'
  if (readStamp(cell)) return 'stamp'
  return isMissing(cell) ? 'missing' : 'text'
}

const isValue = (kind: Kind | undefined): boolean => kind === 'number' || kind === 'stamp'

/** Nothing if the grid has no two columns of values. */
export function findTable(grid: Grid): Table | undefined {
  const { rows, sheet, separator } = grid
  const filled = rows.filter((row) => row.length >= 2)
  const sample = spreadSample(filled, 400).filter((row) => !isComment(row[0]) && row.map(kindOf).filter(isValue).length >= 2)
  const usualWidth = commonest(sample.map((row) => row.length)) ?? 0
  const kinds = Array.from({ length: Math.max(0, ...sample.map((row) => row.length)) }, (_, i) => {
    const present = sample.map((row) => kindOf(row[i])).filter((kind) => kind !== 'missing')
    return present.length > sample.length / 4 ? commonest(present) : undefined
  })
  const valued = kinds.flatMap((kind, i) => (isValue(kind) ? [i] : []))

  const isData = (row: Cell[]): boolean => {
    if (row.length < 2 || isComment(row[0]) || row.some((cell, i) => i <= valued[0] && SUMMARY.test(String(cell)))) return false
    const found = valued.map((i) => kindOf(row[i]))
    const matching = found.filter((kind, j) => kind === kinds[valued[j]]).length
    return matching >= 2 && found.every((kind, j) => kind === 'missing' || kind === kinds[valued[j]])
  }
  let first = rows.findIndex(isData)
  if (first < 0) return undefined
  if (numbersTheColumns(rows[first], rows[first + 1])) first++
  const last = rows.findLastIndex(isData)

  const rowNumbers: number[] = []
  let width = 0
  for (let i = first; i <= last; i++) {
    const row = rows[i]
    // A row of NaNs still takes its sample time; a blank row or a repeated header does not.
    const isSample =
      valued.some((j) => readNumber(row[j])) ||
      valued.some((j) => readStamp(row[j])) ||
      valued.every((j) => row[j] && isMissing(row[j]))
    if (!isSample || (isComment(row[0]) && !isMissing(row[0]))) continue
    rowNumbers.push(i + 1)
    width = Math.max(width, row.length)
  }
  checkGridSize({ cells: width * rowNumbers.length })
  const headings = readHeadings(grid, first, valued, separator === ' ' ? usualWidth : width)
  const body = rowNumbers.map((number) =>
    aligned(rows[number - 1], number, usualWidth, separator, valued, headings[usualWidth]?.name),
  )
  const columns = Array.from({ length: width }, (_, i) => body.map((row) => row[i] ?? '')).flatMap((cells, i) =>
    cells.some((cell) => cell !== '') ? [readColumn(cells, headings[i] ?? { name: '' }, i + 1, kinds[i] === 'stamp')] : [],
  )
  if (separator === ',') checkCommas(rows[first - 1], columns, rowNumbers[0])
  return { sheet, separator, columns, rowNumbers }
}

/** A header of 0, 1, 2, as a data frame without names is saved. */
function numbersTheColumns(row: Cell[], next: Cell[] | undefined): boolean {
  return row.length >= 3 && row.every((cell, i) => String(cell) === String(i)) && readNumber(next?.[0])?.value === 0
}

const COMMA_REMEDY = 'if its numbers have commas in them, save the log with semicolons or tabs between the columns'

/** Guards against values that have slipped into the next column. */
function aligned(
  row: Cell[],
  number: number,
  width: number,
  separator: string | undefined,
  valued: number[],
  nextName?: string,
): Cell[] {
  if (separator === ',' && row.length > width && !nextName && readNumber(row[width]))
    throw refusal(`row ${number} has ${row.length} cells where most have ${width}; ${COMMA_REMEDY}`)
  // Between spaces, nothing shows which value is the missing one.
  return separator === ' ' && row.length <= (valued.at(-1) ?? 0) ? [] : row
}

function checkCommas(header: Cell[] | undefined, columns: Column[], row: number): void {
  const width = columns.at(-1)?.position ?? 0
  if (!header || header.length < 2 || header.length >= width || columns.some(({ proves, doubtful }) => proves || doubtful)) return
  if (header.some((cell) => isValue(kindOf(cell)))) return
  throw refusal(`row ${row} has ${width} cells under ${header.length} names; ${COMMA_REMEDY}`)
}

/** A column's values, with those such as 1,234 read by the decimal mark that the column, or else the table, shows. */
export function valuesOf(table: Table, column: Column, stated: DecimalMark | undefined, notes: string[]): Float64Array {
  const { doubtful, values, cells } = column
  if (!doubtful) return values
  const example = `${quoted(cells[doubtful.rows[0]])} in row ${table.rowNumbers[doubtful.rows[0]]} of ${titleOf(column)}`
  const mark = stated ?? column.proves ?? commonest(table.columns.map(({ proves }) => proves)) ?? usualMark(table, column)
  if (!mark)
    throw refusal(`${example} may have three decimals or a thousands separator; say which mark is decimal with --decimal`)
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
