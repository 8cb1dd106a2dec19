import { refusal } from '../options'
import { SAVE_AS } from './decode'
import { checkGridSize, type Cell, type Grid } from './grid'
import { relationsOf } from './xlsx/relations'
import { readStyles, type Style } from './xlsx/styles'
import { elements, textCollector, walk, type Attributes } from './xlsx/xml'
import { unpackXml } from './xlsx/zip'

interface Context {
  strings: string[]
  styles: Style[]
  /** The serial number of 1 January 1970. */
  epoch: number
  /** Counted over all sheets. */
  size: { rows: number; cells: number }
}

/** A formula that no spreadsheet program has yet calculated. */
export const UNCALCULATED = '#UNCALCULATED!'
export const CALCULATE = 'formulas have no saved results; open the workbook in a spreadsheet program and save it again'

/** The sheets of an xlsx file, each cell as it is shown: a date as a stamp, a percentage as one, a formula as its result. */
export function readWorkbook(bytes: Uint8Array): Grid[] {
  const parts = unpackXml(bytes)
  const main = relationsOf(parts, '').find(({ type }) => type === 'officeDocument')?.path || 'xl/workbook.xml'
  const workbook = parts.get(main)
  const sheets = elements(workbook, 'sheet')
  if (sheets.length === 0) throw refusal(`this is a zip file but not an xlsx workbook; unpack it, or ${SAVE_AS}`)
  const relations = relationsOf(parts, main)
  const paths = new Map(relations.map(({ id, path }) => [id, path]))
  const partOf = (wanted: string): string | undefined =>
    parts.get(relations.find(({ type }) => type === wanted)?.path || `xl/${wanted.toLowerCase()}.xml`)
  const context: Context = {
    strings: readStrings(partOf('sharedStrings')),
    styles: readStyles(partOf('styles')),
    epoch: elements(workbook, 'workbookPr').some(({ date1904 }) => date1904 === '1' || date1904 === 'true') ? 24_107 : 25_569,
    size: { rows: 0, cells: 0 },
  }
  return sheets.map((attributes) => {
    const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]) ?? ''
    const rows = readSheet(parts.get(path), context)
    parts.delete(path)
    return { sheet: attributes.name ?? '', rows }
  })
}

function readStrings(xml: string | undefined): string[] {
  const strings: string[] = []
  walk(
    xml,
    textCollector('si', (text) => checkGridSize({ cells: strings.push(text) })),
  )
  return strings
}

function readSheet(xml: string | undefined, context: Context): Cell[][] {
  const { size } = context
  const rows: Cell[][] = []
  let row: Cell[] = []
  let cell: Attributes = {}
  let column = -1
  let hasFormula = false
  const collector = textCollector('c', (text) => {
    const value = text === '' && hasFormula && cell.t !== 'str' ? UNCALCULATED : cellValue(text, cell, context)
    if (value === '') return
    checkGridSize({ columns: column + 1, cells: (size.cells += Math.max(1, column + 1 - row.length)), rows: rows.length })
    while (row.length < column) row.push('')
    row[column] = value
  })
  // Formatted but empty rows may run to the end of the sheet, so a row is placed only once it holds something.
  let rowNumber = 0
  walk(xml, {
    text: collector.text,
    open(tag, attributes) {
      collector.open(tag, attributes)
      if (tag === 'f') hasFormula = true
      else if (tag === 'row')
        [row, column, rowNumber] = [[], -1, Math.max(rowNumber + 1, Math.floor(Number(attributes().r)) || 0)]
      else if (tag === 'c') {
        cell = attributes()
        column = cell.r ? columnIndex(cell.r) : column + 1
        hasFormula = false
      }
    },
    close(tag) {
      collector.close(tag)
      if (tag !== 'row' || row.length === 0) return
      checkGridSize({ rows: (size.rows += rowNumber - rows.length) })
      while (rows.length < rowNumber - 1) rows.push([])
      rows.push(row)
    },
  })
  return rows
}

function columnIndex(reference: string): number {
  let index = 0
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) index = 26 * index + (reference.charCodeAt(i) & 31)
  return Math.max(0, index - 1)
}

function cellValue(text: string, { t: type = 'n', s: style }: Attributes, { strings, styles, epoch }: Context): Cell {
  if (text === '') return ''
  if (type === 's') return strings[Number(text)] ?? ''
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE'
  const value = Number(text)
  if (type !== 'n' || !Number.isFinite(value)) return text
  const shown = styles[Number(style ?? 0)]
  // The exponent keeps three decimals from being taken for thousands.
  if (shown === 'percent') return `${Number((100 * value).toPrecision(15)).toExponential()}%`
  return shown === 'date' && value >= 0 && value < 2e6 ? stampText(value, epoch) : value
}

/** To a tenth of a millisecond: the 15 digits of a saved date hold little more. */
function stampText(serial: number, epoch: number): string {
  const ticks = Math.round(serial * 864e6)
  const pad = (value: number, width = 2): string => String(Math.floor(value)).padStart(width, '0')
  // So small a serial number is a clock time or a duration.
  const days = serial < 366 ? 0 : Math.floor(ticks / 864e6)
  const seconds = (ticks - 864e6 * days) / 1e4
  const fraction = ticks % 1e4 === 0 ? '' : `.${pad(ticks % 1e4, 4)}`
  const clock = `${pad(seconds / 3600)}:${pad((seconds / 60) % 60)}:${pad(seconds % 60)}${fraction}`
  return days === 0 ? clock : `${new Date((days - epoch) * 86_400_000).toISOString().slice(0, 10)} ${clock}`
}
