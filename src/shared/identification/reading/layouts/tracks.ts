import { formatCount } from '../../../format'
import { quoted, refusal } from '../../options'
import { median } from '../../signals/series'
import { readColumn, type Column } from '../column'
import { checkGridSize, type Cell } from '../grid'
import type { Heading } from '../header'
import type { Table } from '../table'

export interface Signal extends Heading {
  position: number
  cells: readonly Cell[]
}

/** Signals that share a clock. All its lists are of one length; an entry whose time is NaN is left out. */
export interface Track {
  times: Float64Array
  /** The times as they were written, if they were. */
  stamps?: readonly Cell[]
  rowNumbers: readonly number[]
  signals: Signal[]
}

export type TimeHeading = Omit<Column, 'values' | 'cells'>

/** A table with this note has empty cells by design. */
export const OWN_TIMES = 'Each signal counts at its own times: the input is held between them, and the output is not filled in.'

/** Stamps closer than this share of the usual interval are those of one scan. */
const SAME_SCAN = 0.02
/** A clock that goes back by more intervals than this was reset; less is a row out of place. */
const RESET = 5

/** One table with a row for each instant at which any signal was logged. No value is made up. */
export function mergeTracks(tracks: Track[], time: TimeHeading): Table {
  const warnings: string[] = []
  const orders = tracks.map((track) => inOrder(track, warnings))
  const densest = orders.reduce((best, order, i) => (order.length > orders[best].length ? i : best), 0)
  const tolerance = SAME_SCAN * usualInterval(tracks[densest].times, orders[densest])
  const width = 1 + tracks.reduce((count, { signals }) => count + signals.length, 0)
  checkGridSize({ columns: width })

  const next = tracks.map(() => 0)
  const sources = tracks.map((): number[] => [])
  const [times, stamps, rowNumbers]: [number[], Cell[], number[]] = [[], [], []]
  const pending = (k: number): number => (next[k] < orders[k].length ? tracks[k].times[orders[k][next[k]]] : Infinity)
  for (;;) {
    let first = 0
    for (let k = 1; k < tracks.length; k++) if (pending(k) < pending(first)) first = k
    const now = pending(first)
    if (now === Infinity) break
    const entry = orders[first][next[first]]
    times.push(now)
    stamps.push(tracks[first].stamps?.[entry] ?? now)
    checkGridSize({ rows: rowNumbers.push(tracks[first].rowNumbers[entry]), cells: width * times.length })
    for (let k = 0; k < tracks.length; k++) sources[k].push(pending(k) <= now + tolerance ? orders[k][next[k]++] : -1)
  }

  const columns = tracks.flatMap((track, k) => track.signals.map((signal) => placed(signal, sources[k])))
  const hasHoles = sources.some((source) => source.includes(-1))
  if (hasHoles) warnings.push(...columns.flatMap(unreadValues))
  return {
    columns: [{ ...time, doubtful: undefined, values: Float64Array.from(times), cells: stamps }, ...columns].toSorted(
      (a, b) => a.position - b.position,
    ),
    rowNumbers,
    strays: [],
    remarks: { warnings, notes: hasHoles ? [OWN_TIMES] : [] },
  }
}

export function secondsHeading(position: number): TimeHeading {
  return { name: 'Time', unit: 's', position, role: 'time', kind: 'number' }
}

function placed({ name, unit, position, cells }: Signal, source: number[]): Column {
  return readColumn(
    source.map((entry) => (entry < 0 ? '' : cells[entry])),
    { name, unit },
    position,
    false,
  )
}

export function unreadValues({ name, kind, cells, values }: Column): string[] {
  const unread = kind === 'number' ? cells.filter((cell, i) => cell !== '' && Number.isNaN(values[i])) : []
  if (unread.length === 0) return []
  return [
    `Values of ${quoted(name)} such as ${quoted(unread[0])} are not numbers, and are left out: ${formatCount(unread.length)}.`,
  ]
}

/** The entries that have a time, earliest first. */
function inOrder({ times, rowNumbers, signals }: Track, warnings: string[]): number[] {
  const order: number[] = []
  for (let i = 0; i < times.length; i++) if (Number.isFinite(times[i])) order.push(i)
  const backSteps = (): number[] => order.flatMap((entry, i) => (times[entry] < times[order[i - 1]] ? [i] : []))
  if (times[order[order.length - 1]] < times[order[0]]) order.reverse()
  const back = backSteps()
  if (back.length === 0) return order
  const limit = RESET * usualInterval(times, order)
  const reset = back.find((i) => times[order[i - 1]] - times[order[i]] > limit)
  const fault = `time of ${quoted(signals[0].name)} goes back in row ${rowNumbers[order[reset ?? back[0]]]}`
  if (reset !== undefined) throw refusal(`the ${fault}; keep one run in the log, sorted by time`)
  warnings.push(`The ${fault}; its values are sorted by time.`)
  return order.sort((a, b) => times[a] - times[b])
}

function usualInterval(times: Float64Array, order: number[]): number {
  const steps = new Float64Array(Math.max(0, order.length - 1))
  for (let i = 0; i < steps.length; i++) steps[i] = Math.abs(times[order[i + 1]] - times[order[i]])
  return median(steps) || 0
}
