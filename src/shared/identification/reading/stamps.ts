import type { Cell } from './grid'
import { MAX_VALUE_LENGTH } from './numbers'

export interface Stamp {
  /** Days since 1970 if the day is written first, and if the month is; NaN for an order that gives no date. */
  days?: readonly [number, number]
  /** Since midnight, in UTC if a zone is given. Two bare fields count as minutes and seconds. */
  seconds?: number
  /** Of a clock with no date: two fields and a fraction are minutes and seconds; two alone could be hours and minutes. */
  form?: 'hours' | 'minutes' | 'doubtful'
}

const CLOCK =
  /(?:^|[\sT_,-])(\d{1,4}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT|[A-Z]{1,3}T)? ?(?:([-+])(\d\d):?(\d\d)?)?$/i
const MONTHS = 'jan feb m(ar|är|rz) apr ma[yi] jun jul aug sep o[ck]t nov de[cz]'
  .split(' ')
  .map((name) => new RegExp(`^${name}`, 'i'))

/** Reads a date, a clock time or both, in the usual spellings. */
export function readStamp(cell: Cell | undefined): Stamp | undefined {
  if (typeof cell !== 'string' || cell.length < 4 || cell.length > MAX_VALUE_LENGTH) return undefined
  const text = /[^ -~]/.test(cell) ? cell.normalize('NFKC') : cell
  const clock = CLOCK.exec(text)
  const dateText = clock ? text.slice(0, clock.index) : text
  const days = dateText === '' ? undefined : readDate(dateText)
  if (dateText !== '' && !days) return undefined
  if (!clock) return { days }

  const [, first, second, third, decimals, half, zoneSign, zoneHours, zoneMinutes] = clock
  if (Number(second) > 59 || Number(third ?? 0) > 60) return undefined
  // After a colon, the digits count milliseconds.
  const fraction = decimals ? Number(`0.${text.includes(`:${third}:${decimals}`) ? decimals.padStart(3, '0') : decimals}`) : 0
  if (!third && !days && !half)
    return { seconds: 60 * Number(first) + Number(second) + fraction, form: decimals ? 'minutes' : 'doubtful' }
  const hours = half ? (Number(first) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(first)
  const zone = zoneSign ? Number(`${zoneSign}60`) * (60 * Number(zoneHours) + Number(zoneMinutes ?? 0)) : 0
  return { days, seconds: 3600 * hours + 60 * Number(second) + Number(third ?? 0) + fraction - zone, form: 'hours' }
}

// A log repeats one date thousands of times.
let lastDate: { text: string; days: Stamp['days'] } | undefined

function readDate(text: string): Stamp['days'] {
  if (lastDate?.text !== text) lastDate = { text, days: parseDate(text) }
  return lastDate.days
}

function parseDate(text: string): Stamp['days'] {
  const elapsed = /^(\d+) days?,?$/.exec(text)
  if (elapsed) return inOneOrder(Number(elapsed[1]))
  const bare = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, '').replace(/[.,日]?\s*$/, '')
  const yearFirst = /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)$/.exec(bare)
  if (yearFirst) return inOneOrder(dayNumber(yearFirst[1], Number(yearFirst[2]), yearFirst[3]))
  const yearLast = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(bare)
  if (yearLast) {
    const [, a, , b, year] = yearLast
    const days = [dayNumber(year, Number(b), a), dayNumber(year, Number(a), b)] as const
    return days.every(Number.isNaN) ? undefined : days
  }
  const named = /^(?:(\d\d?)\.?[-/ ]?(\p{L}{3,9})\.?|(\p{L}{3,9})\.?[-/ ](\d\d?)),?[-/ ]?(\d{4}|\d\d)$/u.exec(bare)
  if (!named) return undefined
  const month = MONTHS.findIndex((name) => name.test(named[2] ?? named[3])) + 1
  return inOneOrder(dayNumber(named[5], month, named[1] ?? named[4]))
}

function inOneOrder(days: number): Stamp['days'] {
  return Number.isNaN(days) ? undefined : [days, days]
}

function dayNumber(year: string, month: number, day: string): number {
  const date = new Date(Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), month - 1, Number(day)))
  return date.getUTCMonth() === month - 1 ? date.getTime() / 86_400_000 : Number.NaN
}

/**
 * The seconds of each stamp, counted from the first one's midnight. Of the two orders of day and month, the one that
 * reads more dates is taken, and then the one that makes the log shorter: the wrong one turns a night into a month.
 */
export function secondsOf(stamps: readonly (Stamp | undefined)[]): Float64Array {
  const [dayFirst, monthFirst] = [0, 1].map((order) => {
    // A plain loop: a typed array's own from and filter are slow on a long log.
    const days = new Float64Array(stamps.length)
    let [count, first, last] = [0, Number.NaN, Number.NaN]
    for (let i = 0; i < days.length; i++) {
      const stamp = stamps[i]
      days[i] = stamp ? (stamp.days?.[order] ?? 0) : Number.NaN
      if (Number.isNaN(days[i])) continue
      if (count++ === 0) first = days[i]
      last = days[i]
    }
    return { days, count, first, length: Math.abs(last - first) }
  })
  const { days, first } = (monthFirst.count - dayFirst.count || dayFirst.length - monthFirst.length) > 0 ? monthFirst : dayFirst
  return days.map((day, i) => 86_400 * (day - first) + (stamps[i]?.seconds ?? 0))
}

/** Carries a clock on past midnight, or past the hour, in either direction, from near `start` if that is given. */
export function unwrapped(seconds: Float64Array, period: number, start = Number.NaN): Float64Array {
  let previous = start
  return seconds.map((value) => {
    if (Number.isNaN(value)) return value
    previous = Number.isNaN(previous) ? value : value + period * Math.round((previous - value) / period)
    return previous
  })
}
