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
  'sopdt-zero': 'Second order with zero',
  'integrating-zero': 'Integrating with zero',
  unstable: 'Unstable',
  'unstable-lag': 'Unstable with lag',
}

export function isIntegrating(kind: ModelKind): boolean {
  return kind.startsWith('integrating')
}

export function isUnstable(kind: ModelKind): boolean {
  return kind.startsWith('unstable')
}

/** The time that the lags take, all together. */
export function slownessOf({ lag = 0, lag2 = 0, frequency, damping = 0 }: ModelParameters): number {
  return frequency ? Math.max(1, 2 * damping) / frequency : lag + lag2
}

export function rounded(value: number): number {
  return Number(value.toPrecision(6))
}

export function plantOf(kind: ModelKind, parameters: ModelParameters): Plant {
  const { gain, delay, lag = 0, lag2 = 0, frequency, damping = 0, zero } = parameters
  const side = isUnstable(kind) ? -1 : 1
  const lags = frequency ? [1 / frequency ** 2, (2 * damping) / frequency, 1] : [lag * lag2, lag + side * lag2, side]
  const den = lags.slice(lags.findIndex((coefficient) => coefficient > 0)).map(rounded)
  return { num: zero ? [rounded(gain * zero), gain] : [gain], den: isIntegrating(kind) ? [...den, 0] : den, delay }
}

export function expressionOf(kind: ModelKind, parameters: ModelParameters): string {
  const { gain, delay, lag, lag2, frequency, damping = 0, zero } = parameters
  const above = [gain, zero && `(${zero}s+1)`, delay > 0 && `exp(-${delay}s)`].filter(Boolean)
  const below = [
    isIntegrating(kind) && 's',
    lag && `(${lag}s${isUnstable(kind) ? '-' : '+'}1)`,
    lag2 && `(${lag2}s+1)`,
    frequency && `(${rounded(1 / frequency ** 2)}s^2+${rounded((2 * damping) / frequency)}s+1)`,
  ].filter(Boolean)
  return `${above.join(' ')}/${below.length > 1 ? `(${below.join('')})` : below.join('')}`
}

export function gainText({ kind, parameters }: Model): string {
  return formatNumber(parameters.gain) + (isIntegrating(kind) ? ' /s' : '')
}

/** The lags and the zero, or the frequency and the damping. */
export function dynamicsText({ kind, parameters: { lag, lag2, frequency, damping = 0, zero } }: Model): string {
  if (frequency) return `${formatNumber(frequency)} rad/s, damping ${formatNumber(damping, 3)}`
  const parts = [
    lag && `${formatSeconds(lag)}${isUnstable(kind) ? ' unstable' : ''}`,
    lag2 && formatSeconds(lag2),
    zero && `zero ${zero < 0 ? '-' : ''}${formatSeconds(Math.abs(zero))}`,
  ]
  return parts.filter(Boolean).join(', ') || '–'
}

export function intervalText(
  [low, high]: Interval = [null, null],
  format = (value: number): string => formatNumber(value, 3),
): string {
  if (low === null) return high === null ? 'unknown' : `${format(high)} or below`
  return high === null ? `${format(low)} or above` : `${format(low)} to ${format(high)}`
}
