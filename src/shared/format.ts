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

export function timeUnitFor(seconds: number): TimeUnit {
  const size = Math.abs(seconds)
  if (size > 0 && size < 1e-6) return { name: 'ns', seconds: 1e-9 }
  if (size > 0 && size < 1e-3) return { name: 'µs', seconds: 1e-6 }
  return size > 0 && size < 1 ? { name: 'ms', seconds: 1e-3 } : { name: 's', seconds: 1 }
}

export type NumberFormat = (value: number) => string

export function formatSeconds(seconds: number, format: NumberFormat = formatNumber): string {
  if (!Number.isFinite(seconds)) return formatNumber(seconds)
  const unit = timeUnitFor(seconds)
  return `${format(seconds / unit.seconds)} ${unit.name}`
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US')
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
