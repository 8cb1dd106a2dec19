import type { Column } from '../column'
import { checkGridSize, commonest, spreadSample, type Cell } from '../grid'
import { splitUnit, tidyName } from '../header'
import type { Table } from '../table'
import { isTime, joinedTime, pastMidnight, timesOf } from './clocks'
import { mergeTracks, type Track } from './tracks'

const TAG =
  /^_?(tag|point|item|signal|variable|var|channel|sensor|entity|field|metric|topic|key|name|parameter|series)[ _]?(name|id|index|path|no)?$/i
const VALUE = /^_?((real|float|num(eric)?|tag|var)[ _]?)?(value|val|wert|valeur|valor|state|reading)$/i
const UNIT = /^(eng(ineering)?[ _]?)?(units?|uom|einheit)$/i
const QUALITY = /quality|status/i
/** OPC's word, and its code for it. */
const BAD = /^bad/i
const OPC_GOOD = 192

/** A historian's table, with a row for each tag at each time, turned into a column for each tag. Nothing if it is not one. */
export function fromTagRows(table: Table): Table | undefined {
  const times = table.columns.filter(isTime)
  const rest = table.columns.filter((column) => !times.includes(column))
  const tag = tagColumn(rest)
  const value = valueColumn(rest.filter((column) => column !== tag))
  if (times.length === 0 || !tag || !value) return undefined
  const time = joinedTime(times)
  const rowsByTag = new Map<Cell, number[]>()
  for (const [i, cell] of tag.cells.entries()) {
    if (cell !== '' && !rowsByTag.get(cell)?.push(i)) rowsByTag.set(cell, [i])
  }
  const isLong = rowsByTag.size >= 2 && rowsByTag.size <= tag.cells.length / 4
  if (!isLong || !(TAG.test(tag.name) || isInterleaved(tag, time))) return undefined
  checkGridSize({ columns: rowsByTag.size })

  const seconds = timesOf(table, time)
  const units = rest.find(({ name }) => UNIT.test(name))
  const isBad = badQuality(rest.find(({ name }) => QUALITY.test(name)))
  const clocks = pastMidnight(
    [...rowsByTag.values()].map((rows) => Float64Array.from(rows, (i) => seconds[i])),
    time,
  )
  const tracks = [...rowsByTag].map(([cell, rows], k): Track => {
    const name = tidyName(String(cell))
    const unit = tidyName(String(units?.cells[rows[0]] ?? '')) || splitUnit(name).unit
    return {
      times: clocks[k],
      stamps: rows.map((i) => time.cells[i]),
      rowNumbers: rows.map((i) => table.rowNumbers[i]),
      signals: [{ name, unit, position: k + 2, cells: rows.map((i) => (isBad(i) ? 'Bad' : value.cells[i])) }],
    }
  })
  const merged = mergeTracks(tracks, { ...time, role: 'time', position: 1 })
  merged.remarks?.notes.unshift(
    'The log has a row for each tag; each tag is read as a column, numbered from 2 as they first appear.',
  )
  return merged
}

function distinctIn({ cells }: Column): number {
  return new Set(spreadSample(cells, 2000)).size
}

function tagColumn(columns: Column[]): Column | undefined {
  const named = columns.filter((column) => TAG.test(column.name) && new Set(column.cells).size > 1)
  const texts = columns.filter(
    ({ kind, name, role }) => kind === 'text' && role !== 'aside' && !UNIT.test(name) && !VALUE.test(name),
  )
  // Numbers are tags only beside a column that is called the value: `sensor` is otherwise a signal.
  const numbered = columns.some(({ name }) => VALUE.test(name))
    ? named.filter(({ values }) => values.every(Number.isInteger))
    : []
  const candidates = [named.filter(({ kind }) => kind === 'text'), numbered, texts].find((list) => list.length > 0) ?? []
  return candidates.toSorted((a, b) => distinctIn(b) - distinctIn(a))[0]
}

/** The only column of values: beside a second one, the text is a remark on an ordinary row. */
function valueColumn(columns: Column[]): Column | undefined {
  const numbers = columns.filter(
    ({ kind, role, name }) => kind === 'number' && role !== 'aside' && role !== 'index' && !TAG.test(name),
  )
  const named = numbers.filter(({ name }) => VALUE.test(splitUnit(name).bare))
  if (named.length === 1 && numbers.every((column) => column === named[0] || !column.role)) return named[0]
  return numbers.length === 1 ? numbers[0] : undefined
}

/** Tags share their times or take turns, which the states of one signal do not. */
function isInterleaved({ cells }: Column, { values }: Column): boolean {
  const direction = commonest(values.map((time, i) => Math.sign(time - values[i - 1])).filter(Boolean)) ?? 1
  const changes = cells.flatMap((cell, i) => (i > 0 && cell !== cells[i - 1] ? [i] : []))
  return changes.length > cells.length / 4 || changes.some((i) => direction * (values[i] - values[i - 1]) <= 0)
}

function badQuality(quality: Column | undefined): (row: number) => boolean {
  if (!quality) return () => false
  const isOpc = quality.kind === 'number' && commonest(quality.values) === OPC_GOOD
  return (row) => (isOpc ? quality.values[row] < 64 : BAD.test(String(quality.cells[row])))
}
