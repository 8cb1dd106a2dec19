import { formatShort } from '../../format'
import { quoted, refusal, SECONDS_PER, type IdentifyOptions, type Remarks, type TimeUnitName } from '../options'
import { titleOf, type Column } from '../reading/column'
import { statedTimeUnit, timeUnitNamed } from '../reading/column-names'
import { valuesOf } from '../reading/decimal-mark'
import { unwrapped } from '../reading/stamps'
import type { Table } from '../reading/table'
import { extent, present, rescaled, usualStep } from './series'
import { doubtedTimeUnits } from './time-unit-doubt'

const UNIT_WORDS: Record<TimeUnitName, string> = {
  ns: 'nanoseconds',
  us: 'microseconds',
  ms: 'milliseconds',
  s: 'seconds',
  min: 'minutes',
  h: 'hours',
  d: 'days',
}

/** The time of each row in seconds, NaN where it has none. Stamps count from the earliest; plain numbers keep their zero. */
export function timeAxis(table: Table, column: Column | undefined, options: IdentifyOptions, remarks: Remarks): Float64Array {
  if (!column) return Float64Array.from(table.rowNumbers, (_, i) => i * (options.sampleTime ?? 1))
  if (column.isStated) return column.values
  if (column.kind === 'number')
    return fromNumbers(column, valuesOf(table, column, options.decimal, remarks.notes), options, remarks)
  remarks.notes.push(`Time is in seconds from the earliest stamp of ${titleOf(column)}.`)
  return fromZero(fromStamps(table, column, options))
}

function fromZero(values: Float64Array): Float64Array {
  return rescaled(values, extent(values)[0])
}

function fromStamps({ columns }: Table, column: Column, options: IdentifyOptions): Float64Array {
  if (column.kind !== 'clock') return column.values
  const scale = column.clockForm === 'doubtful' ? lastFieldSeconds(column, options) : 1
  const seconds = rescaled(column.values, 0, scale)
  const [earliest, latest] = extent(seconds)
  // A twelve-hour clock without AM and PM goes from 12:59 to 1:00.
  const day = earliest >= 3600 && Math.floor(latest / 3600) === 12 ? 43_200 : 86_400
  const period = column.clockForm === 'hours' || scale === 60 ? day : 3600
  const dates = columns.find(({ kind }) => kind === 'date')
  const dated = dates && period !== 3600 && present(dates.values).length === present(seconds).length
  if (dated) return seconds.map((value, i) => value + dates.values[i])
  return latest <= (period === 3600 ? 3600 : 86_400) ? unwrapped(seconds, period) : seconds
}

/** Whether 12:34 ends in seconds or in minutes. */
function lastFieldSeconds(column: Column, { timeUnit }: IdentifyOptions): number {
  if (timeUnit === 's' || timeUnit === 'min') return SECONDS_PER[timeUnit]
  const heading = `${column.name} ${column.unit ?? ''}`
  if (/h:m/i.test(heading) && !/m:s/i.test(heading)) return 60
  if (/m(in)?:s/i.test(heading)) return 1
  throw refusal(
    `${quoted(column.cells[0])} in ${titleOf(column)} may be minutes:seconds or hours:minutes; give the unit of its last part, s or min, with --time-unit`,
  )
}

function fromNumbers(column: Column, values: Float64Array, options: IdentifyOptions, { notes, warnings }: Remarks): Float64Array {
  const tick = options.timeUnit ? undefined : tickOf(column, values)
  if (tick) {
    warnings.push(
      `Time is ${titleOf(column)}, read as a count of ${formatShort(tick)} s each; if that is wrong, give --time-unit or --sample-time.`,
    )
    return rescaled(values, 0, tick)
  }
  const named = statedTimeUnit(column)
  if (!options.timeUnit && !named && isPackedClock(values)) {
    notes.push(`Time is ${titleOf(column)}, read as hhmmss, in seconds from the earliest.`)
    const seconds = values.map(
      (value) => 3600 * (Math.floor(value / 1e4) % 100) + 60 * (Math.floor(value / 100) % 100) + (value % 100),
    )
    return fromZero(unwrapped(seconds, 86_400))
  }
  const calendar = calendarUnit(values)
  const unit = options.timeUnit ?? named ?? calendar
  const subject = `Time is ${titleOf(column)}`
  if (unit && unit !== 's') notes.push(`${subject}, converted from ${UNIT_WORDS[unit]} to seconds.`)
  if (!unit) {
    const remedy = 'taken as seconds; set another unit with --time-unit.'
    const doubted = doubtedTimeUnits(column, options, values).map((name) => UNIT_WORDS[name])
    if (column.unit) warnings.push(`${subject}, whose unit ${quoted(column.unit)} is unknown, ${remedy}`)
    else if (doubted.length > 0)
      warnings.push(
        `${subject}, which has no unit and is taken as seconds. Its steps of ${formatShort(usualStep(values))} look like ${doubted.join(' or ')}, in which case every lag and dead time is far too long; give the unit with --time-unit.`,
      )
    else notes.push(`${subject}, which has no unit, ${remedy}`)
  }
  const isCalendar = calendar !== undefined && calendar === unit
  if (isCalendar)
    notes.push(`The times are ${unit === 'd' ? "a spreadsheet's dates" : 'Unix stamps'}, counted from the earliest.`)
  const factor = SECONDS_PER[unit ?? 's']
  return rescaled(isCalendar ? fromZero(values) : values, 0, factor)
}

/** The seconds in a count, for a unit such as `10 ms` or `x10 s`. If it rises by about that number, that is its sample time. */
function tickOf({ unit = '' }: Column, values: Float64Array): number | undefined {
  const [, number = '', name = ''] = /^[x×*]? ?(\d+(?:[.,]\d+)?) ?(\p{L}+)$/u.exec(unit) ?? []
  const [count, named] = [Number(number.replace(',', '.')), timeUnitNamed(name)]
  const isClock = named === 'h' && (count === 12 || count === 24)
  if (!named || count === 1 || isClock) return undefined
  return SECONDS_PER[named] * (Math.abs(usualStep(values) / count - 1) < 0.5 ? 1 : count)
}

/** Clock times written without colons give themselves away by skipping from 59 to 100. */
function isPackedClock(values: Float64Array): boolean {
  const [earliest, latest] = extent(values)
  const isClock = (value: number): boolean => !(value % 100 >= 60 || value % 1e4 >= 6000 || value % 1e6 >= 24e4)
  if (earliest < 1000 || Math.floor(earliest / 100) === Math.floor(latest / 100) || !values.every(isClock)) return false
  return usualStep(values) <= 30
}

/** The unit in which these numbers are dates of our time, if there is one. */
function calendarUnit(values: Float64Array): TimeUnitName | undefined {
  const [earliest, latest] = extent(values)
  const unix = (['s', 'ms', 'us', 'ns'] as const).find(
    (unit) => earliest * SECONDS_PER[unit] > 9e8 && latest * SECONDS_PER[unit] < 2.6e9,
  )
  if (unix) return unix
  if (earliest < 32_000 || latest > 55_000) return undefined
  const step = usualStep(values)
  const isRound = (value: number): boolean => Math.abs(Number(value.toPrecision(2)) / value - 1) < 1e-3
  return step < 0.05 && !isRound(step) && isRound(86_400 * step) ? 'd' : undefined
}
