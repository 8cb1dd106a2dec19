import { modulus, type Complex } from '../../../numeric/roots'
import { wrapped, type Points } from './points'

/** 1 + s/ω, or with a damping 1 + 2ζs/ω + s²/ω². In the right half-plane, the term in s changes its sign. */
export interface Factor {
  /** 1 for zeros, -1 for poles. */
  power: 1 | -1
  frequency: number
  damping?: number
  right: boolean
}

/** gain · factors · exp(-delay s) / s^integrators. Zeros at the origin count as negative integrators. */
export interface Factored {
  gain: number
  integrators: number
  factors: Factor[]
  delay: number
}

export const degreeOf = ({ damping }: Factor): number => (damping === undefined ? 1 : 2)

function rootCount({ factors, integrators }: Factored, power: 1 | -1): number {
  return factors.reduce((sum, factor) => sum + (factor.power === power ? degreeOf(factor) : 0), Math.max(0, -power * integrators))
}

export const poleCount = (model: Factored): number => rootCount(model, -1)
export const zeroCount = (model: Factored): number => rootCount(model, 1)

export function unstableFactors({ factors }: Factored): Factor[] {
  return factors.filter(({ power, right }) => power < 0 && right)
}

/** The sign that a controller's gain must have. Each real unstable pole turns that of the static gain. */
export function actionOf(model: Factored): number {
  return Math.sign(model.gain) * (-1) ** unstableFactors(model).filter((factor) => degreeOf(factor) === 1).length
}

/** The same as far as the points can show it: a slow zero in the right half-plane turns the sign only below them. */
export function actionInBand(model: Factored, { omega }: Points): number {
  const isSlow = (factor: Factor): boolean =>
    factor.power > 0 && factor.right && degreeOf(factor) === 1 && factor.frequency < omega[0]
  return actionOf(model) * (-1) ** model.factors.filter(isSlow).length
}

export function factorsOfRoots(roots: Complex[], power: 1 | -1): Factor[] {
  return roots
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => {
      const frequency = Math.hypot(re, im)
      return { power, frequency, right: re > 0, ...(im > 0 && { damping: Math.abs(re) / frequency }) }
    })
}

/** Neighbouring real roots as one overdamped factor, in which they are free to become a complex pair. */
export function withRootsPaired(model: Factored): Factored {
  const factors = model.factors.filter((factor) => degreeOf(factor) === 2)
  const singles = model.factors.filter((factor) => degreeOf(factor) === 1).sort((a, b) => a.frequency - b.frequency)
  for (let first = singles.shift(); first; first = singles.shift()) {
    const { power, right, frequency: low } = first
    const at = singles.findIndex((other) => other.power === power && other.right === right && other.frequency < 3 * low)
    if (at < 0) factors.push(first)
    else {
      const [{ frequency: high }] = singles.splice(at, 1)
      const frequency = Math.sqrt(low * high)
      factors.push({ power, right, frequency, damping: (low + high) / (2 * frequency) })
    }
  }
  return { ...model, factors }
}

/** Overdamped factors as their two real roots, and all in order of frequency. */
export function withRootsSplit(model: Factored): Factored {
  const factors = model.factors.flatMap((factor): Factor[] => {
    const { power, right, frequency, damping = 0 } = factor
    if (damping < 1) return [factor]
    const spread = damping + Math.sqrt(damping ** 2 - 1)
    return [frequency / spread, frequency * spread].map((root) => ({ power, right, frequency: root }))
  })
  return { ...model, factors: factors.sort((a, b) => a.frequency - b.frequency) }
}

/** The logarithm of model over measurement, which for small errors is the relative error: the gains, then the phases. */
export function logErrors({ gain, integrators, factors, delay }: Factored, { omega, logGain, phase }: Points): Float64Array {
  const count = omega.length
  const errors = new Float64Array(2 * count)
  const level = Math.log(Math.abs(gain))
  for (let i = 0; i < count; i++) {
    let re = Math.sign(gain)
    let im = 0
    for (const { power, frequency, damping, right } of factors) {
      const x = (right ? -omega[i] : omega[i]) / frequency
      let a = damping === undefined ? 1 : 1 - x * x
      let b = damping === undefined ? x : 2 * damping * x
      if (power < 0) {
        const square = a * a + b * b
        a /= square
        b /= -square
      }
      const next = re * a - im * b
      im = re * b + im * a
      re = next
    }
    errors[i] = level + Math.log(modulus(re, im) / (integrators === 0 ? 1 : omega[i] ** integrators)) - logGain[i]
    errors[count + i] = wrapped(Math.atan2(im, re) - (integrators * Math.PI) / 2 - omega[i] * delay - phase[i])
  }
  return errors
}

/** The size of the relative error at each point. */
export function errorSizes(model: Factored, points: Points): number[] {
  const errors = logErrors(model, points)
  return points.omega.map((_, i) => Math.hypot(errors[i], errors[points.omega.length + i]))
}

export function responseOf(model: Factored, omega: number[]): Points {
  const zeros = omega.map(() => 0)
  const unity = { omega, logGain: zeros, phase: zeros, weight: omega.map(() => 1) }
  const values = Array.from(logErrors(model, unity))
  return { ...unity, logGain: values.slice(0, omega.length), phase: values.slice(omega.length) }
}

/** With the gain, sign included, that suits the points best. */
export function withGainFitted(model: Factored, points: Points): Factored {
  const errors = logErrors({ ...model, gain: 1 }, points)
  let [total, excess, agreement] = [0, 0, 0]
  points.weight.forEach((weight, i) => {
    total += weight ** 2
    excess += weight ** 2 * errors[i]
    // An error in the dead time spoils the phase least at low frequencies.
    agreement += (weight ** 2 * Math.cos(errors[points.omega.length + i])) / (1 + (points.omega[i] * model.delay) ** 2)
  })
  return { ...model, gain: (agreement < 0 ? -1 : 1) * Math.exp(-excess / total) }
}
