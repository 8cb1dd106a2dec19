import type { Controller } from '../../control/pid'
import type { Plant } from '../../control/plant'
import { sizeOf } from '../../numeric/complex'
import { formatComplex } from '../plant-roots'
import { traitsOf } from './plant-traits'

const SAME_ROOT = 1e-7

/** Reasons why no controller of this form and sign can stabilise the plant. An empty list promises nothing. */
export function obstaclesToStability(plant: Plant, { K, Ti }: Controller): string[] {
  const { poles, zeros, sign, integrators, relativeDegree } = traitsOf(plant)
  const hidden = poles.find(
    (pole) => pole.re >= 0 && zeros.some(({ re, im }) => Math.hypot(re - pole.re, im - pole.im) <= SAME_ROOT * sizeOf(pole)),
  )
  if (hidden)
    return [
      `A zero of the plant cancels its pole at s = ${formatComplex(hidden)}, so no controller can move that pole. If the real plant has no such mode, remove both.`,
    ]
  if (Ti !== undefined && integrators < 0)
    return ["The plant's zero at s = 0 cancels integral action, so the control signal drifts. Use P or PD."]
  const signMatters = integrators > 0 || Ti !== undefined
  return signMatters && relativeDegree > 0 && K * sign < 0 ? [`This plant needs a ${sign > 0 ? 'positive' : 'negative'} K.`] : []
}
