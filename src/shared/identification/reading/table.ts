import { refusal, type Remarks } from '../options'
import { readColumn, type Column } from './column'
import { roleOf } from './column-names'
import { isComment } from './delimited'
import { checkGridSize, commonest, spreadSample, type Cell, type Grid } from './grid'
import { readHeadings, splitUnit, type Heading } from './header'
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
  /** Rows just before or after these that hold some values, and were left out. */
  strays: number[]
  /** How a layout other than a row for each sample was understood. */
  remarks?: Remarks
}

export function withRemarks(table: Table, added: Remarks | undefined): Table {
  const both = (kind: keyof Remarks): string[] => [...(table.remarks?.[kind] ?? []), ...(added?.[kind] ?? [])]
  return { ...table, remarks: { warnings: both('warnings'), notes: both('notes') } }
}

type Kind = 'number' | 'stamp' | 'text' | 'missing'

const SUMMARY = /^(sum|summe|totals?|mean|average|avg|mittelwert|median|min(imum)?|max(imum)?|std\.? ?(dev)?|count):?$/i

const ASIDE_ROWS = 5

function kindOf(cell: Cell | undefined): Kind {
  if (readNumber(cell)) return 'number'
  if (readStamp(cell)) return 'stamp'
  return isMissing(cell) ? 'missing' : 'text'
}

const isValue = (kind: Kind | undefined): boolean => kind === 'number' || kind === 'stamp'

/** What the rows that hold values have in common. */
interface Layout {
  kinds: (Kind | undefined)[]
  /** The columns of numbers or stamps. */
  valued: number[]
  usualWidth: number
}

/** Nothing if the grid has no two columns of values. */
export function findTable(grid: Grid): Table | undefined {
  const { rows, sheet, separator } = grid
  const layout = layoutOf(rows)
  const { kinds, valued, usualWidth } = layout
  const block = findBlock(rows, layout)
  if (!block) return undefined
  const { first, last, strays } = block

  // A number is far quicker to tell than a stamp.
  const numbersFirst = valued.toSorted((a, b) => Number(kinds[a] === 'stamp') - Number(kinds[b] === 'stamp'))
  const rowNumbers: number[] = []
  let width = 0
  for (let i = first; i <= last; i++) {
    const row = rows[i]
    // A row of NaNs still takes its sample time; a blank row or a repeated header does not.
    const hasValue = numbersFirst.some((j) => (kinds[j] === 'number' ? readNumber(row[j]) : readStamp(row[j])))
    if (!(hasValue || valued.every((j) => row[j] && isMissing(row[j]))) || isComment(row[0])) continue
    rowNumbers.push(i + 1)
    width = Math.max(width, row.length)
  }
  checkGridSize({ cells: width * rowNumbers.length })
  const headings = readHeadings(grid, first, valued, separator === ' ' ? usualWidth : width)
  const body = rowNumbers.map((number) => aligned(rows[number - 1], number, layout, separator, headings))
  const columns = Array.from({ length: width }, (_, i) => body.map((row) => row[i] ?? '')).flatMap((cells, i) =>
    cells.some((cell) => cell !== '')
      ? [readColumn(cells, headings[i] ?? { name: '' }, i + 1, holdsStamps(cells, kinds[i]))]
      : [],
  )
  if (separator === ',') checkCommas(rows[first - 1], columns)
  return { sheet, separator, columns, rowNumbers, strays }
}

/** A column that is mostly empty has no kind in the layout, and is judged by its own cells. */
function holdsStamps(cells: Cell[], kind: Kind | undefined): boolean {
  return (kind ?? commonest(spreadSample(cells.filter(Boolean), 20).map(kindOf))) === 'stamp'
}

function layoutOf(rows: Cell[][]): Layout {
  const sample = spreadSample(
    rows.filter((row) => row.length >= 2),
    400,
  ).filter((row) => !isComment(row[0]) && row.map(kindOf).filter(isValue).length >= 2)
  const kinds = Array.from({ length: Math.max(0, ...sample.map((row) => row.length)) }, (_, i) => {
    const present = sample.map((row) => kindOf(row[i])).filter((kind) => kind !== 'missing')
    return present.length > sample.length / 4 ? commonest(present) : undefined
  })
  const valued = kinds.flatMap((kind, i) => (isValue(kind) ? [i] : []))
  return { kinds, valued, usualWidth: commonest(sample.map((row) => row.length)) ?? 0 }
}

/** From the first row that fits the layout to the last. */
function findBlock(rows: Cell[][], { kinds, valued }: Layout): { first: number; last: number; strays: number[] } | undefined {
  const isAside = (row: Cell[]): boolean =>
    isComment(row[0]) || row.some((cell, i) => i <= valued[0] && SUMMARY.test(String(cell)))
  const matches = (row: Cell[] = []): number => (isAside(row) ? 0 : valued.filter((i) => kindOf(row[i]) === kinds[i]).length)
  const isData = (row: Cell[]): boolean =>
    row.length >= 2 && matches(row) >= 2 && valued.every((i) => isMissing(row[i]) || kindOf(row[i]) === kinds[i])
  let start = rows.findIndex(isData)
  if (start < 0) return undefined
  let end = rows.findLastIndex(isData)
  // A few rows of numbers above the header are settings, and a few below a closing caption are statistics.
  const isHeader = (row: Cell[]): boolean => !isComment(row[0]) && valued.every((i) => kindOf(row[i]) === 'text')
  const isCaption = (row: Cell[]): boolean => !isComment(row[0]) && kindOf(row[0]) === 'text' && matches(row) === 0
  const hasRoom = end - start > 4 * ASIDE_ROWS
  const header = hasRoom ? rows.slice(start, start + ASIDE_ROWS).findLastIndex(isHeader) : -1
  const caption = hasRoom ? rows.slice(end - ASIDE_ROWS, end).findIndex(isCaption) : -1
  const statistics = caption < 0 ? [] : [end]
  if (header >= 0) start = rows.findIndex((row, i) => i > start + header && isData(row))
  if (caption >= 0)
    end = Math.max(
      start,
      rows.findLastIndex((row, i) => i < end - ASIDE_ROWS + caption && isData(row)),
    )
  // A logger that was stopped leaves its last line, and perhaps its last number, unfinished.
  const isCut =
    end === rows.length - 1 && end > start && rows[end].length <= (valued.at(-1) ?? 0) && rows[end - 1].length > rows[end].length
  const last = isCut ? end - 1 : end
  const strays = [start - 1, last + 1, ...statistics].filter((i) => matches(rows[i]) >= valued.length / 2).map((i) => i + 1)
  return { first: numbersTheColumns(rows[start], rows[start + 1]) ? start + 1 : start, last, strays }
}

/** A header of 0, 1, 2, as a data frame without names is saved. */
function numbersTheColumns(row: Cell[], next: Cell[] | undefined): boolean {
  const names = row[0] === '' ? row.slice(1) : row
  const counts = names.length >= 3 && names.every((cell, i) => String(cell) === String(i))
  return counts && (row[0] === '' || readNumber(next?.[0])?.value === 0)
}

const COMMA_REMEDY = 'if its numbers have commas in them, save the log with semicolons or tabs between the columns'

/** Guards against values that have slipped into the next column. */
function aligned(
  row: Cell[],
  number: number,
  { usualWidth, valued }: Layout,
  separator: string | undefined,
  headings: Heading[],
): Cell[] {
  if (separator === ',' && row.length > usualWidth && !headings[usualWidth]?.name && readNumber(row[usualWidth]))
    throw refusal(`row ${number} has ${row.length} cells where most have ${usualWidth}; ${COMMA_REMEDY}`)
  // Between spaces, nothing shows which value is the missing one.
  return separator === ' ' && row.length <= (valued.at(-1) ?? 0) ? [] : row
}

/** More values than names, are numbers cut at their commas, unless decimal points show otherwise. */
function checkCommas(header: Cell[] | undefined, columns: Column[]): void {
  const last = columns.findLast(({ kind }) => kind === 'number')
  if (!header || !last || header.length < 2 || header.length >= last.position) return
  if (!header.every((cell) => kindOf(cell) === 'text')) return
  const isHeader = header.some((cell) => roleOf(splitUnit(String(cell)).bare))
  const holdsThousands = isHeader && last.cells.every((cell) => /^(\d{3}(\.\d+)?)?$/.test(String(cell)))
  if (!holdsThousands && columns.some(({ proves, doubtful }) => proves || doubtful)) return
  throw refusal(`the rows have ${last.position} cells under ${header.length} names; ${COMMA_REMEDY}`)
}
