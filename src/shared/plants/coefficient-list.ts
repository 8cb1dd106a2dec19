import { parseTypedNumber } from '../format'

type Reading = number[] | { error: string }

const MAX_LENGTH = 4000
const ASSIGNMENT = /^[\p{L}_][\p{L}\d_.]*\s*=\s*/u
const ARRAY_CALL = /^((np|numpy)\.)?(as)?array(?=\()/

/**
 * Reads a list as MATLAB or Python print and take it: `[1 3 3 1];`, `den = np.array([1., 2.])`, `1,3,3,1`.
 * Decimal commas are read where semicolons or tabs separate the numbers; where a comma could be either, it asks.
 */
export function parseCoefficientList(text: string): Reading {
  if (text.length > MAX_LENGTH) return { error: `may have at most ${MAX_LENGTH} characters` }
  const outer = text.trim().replace(ASSIGNMENT, '').replace(/;$/, '').trim().replace(ARRAY_CALL, '')
  const inner = outer.replace(/^[[(\s]+/, '').replace(/[\])\s,]+$/, '')
  if (inner === '') return { error: 'is required' }
  const items = itemsOf(inner, /^[[(]/.test(outer))
  if (!Array.isArray(items)) return items
  const numbers: number[] = []
  for (const [i, item] of items.entries()) {
    const value = parseTypedNumber(item)
    if (typeof value !== 'number') {
      const cause =
        item === ''
          ? 'is empty'
          : `(${JSON.stringify(item.slice(0, 20))}) ${value.error.startsWith('could') ? value.error : 'is not a number'}`
      return { error: `item ${i + 1} ${cause}. A list looks like 1 3 3 1 or [1, 3, 3, 1]` }
    }
    numbers.push(value)
  }
  return numbers
}

function itemsOf(list: string, isCode: boolean): string[] | { error: string } {
  if (list.includes(';')) {
    const items = list.split(';').map((item) => item.trim())
    return items.some((item) => /\s/.test(item)) ? { error: 'must be one row or one column, not a matrix' } : items
  }
  // Cells from a spreadsheet.
  if (!isCode && /[\t\n]/.test(list) && !/,\s/.test(list)) return list.split(/\s+/)
  const bySpaces = list.split(/,?\s+/)
  const byBoth = list.split(/\s*,\s*|\s+/)
  if (bySpaces.length === byBoth.length) return byBoth
  // Some comma has no space after it. It separates if it cannot be a decimal mark, or in code that has no other separator.
  const couldBeDecimal =
    !list.includes('.') && bySpaces.every((item) => typeof parseTypedNumber(item) === 'number' || /^\d+,000$/.test(item))
  if (!couldBeDecimal || (isCode && bySpaces.length === 1)) return byBoth
  const [decimal, separate] = [bySpaces.join(' ').replaceAll(',', '.'), byBoth.join(' ')].map((reading) => reading.slice(0, 40))
  return { error: `the commas could mean ${decimal} or ${separate}; type one of those` }
}
