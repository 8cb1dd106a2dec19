// Compares what is found in a simulated log with the plant that made it.
import { analyse } from '../../src/shared/identification/analysis'
import type { ModelParameters } from '../../src/shared/identification/fitting/families'
import { isIntegrating, isUnstable, type Model } from '../../src/shared/identification/fitting/models'
import { readLog } from '../../src/shared/identification/reading/log'
import type { Findings } from '../../src/shared/identification/result'
import { chooseTable, recordingOf } from '../../src/shared/identification/signals/recording'
import { InputError } from '../../src/shared/input-error'
import type { SimulatedPlant } from './closed-loop'

export function fitted(csv: string): Findings | InputError {
  try {
    return analyse(recordingOf(chooseTable(readLog(csv), {}), {}), {}).findings
  } catch (error) {
    if (error instanceof InputError) return error
    throw error
  }
}

/** The model's gain over the plant's. For a plant that integrates, a slow lag's gain over that lag counts. */
export function gainRatio({ kind, parameters: { gain, lag = 1 } }: Model, plant: SimulatedPlant): number {
  if (plant.integrates) return gain / (isIntegrating(kind) ? 1 : lag) / plant.gain
  const isOtherClass = isIntegrating(kind) || isUnstable(kind) !== plant.lags[0] < 0
  return (gain / plant.gain) * (isOtherClass ? Infinity : 1)
}

export function trueParameters({ gain, delay, lags: [lag, lag2], zero, resonance }: SimulatedPlant): ModelParameters {
  return { gain, delay, ...(lag && { lag: Math.abs(lag) }), ...(lag2 && { lag2 }), ...(zero && { zero }), ...resonance }
}

export function covers({ intervals }: Model, name: keyof ModelParameters, value: number): boolean {
  const [low, high] = intervals[name] ?? [Number.NaN, Number.NaN]
  return value >= (low ?? -Infinity) && value <= (high ?? Infinity)
}

export const share = (flags: boolean[]): string =>
  flags.length > 0 ? `${((100 * flags.filter(Boolean).length) / flags.length).toFixed(0)} %` : ''
