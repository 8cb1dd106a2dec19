import { fractionOf } from '../../../shared/plants/typeset'
import { faultOfExpression, type PlantSpec } from '../../../shared/plants/plant-spec'
import { ON, type FormReader, type FormValues } from '../../controls/form-values'

/** The `plant.kind` of gain · (zero·s + 1) · exp(-delay·s) / (s · Π(lag·s + 1) · (s²/ω² + 2ζs/ω + 1)). */
export const LAGS = 'lags'
const LAG_NAMES = ['lag1', 'lag2', 'lag3'] as const
const PARTS = ['gain', ...LAG_NAMES, 'zero', 'frequency', 'damping', 'delay', 'integrator'] as const
export type LagsPart = (typeof PARTS)[number]

/** The expression that the fields were filled from. It stands for them, letter for letter, until one is edited. */
const SOURCE = 'plant.lags.source'

export function lagsField(part: LagsPart): string {
  return `plant.lags.${part}`
}

const text = (value: number | undefined, digits = 12): string => (value ? String(Number(value.toPrecision(digits))) : '')

/** A quadratic with real roots is two lags, the longer first. */
function realFactors(factor: number[]): number[][] {
  const [a, b, c] = factor
  const discriminant = b * b - 4 * a * c
  if (factor.length !== 3 || discriminant < 0 || (b === 0 && c === 0)) return [factor]
  const q = (b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2
  return [
    [1, c / q],
    [a, q],
  ]
}

/** Undefined if the plant is not written as a product of those parts. */
export function writeLags(spec: PlantSpec): FormValues | undefined {
  const { gain, num, den: factors, delay } = fractionOf(spec)
  const den = factors.flatMap(realFactors)
  const integrators = den.filter((factor) => factor.length === 2 && factor[1] === 0)
  const lags = den.filter((factor) => factor.length === 2 && factor[1] !== 0)
  const pairs = den.filter((factor) => factor.length === 3 && factor[0] * factor[2] > 0)
  const zeros = num.filter((factor) => factor.length === 2 && factor[1] !== 0)
  const fits = lags.length <= LAG_NAMES.length && [integrators, pairs, zeros].every(({ length }) => length <= 1)
  if (!fits || zeros.length < num.length || integrators.length + lags.length + pairs.length < den.length) return undefined
  const lowest = (factors: number[][]): number =>
    factors.reduce((product, factor) => product * (factor.findLast(Boolean) ?? 1), 1)
  const [pair] = pairs
  const frequency = pair && Math.sqrt(pair[2] / pair[0])
  const parts: Record<LagsPart, string> = {
    gain: text((gain * lowest(num)) / lowest(den)),
    lag1: text(lags[0] && lags[0][0] / lags[0][1]),
    lag2: text(lags[1] && lags[1][0] / lags[1][1]),
    lag3: text(lags[2] && lags[2][0] / lags[2][1]),
    zero: text(zeros[0] && zeros[0][0] / zeros[0][1]),
    frequency: text(frequency, 6),
    damping: pair ? text((frequency * pair[1]) / (2 * pair[2]), 6) || '0' : '',
    delay: text(delay),
    integrator: integrators.length > 0 ? ON : '',
  }
  return {
    ...Object.fromEntries(PARTS.map((part) => [lagsField(part), parts[part]])),
    [SOURCE]: typeof spec === 'string' ? spec : '',
  }
}

function unedited(reader: FormReader): string | undefined {
  const source = reader.text(SOURCE)
  const written = faultOfExpression(source) ? undefined : writeLags(source)
  return written && PARTS.every((part) => written[lagsField(part)] === reader.text(lagsField(part))) ? source : undefined
}

export function readLags(reader: FormReader): string | undefined {
  return unedited(reader) ?? expressionFrom(reader)
}

function expressionFrom(reader: FormReader): string | undefined {
  const known = reader.issues.length
  const time = (part: LagsPart): number => reader.optionalQuantity(lagsField(part), 's') ?? 0
  const factor = (part: LagsPart): string[] => [time(part)].filter(Boolean).map((value) => `(${value}s+1)`)
  const gain = reader.number(lagsField('gain'))
  const delay = time('delay')
  const zero = factor('zero')
  const below = [...(reader.isOn(lagsField('integrator')) ? ['s'] : []), ...LAG_NAMES.flatMap(factor), ...oscillation(reader)]
  if (gain === 0) reader.refuse(lagsField('gain'), 'must not be 0')
  if (delay < 0) reader.refuse(lagsField('delay'), 'must be at least 0')
  if (reader.issues.length > known) return undefined
  if (zero.length > below.length) return reader.refuse(lagsField('zero'), 'needs a lag or an integrator beside it')
  const denominator = below.length > 1 ? `(${below.join('')})` : below.join('')
  const expression = `${gain}${zero.join('')}${delay > 0 ? ` exp(-${delay}s)` : ''}${denominator && `/${denominator}`}`
  const fault = faultOfExpression(expression)
  return fault ? reader.refuse('plant.kind', fault.message) : expression
}

function oscillation(reader: FormReader): string[] {
  const frequency = reader.optionalQuantity(lagsField('frequency'), 'rad/s')
  if (frequency === undefined) return []
  if (frequency <= 0) reader.refuse(lagsField('frequency'), 'must be above 0')
  const damping = reader.number(lagsField('damping')) ?? 0
  const middle = damping === 0 ? '' : `${damping > 0 ? '+' : ''}${text((2 * damping) / frequency)}s`
  return [`(${text(1 / frequency ** 2)}s^2${middle}+1)`]
}
