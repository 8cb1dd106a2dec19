import { hasDerivative, hasIntegral, type ControllerForm } from '../../control/controller-form'
import type { Plant } from '../../control/plant'
import { sizeOf } from '../../numeric/complex'
import { roundToDigits } from '../../numeric/rounding'
import type { Range } from '../presets'
import { naturalForm, needsGain, traitsOf, type PlantTraits } from './plant-traits'
import { referenceDesign, type ReferenceDesign } from './reference-design'

/** What a design file without ranges is tuned within. */
export interface Advice {
  form: ControllerForm
  /** For the parameters of `form`; and for Tf, where derivative action needs it. */
  ranges: Partial<Record<'K' | 'Ti' | 'Td' | 'Tf', Range>>
  /** A limit on Ms that the plant can keep. */
  peakLimit: number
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
  return { form, ranges: rangesAround(reference, traits, form), peakLimit: reference.peakLimit }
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
    ...(hasDerivative(form) && { Td: around(pid.Td, 20, needsGain(traits) ? 3 : 5) }),
    ...(pid.Tf > 0 && { Tf: around(pid.Tf, 20, 5) }),
  }
}
