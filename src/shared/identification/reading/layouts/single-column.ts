import { readColumn } from '../column'
import { spreadSample, type Grid } from '../grid'
import { splitUnit, tidyName } from '../header'
import { isMissing, readNumber } from '../numbers'
import type { Table } from '../table'

/** One value in each line, under a name or none: an output whose times and input must be stated. */
export function readSingleColumn({ rows }: Grid): Table | undefined {
  const filled = rows.flatMap((row, i) => (row.some((cell) => cell !== '') ? [i] : []))
  const isValue = (i: number): boolean => rows[i].length === 1 && readNumber(rows[i][0]) !== undefined
  const sample = spreadSample(filled, 200)
  if (sample.length < 4 || sample.filter(isValue).length < 0.8 * sample.length) return undefined
  const first = filled.findIndex(isValue)
  const body = filled.slice(first).filter((i) => isValue(i) || (rows[i].length === 1 && isMissing(rows[i][0])))
  const name = tidyName(rows[filled[first - 1]]?.join(' ') ?? '')
  const cells = body.map((i) => rows[i][0])
  return {
    columns: [readColumn(cells, { name, unit: splitUnit(name).unit }, 1, false)],
    rowNumbers: body.map((i) => i + 1),
    strays: [],
  }
}
