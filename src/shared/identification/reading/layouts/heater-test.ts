import type { Table } from '../table'
import { mergeTracks, secondsHeading, type Track } from './tracks'

const LINE = /^(pwm:)?\s*(-?\d+(?:\.\d+)?)\s+(-?\d+(?:\.\d+)?)$/

interface Sample {
  row: number
  time: number
  value: number
}

/** The file of Klipper's `PID_CALIBRATE WRITE_FILE=1`: `pwm: time power` at each change, then `time temperature`. */
export function readHeaterTest(lines: string[]): Table | undefined {
  if (!lines.slice(0, 20).some((line) => line.length < 100 && LINE.exec(line.trim())?.[1])) return undefined
  const [powers, temperatures, strays]: [Sample[], Sample[], number[]] = [[], [], []]
  for (const [i, line] of lines.entries()) {
    const match = line.length < 100 ? LINE.exec(line.trim()) : null
    if (match) (match[1] ? powers : temperatures).push({ row: i + 1, time: Number(match[2]), value: Number(match[3]) })
    else if (/^\s*(pwm|\d)/.test(line.slice(0, 100))) strays.push(i + 1)
  }
  if (temperatures.length <= strays.length) return undefined
  // Only changes are written, and the first is the one from 0.
  const startsOff = powers[0].time > temperatures[0].time
  if (startsOff) powers.unshift({ ...temperatures[0], value: 0 })
  const table = mergeTracks([track(powers, 'pwm', 2), track(temperatures, 'temperature', 3, '°C')], secondsHeading(1))
  table.remarks?.notes.unshift(
    `This is read as Klipper's heater test, with the power from 0 to 1${startsOff ? ' and off before its first change' : ''}.`,
  )
  return { ...table, strays: strays.slice(0, 5) }
}

function track(samples: Sample[], name: string, position: number, unit?: string): Track {
  return {
    times: Float64Array.from(samples, ({ time }) => time),
    rowNumbers: samples.map(({ row }) => row),
    signals: [{ name, unit, position, cells: samples.map(({ value }) => value) }],
  }
}
