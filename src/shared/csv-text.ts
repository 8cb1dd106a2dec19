import Papa from 'papaparse'

/** A spreadsheet runs a cell that starts with one of these, even after blanks or in its full-width form. */
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/
/** Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell there, quoted or not. */
const AFTER_SEPARATOR = /([;\t\r\n])(?=["\p{Zs}]{0,64}[=+\-@＝＋－＠])/gu

function cellOf(value: string | number): string {
  if (typeof value === 'string') return `${FORMULA_START.test(value) ? "'" : ''}${value.replace(AFTER_SEPARATOR, "$1'")}`
  return Number.isFinite(value) ? String(value) : ''
}

/**
 * RFC 4180 text. Numbers keep every digit, and one that is infinite or NaN leaves its cell empty.
 * Text that a spreadsheet would take for a formula gets an apostrophe in front.
 */
export function csvText(rows: (string | number)[][]): string {
  return rows.length === 0 ? '' : `${Papa.unparse(rows.map((row) => row.map(cellOf)))}\r\n`
}
