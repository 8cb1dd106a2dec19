import type { Column } from '../column'
import type { Role } from '../column-names'
import { withRemarks, type Table } from '../table'
import { isTime } from './clocks'
import { secondsHeading } from './tracks'

const POWER = /^([BC]?)@(\d?)$/
const TEMPERATURE = /^[TBCPARL]\d?( target)?$/

/** Labelled values that are a 3D printer's temperature reports, `T:25 /200 B:22 /0 @:127 B@:0`, with what each stands for. */
export function asPrinterReport(table: Table): Table | undefined {
  const heaters = table.columns.flatMap((power) => {
    const [match, place, number] = POWER.exec(power.name) ?? []
    const sensor = `${place || 'T'}${number}`
    return match && table.columns.some(({ name }) => name === sensor) ? [{ power, sensor }] : []
  })
  if (heaters.length === 0) return undefined
  const driven = heaters.filter(({ power }) => power.values.some((value) => value > 0))
  const moved = driven.filter(({ power }) => new Set(power.values.filter((value) => value >= 0)).size > 1)
  // With several hotends, T and @ repeat those of the active one.
  const numbered = moved.filter(({ sensor }) => /^T\d/.test(sensor))
  const tested = [moved.filter(({ sensor }) => sensor !== 'T' || numbered.length === 0), driven, heaters].filter(
    (list) => list.length > 0,
  )[0]
  const roles = new Map<string, Role>(
    tested.flatMap(({ power, sensor }): [string, Role][] => [
      [power.name, 'input'],
      [sensor, 'output'],
      [`${sensor} target`, 'setpoint'],
    ]),
  )
  const columns = table.columns.map((column): Column => {
    if (isTime(column)) return column
    return { ...column, role: roles.get(column.name) ?? 'aside', unit: TEMPERATURE.test(column.name) ? '°C' : column.unit }
  })
  const notes = [
    "These are a printer's reports. The gain is per count of @, which Marlin reports from 0 to 127: half its PID output.",
  ]
  return withRemarks(
    { ...table, columns: columns.some(isTime) ? columns : [...columns, everySecond(table)] },
    { warnings: [], notes },
  )
}

function everySecond({ columns, rowNumbers }: Table): Column {
  const cells = rowNumbers.map((_, i) => i)
  return {
    ...secondsHeading(columns[columns.length - 1].position + 1),
    values: Float64Array.from(cells),
    cells,
    assumption:
      'The reports have no times, and are taken as one a second. Lags and dead time scale with that; give the true interval with --sample-time.',
  }
}
