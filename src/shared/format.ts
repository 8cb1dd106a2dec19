/** To `digits` significant digits, trailing zeros kept; an exponent only outside 0.0001 … 1,000,000. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return '–'
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞'
  if (value === 0) return '0'
  const size = Math.abs(Number(value.toPrecision(digits)))
  if (size < 1e-4 || size >= 1e6) return value.toExponential(digits - 1).replace('e+', 'e')
  return size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits)
}

/** The same without trailing zeros, for axis ticks and for values that the user typed. */
export function formatShort(value: number, digits = 6): string {
  return formatNumber(value, digits)
    .replace(/(\.\d*?)0+(?=e|$)/, '$1')
    .replace(/\.(?=e|$)/, '')
}

export interface TimeUnit {
  name: string
  seconds: number
}

/** A unit of the user's choice, such as a design's `units.time`. */
export type TimeUnitName = 'ns' | 'µs' | 'us' | 'ms' | 's' | 'min' | 'h'

const SECONDS_IN: Record<TimeUnitName, number> = { ns: 1e-9, µs: 1e-6, us: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600 }
/** Each unit serves from this many seconds on. */
const UNIT_STEPS: [from: number, name: TimeUnitName][] = [
  [3 * 3600, 'h'],
  [600, 'min'],
  [1, 's'],
  [1e-3, 'ms'],
  [1e-6, 'µs'],
  [0, 'ns'],
]

/** The `preferred` unit, unless the time would be less than a hundredth of it, or a million times it. */
export function timeUnitFor(seconds: number, preferred?: TimeUnitName): TimeUnit {
  const size = Math.abs(seconds)
  const suits = (name: TimeUnitName): boolean => size === 0 || (size >= SECONDS_IN[name] / 100 && size < 1e6 * SECONDS_IN[name])
  const natural = size > 0 && size < Infinity ? UNIT_STEPS.find(([from]) => size >= from)?.[1] : undefined
  const name = preferred && suits(preferred) ? preferred : (natural ?? 's')
  return { name: name === 'us' ? 'µs' : name, seconds: SECONDS_IN[name] }
}

export type NumberFormat = (value: number) => string

export function formatSeconds(seconds: number, format: NumberFormat = formatNumber, preferred?: TimeUnitName): string {
  if (!Number.isFinite(seconds)) return formatNumber(seconds)
  const own = timeUnitFor(seconds, preferred)
  // What rounds up to 1000 ms is 1 s.
  const roundsUp = own.seconds < 1 && /^-?1000(\.0*)?$/.test(format(seconds / own.seconds))
  const unit = roundsUp ? timeUnitFor(1.5 * seconds, preferred) : own
  return `${format(seconds / unit.seconds)} ${unit.name}`
}

export function toDecibels(ratio: number): number {
  return 20 * Math.log10(ratio)
}

/** Not by `toLocaleString`, whose first call takes over 10 ms. */
export function formatCount(count: number): string {
  return Number.isFinite(count) ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',') : formatNumber(count)
}

/** At most `length` characters, with an ellipsis in place of the rest. It never cuts through a character. */
export function shortened(text: string, length: number): string {
  const letters = Array.from(text)
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text
}

/** Rows of cells as lines, with each column padded to its widest cell. */
export function alignedLines(rows: string[][]): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((width, row) => Math.max(width, row[i].length), 0))
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  )
}

/** Such as "2026-01-31 14:05": in local time, in an order that no country misreads. */
export function formatLocalTime(time: Date): string {
  return new Date(time.getTime() - 60_000 * time.getTimezoneOffset()).toISOString().slice(0, 16).replace('T', ' ')
}

/** Reads `0.02`, `0,02`, `2e-2` and ` 20 000 `. Returns a message for what is not one number. */
export function parseTypedNumber(text: string): number | { error: string } {
  const compact = text
    .trim()
    .replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '')
    .replace(/\s*([-−+eE.,])\s*/g, '$1')
    .replaceAll('−', '-')
  if (compact === '') return { error: 'is required' }
  if (/^[-+]?[1-9]\d{0,2},000$/.test(compact)) {
    return { error: `could mean ${compact.replace(',000', '')} or ${compact.replace(',', '')}; type one of those` }
  }
  const value = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i.test(compact) ? Number(compact.replace(',', '.')) : Number.NaN
  return Number.isFinite(value) ? value : { error: 'must be a number, such as 0.02, 0,02 or 2e-2' }
}

interface Quantity {
  /** Each unit that may be typed, and what it makes of the number. */
  units: [spelling: RegExp, convert: (value: number) => number][]
  examples: string
}

function timeIn(unit: TimeUnitName): Quantity {
  const spellings: [RegExp, TimeUnitName][] = [
    [/^ns$/i, 'ns'],
    [/^[uµμ]s$/i, 'µs'],
    [/^ms(ec)?$/i, 'ms'],
    [/^s(ec(ond)?s?)?$/i, 's'],
    [/^min(ute)?s?$/i, 'min'],
    [/^h(rs?|ours?)?$/i, 'h'],
  ]
  return {
    units: spellings.map(([spelling, name]) => [spelling, (value) => (value * SECONDS_IN[name]) / SECONDS_IN[unit]]),
    examples: 'must be a time, such as 0.5 s, 100 ms or 2 min',
  }
}

const QUANTITIES = new Map<string, Quantity>([
  ['s', timeIn('s')],
  ['ms', timeIn('ms')],
  [
    'rad/s',
    {
      units: [
        [/^Hz$/i, (value) => 2 * Math.PI * value],
        [/^kHz$/i, (value) => 2000 * Math.PI * value],
      ],
      examples: 'must be a frequency, such as 300 rad/s or 50 Hz',
    },
  ],
  ['×', { units: [[/^dB$/i, (value) => 10 ** (value / 20)]], examples: 'must be a ratio or decibels, such as 2 or 6 dB' }],
])

/** The letters that follow the number, as in "100 ms". */
export function typedUnit(text: string): string | undefined {
  return /[\d.,]\s*([^\d\s.,+−-][^\d.,]*)$/.exec(text.trim())?.[1]
}

/** A number in `unit`, which may be typed too. A time also takes `100 ms` and `2 min`, a frequency Hz, and a ratio (×) dB. */
export function parseTypedQuantity(text: string, unit = ''): number | { error: string } {
  const typed = typedUnit(text)
  if (typed === undefined) return parseTypedNumber(text)
  const value = parseTypedNumber(text.trim().slice(0, -typed.length))
  if (typed === unit || typeof value !== 'number') return value
  const quantity = QUANTITIES.get(unit)
  const convert = quantity?.units.find(([spelling]) => spelling.test(typed))?.[1]
  if (!quantity) return parseTypedNumber(text)
  return convert ? Number(convert(value).toPrecision(15)) : { error: quantity.examples }
}

/** In seconds. */
export function parseTypedTime(text: string): number | { error: string } {
  return parseTypedQuantity(text, 's')
}
