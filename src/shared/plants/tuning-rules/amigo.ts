import { formatSeconds } from '../../format'
import { lowFrequencyGain, type PlantTraits } from '../advice/plant-traits'
import { responseTime, sampleStep } from '../open-loop-step'
import { hasIntegral, type ControllerForm } from '../../control/controller-form'
import type { Plant } from '../../control/plant'
import type { RuleOutcome } from './rule'

const SAMPLES = 2000
const MAX_OVERSHOOT = 0.1
const NO_DELAY = { reason: 'It sets the speed by the apparent dead time, and this plant has none.' }

/** Åström and Hägglund's step-response rules (2004). */
export function amigo(traits: PlantTraits, form: ControllerForm): RuleOutcome {
  if (!hasIntegral(form)) return { reason: 'It gives PI and PID only.' }
  if (traits.integrators > 1) return { reason: 'It allows one integrator at the most.' }
  const gain = lowFrequencyGain(traits)
  const { num, den, delay } = traits.plant
  // With its integrator taken out and its gain made 1.
  const shape = { num: num.map((coefficient) => coefficient / gain), den: den.slice(0, den.length - traits.integrators), delay }
  if (shape.num.length > shape.den.length) return NO_DELAY
  const step = responseTime(shape) / SAMPLES
  const response = sampleStep(shape, step, SAMPLES)
  if (Math.max(...response) > 1 + MAX_OVERSHOOT) return { reason: 'It needs a step response that does not overshoot or ring.' }
  if (traits.integrators === 1) return forIntegrator(gain, delay + meanTime(shape.den) - meanTime(shape.num), form)

  const { intercept, riseTo63 } = tangentModel(shape, response, step)
  const L = delay + intercept
  const T = Math.max(0, riseTo63 - intercept)
  if (!(L > 1e-9 * T)) return NO_DELAY
  const controller =
    form === 'PI'
      ? {
          K: (0.15 + ((0.35 - (L * T) / (L + T) ** 2) * T) / L) / gain,
          Ti: 0.35 * L + (13 * L * T * T) / (T * T + 12 * L * T + 7 * L * L),
        }
      : {
          K: (0.2 + (0.45 * T) / L) / gain,
          Ti: (L * (0.4 * L + 0.8 * T)) / (L + 0.1 * T),
          ...(T > 0 && { Td: (0.5 * L * T) / (0.3 * L + T) }),
        }
  return { controller, basis: `Apparent dead time ${formatSeconds(L)}, lag ${formatSeconds(T)}.` }
}

/** `L` is where the asymptote of the ramp meets the time axis. */
function forIntegrator(slope: number, L: number, form: ControllerForm): RuleOutcome {
  if (!(L > 0)) return NO_DELAY
  const controller = form === 'PI' ? { K: 0.35 / (slope * L), Ti: 13.4 * L } : { K: 0.45 / (slope * L), Ti: 8 * L, Td: 0.5 * L }
  return { controller, basis: `Apparent dead time ${formatSeconds(L)}.` }
}

/** The sum of a polynomial's time constants. */
function meanTime(falling: number[]): number {
  return (falling.at(-2) ?? 0) / falling[falling.length - 1]
}

/** Where the steepest tangent of the response meets the time axis, and when it reaches 63 %; both after the dead time. */
function tangentModel(shape: Plant, response: number[], step: number): { intercept: number; riseTo63: number } {
  const level = 1 - Math.exp(-1)
  const reached = response.findIndex((value) => value >= level)
  if (reached <= 0) return { intercept: 0, riseTo63: 0 }
  const riseTo63 = step * (reached - (response[reached] - level) / (response[reached] - response[reached - 1]))
  // Behind a long lag the steepest point comes early, so the view closes in on it.
  for (let [values, spacing, zoom] = [response, step, 0]; ; zoom++) {
    const rises = values.slice(1).map((value, i) => value - values[i])
    const steepest = rises.indexOf(Math.max(...rises))
    if (steepest > SAMPLES / 20 || zoom === 4)
      return { intercept: Math.max(0, spacing * (steepest - values[steepest] / rises[steepest])), riseTo63 }
    spacing *= (4 * (steepest + 1)) / SAMPLES
    values = sampleStep(shape, spacing, SAMPLES)
  }
}
