import { checkGridSize, spreadSample } from '../grid'
import { splitUnit, tidyName } from '../header'
import type { Table } from '../table'
import { mergeTracks, secondsHeading, type Track } from './tracks'

/** A name, one or more pairs of milliseconds and a value, a unit, and flags. Those flagged `xy` have no times. */
const LINE = /^(>[^:]{1,100}|[\p{L}_][\p{L}\w./]{0,100}):(\d[^§|]*)(?:§([^|]*))?(?:\|(?!.*xy).*)?$/u
const POINT = /^(\d{1,20}(?:\.\d{1,20})?):([-+\w.]+)$/

interface Line {
  name: string
  unit?: string
  points: [time: number, value: string][]
}

function readLine(text: string): Line | undefined {
  const match = LINE.exec(text.trim())
  const points = match?.[2].split(';').map((point) => POINT.exec(point.trim()))
  if (!match || !points?.every((point) => point !== null)) return undefined
  return { name: match[1].replace(/^>/, ''), unit: match[3], points: points.map(([, time, value]) => [Number(time), value]) }
}

/** Teleplot's lines with times of their own, such as `>temp:1250:24.5§°C`. Nothing if the text is not made of them. */
export function readTeleplot(lines: string[]): Table | undefined {
  const sample = spreadSample(lines, 200).filter((line) => /:\d/.test(line))
  if (sample.filter(readLine).length < Math.max(3, 0.6 * sample.length)) return undefined
  const signals = new Map<string, Line & { rowNumbers: number[] }>()
  for (const [i, text] of lines.entries()) {
    const line = readLine(text)
    if (!line) continue
    const signal = signals.get(line.name) ?? { ...line, points: [], rowNumbers: [] }
    checkGridSize({ columns: signals.set(line.name, signal).size })
    for (const point of line.points) signal.rowNumbers[signal.points.push(point) - 1] = i + 1
    checkGridSize({ rows: signal.points.length })
  }
  const tracks = [...signals.values()].map(({ name, unit = splitUnit(name).unit, points, rowNumbers }, k): Track => ({
    times: Float64Array.from(points, ([time]) => time),
    rowNumbers,
    signals: [{ name: tidyName(name), unit: unit && tidyName(unit), position: k + 2, cells: points.map(([, value]) => value) }],
  }))
  return mergeTracks(tracks, { ...secondsHeading(1), unit: 'ms' })
}
