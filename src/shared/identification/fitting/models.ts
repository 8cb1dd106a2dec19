import type { Plant } from '../../control/plant'
import { formatNumber, formatSeconds } from '../../format'
import type { ModelKind, ModelParameters } from './families'

export type Interval = [low: number | null, high: number | null]

export interface Model {
  kind: ModelKind
  plant: Plant
  /** The same plant as a gain, lags and a dead time, as a design file takes it. */
  expression: string
  /** Of the output less the model's, in the output's unit. */
  rms: number
  /** 100 (1 - rms / the output's standard deviation). */
  fitPercent: number
  parameters: ModelParameters
  /** For each parameter, the 95 % interval; a side that the data leaves open is null. */
  intervals: Partial<Record<keyof ModelParameters, Interval>>
  /** Whether this is the best model, or one that differs from it and that the data cannot rule out. */
  plausible: boolean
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

export function expressionOf(kind: ModelKind, { gain, delay, lag, lag2, frequency, damping = 0 }: ModelParameters): string {
  const factors = [
    ...(isIntegrating(kind) ? ['s'] : []),
    ...[lag, lag2].flatMap((time) => (time ? `(${time}s+1)` : [])),
    ...(frequency ? [`(${rounded(1 / frequency ** 2)}s^2+${rounded((2 * damping) / frequency)}s+1)`] : []),
  ]
  return `${gain}${delay > 0 ? ` exp(-${delay}s)` : ''}/${factors.length > 1 ? `(${factors.join('')})` : factors[0]}`
}

export function gainText({ kind, parameters }: Model): string {
  return formatNumber(parameters.gain) + (isIntegrating(kind) ? ' /s' : '')
}

/** The lags, or the frequency and the damping. */
export function dynamicsText({ parameters: { lag, lag2, frequency, damping = 0 } }: Model): string {
  if (frequency) return `${formatNumber(frequency)} rad/s, damping ${formatNumber(damping, 3)}`
  return [lag, lag2].flatMap((value) => (value ? formatSeconds(value) : [])).join(', ') || '–'
}
