import { refusal } from '../../options'
import { checkGridSize, type Cell, type Grid } from '../grid'
import { splitUnit, tidyName } from '../header'
import { readNumber } from '../numbers'
import { readStamp } from '../stamps'
import type { Table } from '../table'
import { mergeTracks, secondsHeading, type Track } from './tracks'

type Settings = Map<string, Cell[]>

/** A header's settings and the rows under it. A file that is written to many times may have many. */
interface Segment {
  settings: Settings
  names: string[]
  rows: Cell[][]
  rowNumbers: number[]
}

const FIRST_LINE = /^\s*"?LabVIEW Measurement/

function isLabview(start: Cell | undefined): boolean {
  return FIRST_LINE.test(String(start).slice(0, 100))
}

/** The file names its own separator, by which its header's lines are split too. */
export function labviewSeparator(text: string): string | undefined {
  return isLabview(text) ? /^"?Separator"?([\t,;])/m.exec(text.slice(0, 2000))?.[1] : undefined
}

/** A LabVIEW measurement file, whose times are in no column, in one, or in one for each channel. */
export function readLabview({ rows }: Grid): Table | undefined {
  if (!isLabview(rows[0]?.[0])) return undefined
  const segments = segmentsOf(rows).filter((segment) => segment.rows.length > 0)
  if (segments.length === 0) throw refusal('this LabVIEW file has no values under a row that starts with X_Value')
  const [{ names, settings }] = segments
  if (segments.some((segment) => segment.names.join() !== names.join()))
    throw refusal('the segments of this LabVIEW file have different channels; keep one run in the log')
  const channels = names.flatMap((name, j) => (name === 'X_Value' || name === 'Comment' || name === '' ? [] : [j]))
  if (channels.length === 0) throw refusal('this LabVIEW file has no channels')
  const rowNumbers = segments.flatMap((segment) => segment.rowNumbers)
  checkGridSize({ cells: rowNumbers.length * names.length })

  const tracks = channels.map((j): Track => {
    const cells = segments.flatMap((segment) => segment.rows.map((row) => numberIn(row[j]) ?? row[j] ?? ''))
    const times = Float64Array.from(timesOf(segments, j), (time, i) => (cells[i] === '' ? Number.NaN : time))
    const unit = settingOf(settings, 'Y_Unit_Label', j) || splitUnit(names[j]).unit
    return { times, rowNumbers, signals: [{ name: names[j], unit, position: j + 1, cells }] }
  })
  const isSpectrum = /^freq/i.test(settingOf(settings, 'X_Dimension', channels[0]))
  const heading = isSpectrum ? { ...secondsHeading(1), name: 'Frequency', unit: 'Hz', role: undefined } : secondsHeading(1)
  // Written times keep the file's own name for them.
  return mergeTracks(tracks, segments[0].rows[0][0] === '' || isSpectrum ? heading : { ...heading, name: 'X_Value' })
}

function segmentsOf(rows: Cell[][]): Segment[] {
  const segments: Segment[] = []
  let settings: Settings = new Map()
  for (const [i, row] of rows.entries()) {
    const key = typeof row[0] === 'string' && /^[\p{L}*]/u.test(row[0]) && !/^(nan|inf)$/i.test(row[0]) ? row[0] : undefined
    const segment = segments.at(-1)
    if (key === 'X_Value') {
      segments.push({ settings, names: row.map((cell) => tidyName(String(cell))), rows: [], rowNumbers: [] })
      settings = new Map()
    } else if (key) settings.set(key, row)
    else if (segment && settings.size === 0 && row.some((cell) => cell !== '')) {
      segment.rows.push(row)
      segment.rowNumbers.push(i + 1)
    }
  }
  return segments
}

/** LabVIEW writes no thousands separators, so either mark is a decimal one. */
function numberIn(cell: Cell | undefined): number | undefined {
  return readNumber(cell)?.value
}

/** A setting stands above its channel; a file with a time for each channel may have it above that. */
function settingOf(settings: Settings, key: string, channel: number): string {
  const row = settings.get(key) ?? []
  return tidyName(String(row.slice(1, channel + 1).findLast((cell) => cell !== '') ?? ''))
}

function timesOf(segments: Segment[], channel: number): number[] {
  const written = segments[0].names.lastIndexOf('X_Value', channel)
  const origin = clockOf(segments[0].settings, channel)
  let end = -Infinity
  return segments.flatMap(({ settings, rows }) => {
    const [start, interval] = ['X0', 'Delta_X'].map((key) => numberIn(settingOf(settings, key, channel)))
    const hasTimes = rows.some((row) => numberIn(row[written]) !== undefined)
    if (!hasTimes && !(interval !== undefined && interval > 0))
      throw refusal('this LabVIEW file has neither times under X_Value nor a Delta_X above 0 in its header')
    const times = rows.map((row, i) => (hasTimes ? (numberIn(row[written]) ?? Number.NaN) : (start ?? 0) + i * (interval ?? 0)))
    // A segment that counts from 0 again starts when its header says, or else where the last one ended.
    const elapsed = clockOf(settings, channel) - origin
    const shift = times[0] > end ? 0 : elapsed + times[0] > end ? elapsed : end + (interval ?? times[1] - times[0]) - times[0]
    end = shift + (times.findLast(Number.isFinite) ?? end)
    return times.map((time) => time + shift)
  })
}

function clockOf(settings: Settings, channel: number): number {
  const stamp = readStamp(`${settingOf(settings, 'Date', channel)} ${settingOf(settings, 'Time', channel)}`)
  return 86_400 * (stamp?.days?.[0] ?? Number.NaN) + (stamp?.seconds ?? Number.NaN)
}
