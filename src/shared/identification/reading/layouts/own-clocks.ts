import { leastBy } from '../../../numeric/lists'
import { SECONDS_PER } from '../../options'
import { readColumn, type Column } from '../column'
import { statedTimeUnit } from '../column-names'
import { splitUnit } from '../header'
import type { Table } from '../table'
import { isTime, joinedTime, pastMidnight, timesOf } from './clocks'
import { mergeTracks } from './tracks'

interface Group {
  time: Column
  signals: Column[]
}

/** A table with a time column for each signal, side by side, put on one clock. Nothing if it is not one. */
export function fromOwnClocks(table: Table): Table | undefined {
  const groups = groupsOf(table.columns.filter(({ kind }) => kind !== 'text'))
  if (groups.length < 2 || groups.some(({ time }) => time.kind !== groups[0].time.kind)) return undefined
  const clocks = onOneScale(table, groups)
  if (!clocks || !clocks.every(runsOneWay) || !overlap(clocks)) return undefined
  if (clocks.every((times) => times.every((time, i) => Object.is(time, clocks[0][i])))) return undefined
  // Two full clocks with unrelated names, such as the computer's and the board's, may stamp the same instant.
  const isRagged = clocks.some((times) => times.some(Number.isNaN))
  if (!isRagged && groups[0].time.kind === 'number' && !groups.every((group) => isNamedAlike(group, groups[0]))) return undefined

  const [first, ...others] = groups.map(({ time }) => time)
  const merged = mergeTracks(
    groups.map(({ time, signals }, k) => ({ times: clocks[k], stamps: time.cells, rowNumbers: table.rowNumbers, signals })),
    { ...first, role: 'time' },
  )
  // Whichever of the time columns is asked for, it is the common one.
  const common = merged.columns.filter(({ position }) => position === first.position)[0]
  const aliases = others.map(({ name, position }) => ({ ...common, name, position, unit: statedTimeUnit(first) ?? first.unit }))
  return { ...merged, columns: [...merged.columns, ...aliases].toSorted((a, b) => a.position - b.position) }
}

/** Each run of time columns with the signals after it, or before it if the table ends with a time. */
function groupsOf(columns: Column[]): Group[] {
  const isPaired = looksPaired(columns)
  const isClock = (column: Column): boolean => isTime(column) || (isPaired && columns.indexOf(column) % 2 === 0)
  const timeLast = columns.length > 0 && !isClock(columns[0]) && isClock(columns[columns.length - 1])
  const runs: { times: Column[]; signals: Column[] }[] = []
  for (const column of timeLast ? columns.toReversed() : columns) {
    const run = runs.at(-1)
    if (!isClock(column)) run?.signals.push(column)
    else if (run?.signals.length === 0) run.times.push(column)
    else runs.push({ times: [column], signals: [] })
  }
  if (runs.length < 2 || runs.some(({ signals }) => signals.length === 0)) return []
  const groups = runs.map(({ times, signals }) => ({ time: joinedTime(times), signals }))
  return timeLast ? groups.toReversed() : groups
}

/** Whether every other column is a time, though not called one: by names such as `t1` and `t2`, or by pairs of unequal length. */
function looksPaired(columns: Column[]): boolean {
  const firsts = columns.filter((_, i) => i % 2 === 0)
  if (columns.length % 2 === 1 || firsts.some(({ role }) => role !== undefined && role !== 'time')) return false
  if (firsts.every(({ name }) => /^t(\d|_\w+)$/.test(splitUnit(name).bare))) return true
  const lengths = columns.map(({ values }) => values.findLastIndex((value) => !Number.isNaN(value)))
  return lengths.every((length, i) => length === lengths[i - (i % 2)]) && Math.max(...lengths) - Math.min(...lengths) > 2
}

/** In the first column's unit, or from one midnight. */
function onOneScale(table: Table, groups: Group[]): Float64Array[] | undefined {
  const columns = groups.map(({ time }) => time)
  if (columns[0].kind !== 'number') {
    const { length } = table.rowNumbers
    const all = readColumn(
      columns.flatMap(({ cells }) => cells),
      { name: '' },
      0,
      true,
    )
    return pastMidnight(
      columns.map((_, k) => all.values.subarray(k * length, (k + 1) * length)),
      all,
    )
  }
  const units = columns.map(statedTimeUnit)
  if (units.includes(undefined) && new Set(units).size > 2) return undefined
  const fallback = units.find(Boolean) ?? 's'
  const seconds = units.map((unit) => SECONDS_PER[unit ?? fallback])
  return columns.map((column, k) => timesOf(table, column).map((time) => time * (seconds[k] / seconds[0])))
}

/** A loop's period, or a timer that starts again, is no clock. */
function runsOneWay(times: Float64Array): boolean {
  const known = times.filter((time) => !Number.isNaN(time))
  let [up, down] = [0, 0]
  for (let i = 1; i < known.length; i++) {
    if (known[i] > known[i - 1]) up++
    if (known[i] < known[i - 1]) down++
  }
  return Math.max(up, down) >= 0.1 * (known.length - 1) && Math.min(up, down) <= 0.05 * Math.max(up, down)
}

function overlap(clocks: Float64Array[]): boolean {
  const spans = clocks.map((times) => {
    const known = times.filter((time) => !Number.isNaN(time))
    return [known[0], known[known.length - 1]].toSorted((a, b) => a - b)
  })
  const [start, end] = leastBy(spans, ([from, to]) => from - to)
  return spans.every(([from, to]) => from <= end && to >= start)
}

/** `Time` and `Time.1`, or `PV time` beside `PV`. */
function isNamedAlike({ time, signals }: Group, first: Group): boolean {
  const bare = ({ name }: Column): string => splitUnit(name).bare.toLowerCase()
  const stem = (column: Column): string => bare(column).replace(/[\d._ ]+$/, '')
  const words = (column: Column): string[] => bare(column).split(/[^\p{L}\d]+/u)
  const tellsApart = (word: string): boolean => word !== '' && signals.some((signal) => words(signal).includes(word))
  return (
    stem(time) === stem(first.time) || words(time).some(tellsApart) || signals.some((signal) => bare(time).includes(bare(signal)))
  )
}
