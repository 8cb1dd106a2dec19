import { quoted, SECONDS_PER, type DecimalMark } from '../options'
import { roleOf, timeUnitNamed, type Role } from './column-names'
import { commonest, type Cell } from './grid'
import { splitUnit, type Heading } from './header'
import { isMissing, readNumber } from './numbers'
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
  /** Of times that the log does not give: the warning that goes with using them. */
  assumption?: string
  /** Made from the options: a stated step, or its times, which are in seconds whatever the unit. */
  isStated?: boolean
}

const REMEMBERED_WORDS = 1000

export function titleOf({ name, position }: Pick<Column, 'name' | 'position'>): string {
  return name ? `column ${position} ${quoted(name)}` : `column ${position}`
}

export function readColumn(cells: readonly Cell[], heading: Heading, position: number, holdsStamps: boolean): Column {
  const common = { name: heading.name, unit: heading.unit, position, cells, role: roleOf(splitUnit(heading.name).bare) }
  return holdsStamps ? { ...common, ...readStamps(cells) } : { ...common, ...readNumbers(cells, heading.unit) }
}

function readStamps(cells: readonly Cell[]): Pick<Column, 'kind' | 'values' | 'clockForm'> {
  const all: (Stamp | undefined)[] = []
  // A historian repeats a stamp for each tag.
  for (let i = 0; i < cells.length; i++) all.push(cells[i] === cells[i - 1] ? all[i - 1] : readStamp(cells[i]))
  const dated = all.filter((stamp) => stamp?.days).length > all.filter(Boolean).length / 2
  // A date alone is its midnight, but a clock time alone has no place among dates.
  const stamps = all.map((stamp) => (Boolean(stamp?.days) === dated ? stamp : undefined))
  const forms = new Set(stamps.map((stamp) => stamp?.form))
  const clockForm = (['hours', 'minutes', 'doubtful'] as const).find((form) => forms.has(form))
  return { kind: dated ? (clockForm ? 'date and clock' : 'date') : 'clock', values: secondsOf(stamps), clockForm }
}

function readNumbers(
  cells: readonly Cell[],
  headingUnit?: string,
): Pick<Column, 'kind' | 'values' | 'unit' | 'proves' | 'doubtful'> {
  const values = new Float64Array(cells.length).fill(Number.NaN)
  const proofs = { point: 0, comma: 0 }
  const doubts: Record<DecimalMark, number[]> = { point: [], comma: [] }
  const units = new Map<number, string>()
  let numbersOverWords = 0
  // A column of tags or states repeats a few words, and finding that a word is no number is slow.
  const words = new Set<Cell>()
  for (let i = 0; i < cells.length; i++) {
    const isWord = words.size > 0 && words.has(cells[i])
    const number = isWord ? undefined : readNumber(cells[i])
    if (!number) {
      if (!isWord && isMissing(cells[i])) continue
      numbersOverWords--
      if (words.size < REMEMBERED_WORDS) words.add(cells[i])
      continue
    }
    numbersOverWords++
    values[i] = number.value
    if (number.proves) proofs[number.proves]++
    if (number.doubtful) doubts[number.doubtful].push(i)
    if (number.unit) units.set(i, number.unit)
  }
  const unit = commonest(units.values())
  for (const [i, own] of units) if (own !== unit) values[i] *= conversion(own, unit)
  const mark = doubts.comma.length > doubts.point.length ? 'comma' : 'point'
  return {
    kind: numbersOverWords > 0 ? 'number' : 'text',
    values,
    unit: unit ?? headingUnit,
    proves: proofs.comma > proofs.point ? 'comma' : proofs.point > 0 ? 'point' : undefined,
    doubtful: doubts[mark].length > 0 ? { mark, rows: doubts[mark] } : undefined,
  }
}

/** A value in another unit than its column's counts as missing, unless both are units of time. */
function conversion(unit: string, columnUnit = ''): number {
  const [from, to] = [timeUnitNamed(unit), timeUnitNamed(columnUnit)]
  return from && to ? SECONDS_PER[from] / SECONDS_PER[to] : Number.NaN
}
