import { PARAMETER_KEYS, type ParameterKey } from '../control/pid'
import type { Ranges } from '../plants/presets'

/** The dimensions of the search. A range of one value only holds its parameter, unless there is nothing else to search. */
export function searchedKeys(ranges: Ranges): ParameterKey[] {
  const ranged = PARAMETER_KEYS.filter((key) => ranges[key])
  const varied = ranged.filter((key) => ranges[key]?.[0] !== ranges[key]?.[1])
  return varied.length > 0 ? varied : ranged
}
