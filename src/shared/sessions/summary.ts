import { mapFigures } from '../control/figures'
import { inputUnitOf } from '../design/design'
import { levelOf } from '../design/verdict'
import { formatSeconds, formatShort } from '../format'
import { gainsOf, gainText } from './gains'
import type { ResultSummary, Session, SessionSummary } from './session'

export function summaryOf({ design, result }: Pick<Session, 'design' | 'result'>): ResultSummary | undefined {
  const { target } = design
  return (
    result && {
      feasible: result.feasible,
      level: levelOf(result),
      ...(target && { target: { name: target.name, sampleTime: target.sampleTime } }),
      gains: Object.fromEntries(gainsOf(design, result).map(({ key, value }) => [key, value])),
      inputUnit: inputUnitOf(design),
      figures: mapFigures((key) => result.figures[key]),
    }
  )
}

/** Such as "Rig #3", where several have one name. */
export function listedName({ name, run }: Pick<SessionSummary, 'name' | 'run'>): string {
  return run === undefined ? name : `${name} #${run}`
}

export function listedController({ target }: ResultSummary): string {
  return target ? `${target.name}, ${formatSeconds(target.sampleTime, formatShort)}` : 'continuous'
}

/** Each gain's name and value. */
export function listedGains({ gains }: ResultSummary): [key: string, text: string][] {
  return Object.entries(gains).map(([key, value]) => [key, gainText({ value, unit: '' })])
}
