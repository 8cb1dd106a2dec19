import { roleOf, statedTimeUnit, timeUnitNamed } from './column-names'
import { withoutCommentMark } from './delimited'
import type { Cell, Grid } from './grid'
import { readNumber } from './numbers'
import { readStamp } from './stamps'

export interface Heading {
  /** As written; empty if there is none. */
  name: string
  unit?: string
}

const SEARCHED_ROWS = 30
const BRACKETED = /[([{]([^()[\]{}]*)[)\]}]$/
/** The brackets of `gyro[0]` are part of its name. */
export const INDEXED = /(?<=\S)[([]\d+[)\]]$/
const OTHER_UNITS =
  /^(-|%.*|°.?|deg.*|[CFK]|[mk]?[VAW]|volts?|percent|pct|rpm|m?bar|[kMh]?Pa|psi|k?Hz|[cm]?m|k?g|Nm?|rad|\S{1,4}\/\S{1,4}|[hmsdy:./ -]{5,}0*)$/i

/** The names and units above row `first`. `valued` lists the columns that hold values, of `width` in all. */
export function readHeadings({ rows, separator }: Grid, first: number, valued: number[], width: number): Heading[] {
  const above = rows
    .slice(Math.max(0, first - SEARCHED_ROWS), first)
    .map((row) => headerCells(row, separator, width, startsWithLabel(rows, first)))
    .filter((row) => row.some(Boolean))
  const textsOf = (row: string[]): string[] => valued.map((i) => row[i] ?? '').filter((cell) => cell && !isValue(cell))
  const isUnitRow = (row: string[]): boolean => textsOf(row).filter(isUnit).length > textsOf(row).length / 2
  const scores = above.map((row, i) => {
    const texts = textsOf(row)
    if (texts.length < Math.max(2, Math.ceil(0.6 * valued.length))) return -Infinity
    const known = texts.filter((text) => roleOf(splitUnit(text).bare)).length
    // Of rows that look alike, the one nearest the values wins.
    return (isUnitRow(row) ? 0 : new Set(texts).size + known / 2) + i / 100
  })
  const at = scores.indexOf(Math.max(-1, ...scores))
  const names = above[at] ?? leadingTime(above.at(-1))
  const units = (at < 0 ? undefined : above.slice(at + 1).find(isUnitRow)) ?? []
  return Array.from({ length: width }, (_, i) => {
    const name = names[i] ?? ''
    const below = (units[i] ?? '').replace(BRACKETED, '$1').trim()
    return { name, unit: splitUnit(name).unit ?? (below && below !== '-' ? below : undefined) }
  })
}

/** `Time (ms)`, `Time [ms]`, `t/ms` and `Time, ms` all have the unit ms. */
export function splitUnit(name: string): { bare: string; unit?: string } {
  const match = BRACKETED.exec(name) ?? /(?:\s?[/,]\s?| in )(\S+)$/.exec(name)
  if (!match || INDEXED.test(name) || !(BRACKETED.test(name) || isUnit(match[1]))) return { bare: name }
  const unit = match[1].trim()
  return { bare: name.slice(0, match.index).trim(), unit: unit && unit !== '-' ? unit : undefined }
}

export function tidyName(text: string): string {
  return text
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/\p{Cf}/gu, '')
    .trim()
}

export function isValue(cell: Cell | undefined): boolean {
  return readNumber(cell) !== undefined || readStamp(cell) !== undefined
}

export function isUnit(text: string): boolean {
  return /^[([].*[)\]]$/.test(text) || timeUnitNamed(text) !== undefined || OTHER_UNITS.test(text)
}

/** Whether the first column may well have no name: it is a date before a clock time, or it numbers the rows from 1. */
function startsWithLabel(rows: Cell[][], first: number): boolean {
  const [row, next] = [rows[first], rows[first + 1] ?? []]
  return (readStamp(row[0]) !== undefined && readStamp(row[1]) !== undefined) || (row[0] === '1' && next[0] === '2')
}

function headerCells(row: Cell[], separator: string | undefined, width: number, mayLackFirst: boolean): string[] {
  const cells = row.map((cell) => tidyName(String(cell)))
  if (cells.length > 0 && (cells[0].length > 1 || cells.length > width)) cells[0] = withoutCommentMark(cells[0])
  if (separator === '\t' && cells.length > width && cells[0] === '') return cells.slice(1)
  const filled = cells.filter(Boolean)
  if (separator !== ' ' && (cells.length > 1 || separator === undefined)) return cells
  // Spaces also occur within names, and a comment may use another separator than the values.
  const line = filled.join(' ')
  const readings = [filled, ...[/ ?[,;|] ?/, /(?<=[)\]]) /, / (?![([])/, / /].map((gap) => line.split(gap))]
  const matching = readings.find((names) => names.length === width)
  if (matching) return matching
  const short = mayLackFirst ? readings.find((names) => names.length === width - 1) : undefined
  return short ? ['', ...short] : [line]
}

/** Of a header that cannot be matched to the columns, a leading `Time (ms)` must still count. */
function leadingTime(row: string[] | undefined): string[] {
  const [name] = (row?.[0] ?? '').split(/ (?![([])/)
  return roleOf(splitUnit(name).bare) === 'time' && statedTimeUnit({ name, unit: splitUnit(name).unit }) ? [name] : []
}
