import type { IdentifyOptions, TimeUnitName } from '../options'
import type { Column } from '../reading/column'
import { statedTimeUnit } from '../reading/column-names'
import { countWhere, differences, extent, usualStep } from './series'

/** Unix stamps of our time, which say their own unit, start here. */
const CALENDAR = 9e8

/**
 * The units, likeliest first, in which a time column without one may be a board's counter rather than seconds: whole numbers
 * whose steps or start are too large or too odd for a logger's seconds. Empty if there is no such doubt.
 */
export function doubtedTimeUnits(
  column: Column | undefined,
  { timeUnit }: IdentifyOptions,
  values = column?.values,
): TimeUnitName[] {
  if (!column || !values || column.kind !== 'number' || column.isStated || timeUnit || statedTimeUnit(column)) return []
  if (values.some((value) => !Number.isInteger(value) && !Number.isNaN(value))) return []
  const [earliest] = extent(values)
  const step = usualStep(values)
  const isWholeMinutes = step % 30 === 0 && step % 1000 !== 0
  const isSinceBoot = earliest > 86_400 && earliest < CALENDAR
  // A fast loop starts logging some time after the board does, and now and then takes a count more or less.
  const startsOddly = step >= 2 && earliest >= 100 * step && earliest < CALENDAR && earliest % 60 !== 0
  const slips = step >= 4 && countWhere(differences(values), (own) => Math.abs(own - step) === 1) > 0.02 * values.length
  if (!(step >= 20 ? !isWholeMinutes : startsOddly || slips) && !isSinceBoot) return []
  if (step >= 1e7) return ['ns', 'us']
  return step >= 1e5 || (step >= 100 && earliest >= 1e7) ? ['us', 'ms'] : ['ms', 'us']
}
