import { quoted, SECONDS_PER, type DecimalMark } from '../options'
import { roleOf, timeUnitNamed, type Role } from './column-names'
import { commonest, type Cell } from './grid'
import { splitUnit, type Heading } from './header'
import { isMissing, readNumber, type NumberCell } from './numbers'
import { readStamp, secondsOf, type Stamp } from './stamps'

export interface Column extends Heading {
  /** From 1. */
  position: number
  role?: Role
  kind: 'number' | 'text' | 'date' | 'clock' | 'date and clock'
  /** One for each row of the table, NaN where there is none. Stamps are in seconds. */
  values: Float64Array
  cells: readonly Cell[]
  clockForm?: Stamp['form']
  /** The decimal mark that some of its numbers prove. */
  proves?: DecimalMark
  /** Its numbers such as 1,234, so far read as decimals. */
  doubtful?: { mark: DecimalMark; rows: number[] }
}

export function titleOf({ name, position }: Pick<Column, 'name' | 'position'>): string {
  return name ? `column ${position} ${quoted(name)}` : `column ${position}`
}

export function readColumn(cells: Cell[], heading: Heading, position: number, holdsStamps: boolean): Column {
  const common = { ...heading, position, cells, role: roleOf(splitUnit(heading.name).bare) }
  return holdsStamps ? { ...common, ...readStamps(cells) } : { ...common, ...readNumbers(cells, heading.unit) }
}

function readStamps(cells: Cell[]): Pick<Column, 'kind' | 'values' | 'clockForm'> {
  const all = cells.map(readStamp)
  const dated = all.filter((stamp) => stamp?.days).length > all.filter(Boolean).length / 2
  // A date alone is its midnight, but a clock time alone has no place among dates.
  const stamps = all.map((stamp) => (Boolean(stamp?.days) === dated ? stamp : undefined))
  const forms = new Set(stamps.map((stamp) => stamp?.form))
  const clockForm = (['hours', 'minutes', 'doubtful'] as const).find((form) => forms.has(form))
  return { kind: dated ? (clockForm ? 'date and clock' : 'date') : 'clock', values: secondsOf(stamps), clockForm }
}

function readNumbers(cells: Cell[], headingUnit?: string): Pick<Column, 'kind' | 'values' | 'unit' | 'proves' | 'doubtful'> {
  const numbers = cells.map(readNumber)
  const read = numbers.filter((number) => number !== undefined)
  const words = cells.filter((cell, i) => !numbers[i] && !isMissing(cell)).length
  const unit = commonest(read.map((number) => number.unit).filter(Boolean))
  const mark = commonest(read.map((number) => number.doubtful).filter(Boolean))
  const values = new Float64Array(cells.length)
  const rows: number[] = []
  numbers.forEach((number, i) => {
    values[i] = number ? inUnit(number, unit) : Number.NaN
    if (mark && number?.doubtful === mark) rows.push(i)
  })
  return {
    kind: read.length > words ? 'number' : 'text',
    values,
    unit: unit ?? headingUnit,
    proves: commonest(read.map((number) => number.proves).filter(Boolean)),
    doubtful: mark && { mark, rows },
  }
}

/** A value in another unit than its column's counts as missing, unless both are units of time. */
function inUnit({ value, unit }: NumberCell, columnUnit: string | undefined): number {
  if (!unit || !columnUnit || unit === columnUnit) return value
  const [from, to] = [timeUnitNamed(unit), timeUnitNamed(columnUnit)]
  return from && to ? (value * SECONDS_PER[from]) / SECONDS_PER[to] : Number.NaN
}
