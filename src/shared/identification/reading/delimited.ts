import Papa from 'papaparse'
import { checkGridSize, spreadSample, type Grid } from './grid'
import { readNumber } from './numbers'
import { readStamp } from './stamps'

/** In order of trust: commas and spaces also occur within values. */
const SEPARATORS = ['\t', ';', '|', ',', ' ']
/** What Arduino's serial monitor puts before each line. */
const MONITOR_STAMP = /^(\d\d:\d\d:\d\d\.\d+) -> /gm
/** What a terminal's log has around coloured text. */
export const COLOUR_CODE = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]{0,20}[mK]`, 'g')
const COMMENT_MARK = /^\s*(?!#{3,}$|#[A-Z/0]+[!?]|#N\/?[ADV]$)(#|%|\/\/)+ ?/

/** With one kind of line end, no byte-order marks or colour codes, and no more lines than a log may have. */
export function normalised(original: string): string {
  const text = original
    .replace(/\r\r?\n?/g, '\n')
    .replaceAll('\ufeff', '')
    .replace(COLOUR_CODE, '')
  checkGridSize({ rows: occurrences(text, /\n/g) })
  return text
}

/** Splits normalised text into cells. Unless the separator is stated, it is found from the lines that hold values. */
export function splitText(original: string, stated?: string): Grid {
  let text = original
  let sample = spreadSample(text.split('\n'), 200).map((line) => line.slice(0, 2000))
  // A spreadsheet that took each line for one cell saves it in quotes.
  if (sample.filter((line) => /^"[^"]+"$/.test(line)).length > 0.8 * sample.filter(Boolean).length) {
    text = text.replaceAll('"', '')
    sample = sample.map((line) => line.replaceAll('"', ''))
  }
  const separator = stated ?? findSeparator(sample.map((line) => line.replace(MONITOR_STAMP, '')))
  text = text.replace(MONITOR_STAMP, `$1${separator}`)
  checkGridSize({ cells: occurrences(text, separator === ' ' ? /\S+/g : new RegExp(`[${separator}]`, 'g')) })
  const rows = splitLines(text, separator)
  for (const row of rows) checkGridSize({ columns: row.length })
  return {
    rows: separator === '\t' && !stated && isAlignedByTabs(rows) ? rows.map((row) => row.filter(Boolean)) : rows,
    separator,
  }
}

export function isComment(cell: unknown): boolean {
  return typeof cell === 'string' && COMMENT_MARK.test(cell)
}

export function withoutCommentMark(text: string): string {
  return text.replace(COMMENT_MARK, '')
}

function occurrences(text: string, pattern: RegExp): number {
  let count = 0
  while (pattern.test(text)) count++
  return count
}

function findSeparator(sample: string[]): string {
  const tallies = SEPARATORS.map((separator) => {
    const rows = sample.map((line) => splitLine(line, separator))
    // A comma that cuts `0,500 100,5` leaves what looks like one number with a space in it.
    const isValue = (cell: string): boolean =>
      readStamp(cell) !== undefined || (readNumber(cell) !== undefined && !(separator === ',' && /\d \d/.test(cell)))
    const isUncut = (cell: string): boolean => /^[-+\d.,;|\se]+$/i.test(cell) && /\d[,;|\s]/.test(cell) && !isValue(cell)
    const withValues = rows.filter((row) => row.filter(isValue).length >= 2)
    return withValues.reduce((sum, row) => sum + (row.some(isUncut) ? 0.1 : 1), 0)
  })
  const best = Math.max(...tallies)
  return SEPARATORS[tallies.findIndex((tally) => tally >= 0.7 * best)]
}

function splitLines(text: string, separator: string): string[][] {
  if (separator !== ' ' && text.includes('"')) {
    const { data, errors } = parseQuoted(text, separator)
    if (errors.length === 0) return data.map((row) => row.map((cell) => cell.trim()))
  }
  // Line by line, a stray quote spoils one line and not all that follow.
  return text.split('\n').map((line) => splitLine(line, separator))
}

function splitLine(line: string, separator: string): string[] {
  if (separator === ' ' && /^\s*[#\p{L}]/u.test(line.slice(0, 100))) {
    // Names of several words are told apart by wider spaces.
    const names = line.trim().split(/\s{2,}|\t/)
    if (names.length > 1 && !names.some((name) => /^[-+.\d]/.test(name))) return names
  }
  if (separator === ' ') return (line.match(/"[^"]*"|\S+( [AP]M\b)?/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'))
  const cells = line.includes('"') ? (parseQuoted(line, separator).data[0] ?? []) : line.split(separator)
  return cells.map((cell) => cell.trim())
}

function parseQuoted(text: string, delimiter: string): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text.replace(new RegExp(`([${delimiter}]) +"`, 'g'), '$1"'), { delimiter, newline: '\n' })
}

/** Whether short values are followed by more tabs than long ones, as opposed to cells being empty. */
function isAlignedByTabs(rows: string[][]): boolean {
  const data = spreadSample(rows, 200).filter((row) => row.filter((cell) => readNumber(cell)).length >= 2)
  const counts = new Set(data.map((row) => row.filter(Boolean).length))
  return counts.size === 1 && new Set(data.map((row) => row.length)).size > 1 && data.every((row) => row.at(-1) !== '')
}
