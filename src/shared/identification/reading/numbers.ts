import type { DecimalMark } from '../options'
import type { Cell } from './grid'

export interface NumberCell {
  value: number
  /** The decimal mark that this spelling proves. */
  proves?: DecimalMark
  /** The mark in a spelling such as 1,234: `value` takes it as decimal, but it may separate thousands. */
  doubtful?: DecimalMark
  unit?: string
}

export const MAX_VALUE_LENGTH = 64

const UNIT =
  /\s?(%|°\s?[CF]?|deg\s?[CF]?|[CFK]|[mk]?[VAW]|[nµμum]?s|sec|min|h|rpm|m?bar|[kMh]?Pa|psi|k?Hz|[cm]?m|k?g|Nm?|l\/min)$/
const SPELLING = /^([-+]?)([\d.,' ]*\d[.,]?)(?:[ed]([-+]?\d+))?$/i
const SWITCH_STATES: Record<string, number | undefined> = { true: 1, on: 1, false: 0, off: 0 }

function markOf(character: string): DecimalMark {
  return character === ',' ? 'comma' : 'point'
}

/** Reads `1.5`, `1,5`, `1 234,5`, `1,234.5`, `−2e-3`, `45 %`, `(3.2)`, `ON` and the like. */
export function readNumber(cell: Cell | undefined): NumberCell | undefined {
  if (typeof cell === 'number') return Number.isFinite(cell) ? { value: cell } : undefined
  if (!cell || cell.length > MAX_VALUE_LENGTH) return undefined
  const plain = readPlain(cell) ?? readSpelling(cell)
  if (plain) return plain
  if (cell.includes(':')) return undefined
  const state = SWITCH_STATES[cell.toLowerCase()]
  if (typeof state === 'number') return { value: state, unit: 'on/off' }
  const text = cell
    .normalize('NFKC')
    .replace(/[−–‐]/g, '-')
    .replaceAll('’', "'")
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^\((.*)\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/^([-+]) /, '$1')
  const unit = UNIT.exec(text)
  const number = readSpelling(unit ? text.slice(0, unit.index) : text)
  return number && { ...number, unit: unit?.[1] }
}

/** The usual case, a few digits with or without one mark, in a tenth of the time that patterns take. */
function readPlain(text: string): NumberCell | undefined {
  const start = text[0] === '-' ? 1 : 0
  if (text.length - start > 15) return undefined
  let digits = 0
  let divisor = 1
  let markAt = -1
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit
      if (markAt >= 0) divisor *= 10
    } else if (markAt < 0 && (text[i] === '.' || text[i] === ',')) markAt = i
    else return undefined
  }
  if (text.length - start === (markAt < 0 ? 0 : 1)) return undefined
  // Both are exact, so the quotient is rounded as a parser would round it.
  const value = (start ? -digits : digits) / divisor
  if (markAt < 0) return { value }
  const mark = markOf(text[markAt])
  const isDoubtful = divisor === 1000 && markAt > start && markAt - start <= 3 && text[start] !== '0'
  return isDoubtful ? { value, doubtful: mark } : { value, proves: mark }
}

function readSpelling(text: string): NumberCell | undefined {
  const match = SPELLING.exec(text)
  if (!match) return undefined
  const [, sign, digits, exponent] = match
  const read = readDigits(digits)
  if (!read) return undefined
  const value = Number(exponent ? `${sign}${read.plain}e${exponent}` : sign + read.plain)
  if (!Number.isFinite(value)) return undefined
  return !exponent && /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? { value, doubtful: read.mark } : { value, proves: read.mark }
}

function readDigits(digits: string): { plain: string; mark?: DecimalMark } | undefined {
  if (/^\d+$/.test(digits)) return { plain: digits }
  if (/^\d*\.\d*$/.test(digits)) return { plain: digits, mark: 'point' }
  if (/^\d*,\d*$/.test(digits)) return { plain: digits.replace(',', '.'), mark: 'comma' }
  const grouped = /^([1-9]\d{0,2}([.,' ])(?:\d{2,3}\2)*\d{3})(?:([.,])(\d*))?$/.exec(digits)
  if (!grouped) return undefined
  const [, whole, separator, decimal, fraction = ''] = grouped
  if (separator === decimal) return undefined
  const implied = separator === '.' ? ',' : separator === ',' ? '.' : undefined
  const mark = decimal ?? implied
  return { plain: `${whole.replaceAll(separator, '')}.${fraction}`, mark: mark ? markOf(mark) : undefined }
}

/** What loggers and spreadsheets write in place of a value. */
export function isMissing(cell: Cell | undefined): boolean {
  return (
    !cell ||
    /^([-–—?*.]+|#\S*|[-+]?(nan|inf(inity)?)|n[./]?a\.?|null|none|bad.*|err(or)?|no data|i\/o timeout)$/i.test(String(cell))
  )
}
