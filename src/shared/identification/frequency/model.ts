import { mean } from 'simple-statistics'
import type { Plant } from '../../control/plant'
import { resolvePlant } from '../../plants/plant-spec'
import { rounded } from '../fitting/models'
import { errorSizes, poleCount, type Factor, type Factored } from './fitting/factored'
import type { Points } from './fitting/points'
import { curveDoubt, standardErrors, type CurveDoubt } from './fitting/uncertainty'

export type Interval = [low: number, high: number]

/** A real root, or with a damping a complex pair. */
export interface Corner {
  /** In rad/s. */
  frequency: number
  damping?: number
  rightHalfPlane: boolean
  intervals: { frequency: Interval; damping?: Interval }
}

export interface ResponseModel {
  kind: 'rational'
  /** The number of poles. */
  order: number
  plant: Plant
  /** The same plant in factors, as a design file takes it. */
  expression: string
  /** Of the relative error at the fitted points, weighted: 0.02 is 2 %. */
  rms: number
  /** 100 (1 - rms). */
  fitPercent: number
  /** `gain` is that at low frequencies, without the integrators. A model of one or two plain lags also has `lag` and `lag2`. */
  parameters: { gain: number; delay: number; integrators: number; lag?: number; lag2?: number }
  /** For 95 %, if the model's structure is right. */
  intervals: { gain: Interval; delay?: Interval }
  /** The same for the whole curve. */
  leastSure: CurveDoubt
  poles: Corner[]
  zeros: Corner[]
}

function term(coefficient: number, power: string): string {
  const text = String(rounded(coefficient))
  // 2e-7s could be a dead time that has lost its superscript.
  return `${text}${text.includes('e') ? '*' : ''}${power}`
}

function factorText({ frequency, damping, right }: Factor): string {
  const sign = right ? '-' : '+'
  if (damping === undefined) return right ? `(1-${term(1 / frequency, 's')})` : `(${term(1 / frequency, 's')}+1)`
  return `(${term(frequency ** -2, 's^2')}${sign}${term((2 * damping) / frequency, 's')}+1)`
}

function expressionOf({ gain, integrators, factors, delay }: Factored): string {
  const side = (power: number): string[] => {
    const atOrigin = -power * integrators
    const origin = atOrigin > 0 ? [atOrigin > 1 ? `s^${atOrigin}` : 's'] : []
    return [...origin, ...factors.filter((factor) => factor.power === power).map(factorText)]
  }
  const above = [String(rounded(gain)), ...side(1), ...(delay > 0 ? [`exp(-${term(delay, 's')})`] : [])]
  const below = side(-1)
  const over = below.length > 1 ? `/(${below.join(' ')})` : below.map((text) => `/${text}`).join('')
  return above.join(String(rounded(gain)).includes('e') ? '*' : ' ') + over
}

export function responseModel(model: Factored, points: Points): ResponseModel {
  const { gain, delay, integrators, factors } = model
  const reaches = standardErrors(model, points).map((error) => (1.96 + 2.5 / points.omega.length) * error)
  const nextInterval = (value: number): Interval => {
    const ratio = Math.exp(Math.min(20, reaches.shift() ?? 0))
    const [small, large] = [rounded(value / ratio), rounded(value * ratio)]
    return value < 0 ? [large, small] : [small, large]
  }
  const gainInterval = nextInterval(gain)
  const corners = factors.map(({ frequency, damping, right }): Corner => ({
    frequency: rounded(frequency),
    ...(damping !== undefined && { damping: rounded(damping) }),
    rightHalfPlane: right,
    intervals: { frequency: nextInterval(frequency), ...(damping !== undefined && { damping: nextInterval(damping) }) },
  }))
  const delayReach = Math.min(reaches[0], 1 / points.omega[0])
  const sizes = errorSizes(model, points)
  const rms = Math.sqrt(mean(sizes.map((size, i) => (size * points.weight[i]) ** 2)) / mean(points.weight.map((w) => w ** 2)))
  const hasPlainLags = factors.length <= 2 && factors.every(({ power, damping, right }) => power < 0 && !damping && !right)
  const [lag, lag2] = hasPlainLags ? factors.map(({ frequency }) => rounded(1 / frequency)) : []
  const expression = expressionOf(model)
  const doubt = curveDoubt(model, points)
  return {
    kind: 'rational',
    order: poleCount(model),
    plant: resolvePlant(expression),
    expression,
    rms: rounded(rms),
    fitPercent: rounded(100 * (1 - rms)),
    parameters: { gain: rounded(gain), delay: rounded(delay), integrators, ...(lag && { lag }), ...(lag2 && { lag2 }) },
    intervals: {
      gain: gainInterval,
      ...(delay > 0 && { delay: [rounded(Math.max(0, delay - delayReach)), rounded(delay + delayReach)] }),
    },
    leastSure: { frequency: rounded(doubt.frequency), error: rounded(doubt.error) },
    poles: corners.filter((_, i) => factors[i].power < 0),
    zeros: corners.filter((_, i) => factors[i].power > 0),
  }
}
