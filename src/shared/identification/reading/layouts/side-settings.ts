import { readColumn } from '../column'
import type { Cell, Grid } from '../grid'
import { isValue, tidyName, type Heading } from '../header'
import { findTable, type Table } from '../table'

const MOST_SETTINGS = 60
const FEWEST_SETTINGS = 3
const FOOTER_ROWS = 3

/** Labels in one column and their values in the next, such as an oscilloscope writes beside its first samples. */
interface Block {
  column: number
  settings: Map<string, string>
}

/** The table beside such settings, named from them. Nothing if there are none. */
export function readBesideSettings(grid: Grid): Table | undefined {
  const blocks = blocksOf(grid.rows)
  if (blocks.length === 0) return undefined
  const hidden = new Set(blocks.flatMap(({ column }) => [column, column + 1]))
  const rows = grid.rows.map((row, i) => (i < MOST_SETTINGS ? row.map((cell, j) => (hidden.has(j) ? '' : cell)) : row))
  const table = findTable({ ...grid, rows })
  if (!table) return undefined
  const headings = new Map<number, Heading>()
  for (const { column, settings } of blocks) {
    const [time, signal] = table.columns.filter(({ kind, position }) => kind === 'number' && position > column)
    if (!signal || time.name || signal.name || !(settings.has('sample interval') || settings.has('record length'))) continue
    const unit = settings.get('horizontal units') ?? 's'
    headings.set(time.position, { name: /hz/i.test(unit) ? 'Frequency' : 'Time', unit })
    headings.set(signal.position, { name: settings.get('source') ?? '', unit: settings.get('vertical units') })
  }
  const columns = table.columns.map((column) => {
    const heading = headings.get(column.position)
    return heading ? readColumn(column.cells, heading, column.position, false) : column
  })
  const where = blocks.map(({ column }) => `${column + 1} and ${column + 2}`).join(', ')
  return { ...table, columns, remarks: { warnings: [], notes: [`Columns ${where} hold settings, not samples.`] } }
}

function blocksOf(rows: Cell[][]): Block[] {
  const top = rows.slice(0, MOST_SETTINGS)
  const isFooter = (i: number): boolean => i >= rows.length - FOOTER_ROWS
  const isEmptyFrom = (start: number, j: number): boolean => rows.every((row, i) => i < start || !row[j] || isFooter(i))
  const valueColumns = top.map((row) => row.flatMap((cell, j) => (isValue(cell) ? [j] : [])))
  const blocks: Block[] = []
  for (let j = 0; j < Math.max(0, ...top.map((row) => row.length)) - 1; j++) {
    const filled = top.filter((row, i) => row[j] && valueColumns[i].filter((other) => other !== j && other !== j + 1).length >= 2)
    const labelled = filled.filter((row) => !isValue(row[j]) && (row[j + 1] ?? '') !== '')
    const settings = new Map(labelled.map((row) => [String(row[j]).toLowerCase(), tidyName(String(row[j + 1]))]))
    const end = Math.min(MOST_SETTINGS, Math.floor(0.8 * rows.length) - FOOTER_ROWS)
    if (
      end < FEWEST_SETTINGS ||
      settings.size < FEWEST_SETTINGS ||
      filled.some((row) => isValue(row[j])) ||
      !isEmptyFrom(end, j) ||
      !isEmptyFrom(end, j + 1)
    )
      continue
    blocks.push({ column: j++, settings })
  }
  return blocks
}
