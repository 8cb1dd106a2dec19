import { hasDerivative, type ControllerForm } from '../../control/controller-form'
import { plantRate, type Plant } from '../../control/plant'
import { sizeOf } from '../../numeric/complex'
import type { Complex } from '../../numeric/roots'
import { plantRoots, type PlantRoots } from '../plant-roots'

/** What decides how a plant can be controlled. Frequencies are in rad/s. */
export interface PlantTraits extends PlantRoots {
  plant: Plant
  /** The sign that K needs. */
  sign: 1 | -1
  /** Poles at the origin, less zeros there. */
  integrators: number
  unstablePoles: Complex[]
  relativeDegree: number
  /** The span of the roots and of 1/delay. A plant with neither gets the frequency at which its gain is 1, or 1. */
  slowest: number
  fastest: number
}

export function traitsOf(plant: Plant): PlantTraits {
  const { num, den, delay } = plant
  const { zeros, poles } = plantRoots(plant)
  const corners = [...[...zeros, ...poles].map(sizeOf), 1 / delay].filter((omega) => omega > 0 && omega < Infinity)
  const relativeDegree = den.length - num.length
  if (corners.length === 0)
    corners.push(relativeDegree > 0 ? Math.abs(num[0] / den[0]) ** (1 / relativeDegree) : plantRate(plant))
  const atOrigin = (roots: Complex[]): number => roots.filter((root) => sizeOf(root) === 0).length
  return {
    plant,
    zeros,
    poles,
    // The characteristic function of a stable loop has one sign at s = 0, where K · num rules, and at s = +∞, where den does.
    sign: (num.findLast((coefficient) => coefficient !== 0) ?? 1) > 0 === den[0] > 0 ? 1 : -1,
    integrators: atOrigin(poles) - atOrigin(zeros),
    unstablePoles: poles.filter(({ re }) => re > 0),
    relativeDegree,
    slowest: Math.min(...corners),
    fastest: Math.max(...corners),
  }
}

/** Dead time beyond this multiple of the slowest lag leaves derivative action nothing to act on. */
const DELAY_DOMINANT = 10

/** PID, less the parts that cannot help. */
export function naturalForm({ plant, poles, integrators, unstablePoles, relativeDegree }: PlantTraits): ControllerForm {
  // Integral action would cancel a zero at the origin, and leave a closed-loop pole there.
  if (integrators < 0) return unstablePoles.length > 0 ? 'PD' : 'P'
  if (poles.length <= 1 && plant.delay === 0) return 'PI'
  const isStable = poles.every(({ re }) => re < 0)
  const lagsAreShort = poles.every(({ re }) => -re * plant.delay > DELAY_DOMINANT)
  return (isStable && lagsAreShort) || (relativeDegree === 0 && unstablePoles.length === 0) ? 'PI' : 'PID'
}

/** Whether the model lets the gain grow without end, so that only noise and the actuator can limit it. */
export function allowsAnyGain({ plant, zeros, relativeDegree }: PlantTraits, form: ControllerForm): boolean {
  return plant.delay === 0 && zeros.every(({ re }) => re <= 0) && relativeDegree <= (hasDerivative(form) ? 2 : 1)
}

/** The gain at s = 0 of the plant without its integrators. */
export function lowFrequencyGain({ plant: { num, den } }: PlantTraits): number {
  const lowest = (coefficients: number[]): number => coefficients.findLast((coefficient) => coefficient !== 0) ?? Number.NaN
  return lowest(num) / lowest(den)
}

export function isSelfRegulating({ poles, integrators }: PlantTraits): boolean {
  return integrators === 0 && poles.every(({ re }) => re < 0)
}

/** Whether a loop around it is unstable at a low gain. */
export function needsGain({ unstablePoles, integrators }: PlantTraits): boolean {
  return unstablePoles.length > 0 || integrators > 1
}
