import { hasDerivative, hasIntegral, type ControllerForm } from '../../control/controller-form'
import type { FigureKey } from '../../control/figures'
import type { Plant } from '../../control/plant'
import { roundToDigits, roundTowards } from '../../numeric/rounding'
import { sizeOf } from '../plant-roots'
import type { Range } from '../presets'
import { allowsAnyGain, naturalForm, traitsOf, type PlantTraits } from './plant-traits'
import { referenceDesign, USUAL_PEAK, type ReferenceDesign } from './reference-design'

type FigureValues = Partial<Record<FigureKey, number>>

/** How to start on a plant. */
export interface Advice {
  form: ControllerForm
  /** For the parameters of `form`; and for Tf, where derivative action needs it. */
  ranges: Partial<Record<'K' | 'Ti' | 'Td' | 'Tf', Range>>
  /** The goal that the app offers. */
  objective: FigureKey | FigureValues
  constraints: FigureValues
  /** Whether that goal needs the setpoint weights b and c to be tuned. */
  tunesWeights: boolean
}

const REMEMBERED = 8
const remembered = new Map<string, Advice>()

/** Takes some milliseconds, so the last few answers are kept. */
export function adviceFor(plant: Plant, form?: ControllerForm): Advice {
  const key = JSON.stringify([plant.num, plant.den, plant.delay, form])
  const advice = remembered.get(key) ?? advise(traitsOf(plant), form)
  if (remembered.size >= REMEMBERED) remembered.clear()
  remembered.set(key, advice)
  return advice
}

function advise(traits: PlantTraits, form = naturalForm(traits)): Advice {
  const reference = referenceDesign(traits, form)
  return { form, ranges: rangesAround(reference, traits, form), ...goalFor(reference, traits, form) }
}

function rangesAround({ pid, estimate, maxGain }: ReferenceDesign, traits: PlantTraits, form: ControllerForm): Advice['ranges'] {
  // With nothing known to be stable, the search gets all the room that it can use.
  const room = estimate ? 1 : 10
  const around = (value: number, below: number, above: number): Range => [
    roundToDigits(value / (below * room), 3),
    roundToDigits(value * above * room, 3),
  ]
  const [low] = around(pid.K, hasIntegral(form) ? 30 : 5, 1)
  const high = roundToDigits(maxGain, 3)
  // The best setpoint response cancels the slowest lag, however slow that is.
  const isStable = traits.poles.every(({ re }) => re < 0)
  const longestLag = isStable && traits.poles.length > 0 ? 1 / sizeOf(traits.poles[0]) : 0
  return {
    K: traits.sign > 0 ? [low, high] : [-high, -low],
    ...(hasIntegral(form) && { Ti: around(pid.Ti, 10, Math.max(20, (2 * longestLag) / pid.Ti)) }),
    ...(hasDerivative(form) && { Td: around(pid.Td, 20, overshootsAnyway(traits) ? 3 : 5) }),
    ...(pid.Tf > 0 && { Tf: around(pid.Tf, 20, 5) }),
  }
}

/** Whether any controller that acts on the error alone overshoots widely. */
function overshootsAnyway({ unstablePoles, integrators }: PlantTraits): boolean {
  return unstablePoles.length > 0 || integrators > 1
}

function goalFor(
  { pid, estimate, peakLimit }: ReferenceDesign,
  traits: PlantTraits,
  form: ControllerForm,
): Pick<Advice, 'objective' | 'constraints' | 'tunesWeights'> {
  const peak = peakLimit === USUAL_PEAK ? peakLimit : roundTowards(peakLimit, 2, 1)
  const noise =
    estimate && allowsAnyGain(traits, form) && traits.relativeDegree > 0
      ? { noiseGain: roundTowards(estimate.noiseGain, 2, 1) }
      : {}
  const robustness = { ms: peak, mt: peak, ...noise }
  // The output of a plant with a zero at the origin returns to 0, so only its load response can be judged.
  if (traits.integrators < 0) return { objective: 'loadIae', constraints: robustness, tunesWeights: false }
  if (!hasIntegral(form)) return { objective: 'settlingTime', constraints: robustness, tunesWeights: false }
  if (overshootsAnyway(traits)) {
    const objective = { iae: 1, loadIae: roundToDigits(pid.K, 2) }
    return { objective, constraints: { ...robustness, overshootPercent: 10 }, tunesWeights: true }
  }
  const overshootPercent = traits.integrators > 0 ? 20 : 10
  return { objective: 'loadIae', constraints: { ms: peak, ...noise, overshootPercent }, tunesWeights: false }
}
