import { formatSeconds, formatShort } from '../../format'
import { findZero } from '../../numeric/brent'
import type { PlantTraits } from '../advice/plant-traits'
import { ResponseGrid } from '../advice/response-grid'
import type { ControllerForm } from '../../control/controller-form'
import { criticalPhase, type FrequencyPoint } from '../../control/frequency-curve'
import type { RuleOutcome } from './rule'

/** The ultimate-cycle method (Ziegler and Nichols, 1942). */
export function zieglerNichols(traits: PlantTraits, form: ControllerForm): RuleOutcome {
  if (form === 'PD') return { reason: 'It has no PD rule.' }
  if (traits.integrators > 1) return { reason: 'It needs a plant that a small gain stabilises.' }
  const ultimate = ultimatePoint(traits)
  if (!ultimate) return { reason: 'No gain makes this plant oscillate steadily.' }
  const Ku = traits.sign / ultimate.magnitude
  const Tu = (2 * Math.PI) / ultimate.omega
  const controllers = { P: { K: 0.5 * Ku }, PI: { K: 0.45 * Ku, Ti: Tu / 1.2 }, PID: { K: 0.6 * Ku, Ti: Tu / 2, Td: Tu / 8 } }
  return { controller: controllers[form], basis: `Ultimate gain ${formatShort(Ku, 4)}, period ${formatSeconds(Tu)}.` }
}

/** Of the points at which the phase passes -180°, the one with the largest gain. */
function ultimatePoint(traits: PlantTraits): FrequencyPoint | undefined {
  const grid = new ResponseGrid(traits, traits.slowest / 100, traits.fastest * 1000)
  let found: FrequencyPoint | undefined
  for (let i = 1; i < grid.points.length; i++) {
    const [a, b] = [grid.points[i - 1], grid.points[i]]
    const level = criticalPhase(a, b)
    if (Math.min(a.phaseDeg, b.phaseDeg) >= level) continue
    const excess = (omega: number): number => grid.at(omega).phaseDeg - level
    const point = grid.at(findZero(excess, a.omega, b.omega, a.phaseDeg - level, b.phaseDeg - level))
    if (!found || point.magnitude > found.magnitude * (1 + 1e-9)) found = point
  }
  // If the gain is largest at infinite frequency, the loop turns unstable without a steady oscillation.
  const { num, den, delay } = traits.plant
  const finalGain = traits.relativeDegree === 0 ? (traits.sign * num[0]) / den[0] : 0
  return found && found.magnitude * (1 + 1e-9) >= (delay > 0 ? Math.abs(finalGain) : -finalGain) ? found : undefined
}
