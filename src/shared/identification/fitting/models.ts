import type { Plant } from '../../control/plant'
import { formatNumber, formatSeconds } from '../../format'
import type { ModelKind, ModelParameters } from './families'

export interface Model {
  kind: ModelKind
  plant: Plant
  /** Of the output less the model's, in the output's unit. */
  rms: number
  /** 100 (1 - rms / the output's standard deviation). */
  fitPercent: number
  parameters: ModelParameters
}

export const MODEL_TITLES: Record<ModelKind, string> = {
  fopdt: 'First order',
  sopdt: 'Second order',
  underdamped: 'Underdamped',
  integrating: 'Integrating',
  'integrating-lag': 'Integrating with lag',
}

export function isIntegrating(kind: ModelKind): boolean {
  return kind === 'integrating' || kind === 'integrating-lag'
}

export function rounded(value: number): number {
  return Number(value.toPrecision(6))
}

export function plantOf(kind: ModelKind, { gain, delay, lag = 0, lag2 = 0, frequency, damping = 0 }: ModelParameters): Plant {
  const lags = frequency ? [1 / frequency ** 2, (2 * damping) / frequency, 1] : [lag * lag2, lag + lag2, 1]
  const den = lags.slice(lags.findIndex((coefficient) => coefficient > 0)).map(rounded)
  return { num: [gain], den: isIntegrating(kind) ? [...den, 0] : den, delay }
}

export function gainText({ kind, parameters }: Model): string {
  return formatNumber(parameters.gain) + (isIntegrating(kind) ? ' /s' : '')
}

/** The lags, or the frequency and the damping. */
export function dynamicsText({ parameters: { lag, lag2, frequency, damping = 0 } }: Model): string {
  if (frequency) return `${formatNumber(frequency)} rad/s, damping ${formatNumber(damping, 3)}`
  return [lag, lag2].flatMap((value) => (value ? formatSeconds(value) : [])).join(', ') || '–'
}
