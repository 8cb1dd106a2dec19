import { formatShort } from '../../../format'
import { quoted, SECONDS_PER } from '../../options'
import type { Column } from '../column'
import { timeUnitNamed } from '../column-names'
import type { Cell, Grid } from '../grid'
import { splitUnit } from '../header'
import { readNumber } from '../numbers'
import { withRemarks, type Table } from '../table'
import { isTime } from './clocks'
import { secondsHeading } from './tracks'

/** Instruments give these in seconds. */
const INSTRUMENT_INTERVAL = /^(x ?)?(increment|incr?)$|^(tinc|delta[ _]?[xt]|sample interval|hresolution)$/i
const INTERVAL = /^(sampl(e|ing)[ _]?(interval|period|time)|interval|dt|abtastzeit)$/i
const RATE = /^(sampl(e|ing)[ _]?(rate|frequency)|abtastrate)$/i
const START = /^(start|t0|x0|x ?origin|xzero|hoffset)$/i
const QUANTITY = /^([-+]?[\d.,]{1,30}(?:e[-+]?\d{1,3})?) ?(\D{0,12})$/i
const PER_SECOND = /^([kMG]?)(hz|sa?\/s|sps)$/i
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9, m: 1e-3 }
const SEARCHED_ROWS = 100

interface Setting {
  label: string
  value: number
  unit: string
  /** The value may be 1,000 times as large. */
  isDoubtful: boolean
}

/** A table without times, given those that its header states by an interval or a rate. Nothing if it states none. */
export function withStatedInterval(table: Table, { rows }: Grid): Table | undefined {
  const numbers = table.columns.filter(({ kind }) => kind === 'number')
  const counter = numbers.slice(0, 1).find(countsRows)
  const saysCount = counter !== undefined && /^(sequence|samples?|points?)$/i.test(counter.unit ?? '')
  if (table.columns.some((column) => isTime(column) && !(column === counter && saysCount))) return undefined
  if (!counter && numbers.slice(0, 1).some(isEvenlySpaced)) return undefined
  const settings = settingsIn(rows.slice(Math.max(0, table.rowNumbers[0] - 1 - SEARCHED_ROWS), table.rowNumbers[0] - 1))
  const stated = settings.find((setting) => intervalOf(setting) > 0 && Number.isFinite(intervalOf(setting)))
  if (!stated) return undefined
  const interval = intervalOf(stated)
  const origin = settings.find(({ label }) => START.test(label))
  const start = (origin && inSeconds(origin)) || 0
  const values = Float64Array.from(table.rowNumbers, (_, i) => {
    const count = counter ? counter.values[i] - counter.values[0] : i
    return Number((start + count * interval).toPrecision(14))
  })
  const position = counter?.position ?? table.columns[table.columns.length - 1].position + 1
  const time: Column = { ...secondsHeading(position), name: counter?.name || 'Time', values, cells: [...values] }
  const reading = `The rows are ${formatShort(interval)} s apart, by ${quoted(stated.label)} in the header`
  if (stated.isDoubtful || !(stated.unit || INSTRUMENT_INTERVAL.test(stated.label)))
    time.assumption = `${reading}, which can be read otherwise; if that is wrong, give --sample-time.`
  const columns = counter ? table.columns.map((column) => (column === counter ? time : column)) : [...table.columns, time]
  return withRemarks({ ...table, columns }, { warnings: [], notes: time.assumption ? [] : [`${reading}.`] })
}

function countsRows({ values }: Column): boolean {
  const rises = values.every((value, i) => Number.isInteger(value) && (i === 0 || value > values[i - 1]))
  return rises && values[values.length - 1] - values[0] < 1.05 * values.length
}

function isEvenlySpaced({ values }: Column): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1)
  return step > 0 && values.every((value, i) => !(Math.abs(value - values[0] - i * step) > 0.05 * step * values.length))
}

/** A label with its value in the same cell, in the next one, or in the one below. */
function settingsIn(rows: Cell[][]): Setting[] {
  return rows.flatMap((row, i) =>
    row.flatMap((cell, j) => {
      const [, text = '', own] = /^[#%/ ]*([^:=]*)(?:[:=] *(.*))?$/.exec(String(cell).slice(0, 100)) ?? []
      const { bare: label, unit: labelUnit } = splitUnit(text.trim())
      if (![INSTRUMENT_INTERVAL, INTERVAL, RATE, START].some((pattern) => pattern.test(label))) return []
      const [match] = [own, row[j + 1], rows[i + 1]?.[j]].flatMap((near) => [QUANTITY.exec(String(near))].filter(Boolean))
      const number = readNumber(match?.[1])
      if (!match || !number) return []
      const beside = String(row[j + 2] ?? '')
      const unit = match[2].trim() || labelUnit || (timeUnitNamed(beside) || PER_SECOND.test(beside) ? beside : '')
      return [{ label, value: number.value, unit, isDoubtful: number.doubtful === 'comma' }]
    }),
  )
}

function inSeconds({ value, unit }: Setting): number {
  const named = unit === '' ? 's' : timeUnitNamed(unit)
  return named ? value * SECONDS_PER[named] : Number.NaN
}

function intervalOf(setting: Setting): number {
  const { label, value, unit } = setting
  if (START.test(label)) return Number.NaN
  const prefix = PER_SECOND.exec(unit)?.[1] ?? (RATE.test(label) && unit === '' ? '' : undefined)
  return prefix === undefined ? inSeconds(setting) : 1 / (value * PREFIXES[prefix])
}
