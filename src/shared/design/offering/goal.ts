import { PARAMETER_KEYS, type Controller } from '../../control/pid'
import { roundToDigits, roundTowards } from '../../numeric/rounding'
import { isSelfRegulating, lowFrequencyGain, needsGain } from '../../plants/advice/plant-traits'
import type { Range, Ranges } from '../../plants/presets'
import { actuatorOf, roomOf } from '../actuator'
import { givenController, type Design, type FigureValues } from '../design'
import type { Setting } from './setting'
import { isAtTrustedEnd, NOTCH_DEPTHS, NOTCH_WIDTHS, type Draft } from './sketch-search'
import type { Witness } from './witness'

/** The limit on noise gain over the draft's, where neither noise nor bandwidth holds it back: room for a faster design. */
const NOISE_ROOM = 1.4
/** A per cent of the setpoint's error counts as this many per cent of the load's, with and without a setpoint weight to tune. */
const SETPOINT_WORTH = { weighted: 0.25, plain: 0.5 }

/** Around the draft and the witness, with room for a safer or a faster design. One value for a parameter that would not pay. */
export function rangesFor({ design, traits, isFree }: Setting, draft: Controller, witness: Controller = draft): Ranges {
  const around = (key: 'K' | 'Ti' | 'Td', below: number, above: number): Range => {
    const sizes = [draft[key] ?? 1, witness[key] ?? 1].map(Math.abs)
    const [low, high] = [Math.min(sizes[0] / below, sizes[1] / 2), Math.max(sizes[0] * above, sizes[1] * 2)].map((end) =>
      roundToDigits(end, 2),
    )
    return key === 'K' && draft.K < 0 ? [-high, -low] : [low, high]
  }
  const { Ti, Td, N = 10, notchFrequency } = draft
  const ratio = Math.round(N < 3 ? 2 * N : N) / (N < 3 ? 2 : 1)
  // A draft that is almost pure integral action says little about K, which may rise to half the inverse of the plant's gain.
  const rise = Math.max(
    notchFrequency ? 6 : 2.2,
    isSelfRegulating(traits) ? 0.5 / Math.abs(lowFrequencyGain(traits) * draft.K) : 0,
  )
  const wanted: Ranges = {
    K: around('K', 6, rise),
    ...(Ti && { Ti: around('Ti', 3, Math.max(5, 2 * rise)), b: [0, 1] }),
    ...(Td && { Td: around('Td', 3, 2.8), N: [ratio, ratio], c: [0, 0] }),
    ...(notchFrequency && {
      notchFrequency: [roundToDigits(0.9 * notchFrequency, 3), roundToDigits(1.1 * notchFrequency, 3)],
      notchWidth: NOTCH_WIDTHS,
      notchDepth: NOTCH_DEPTHS,
    }),
  }
  const present = givenController(design)
  const ranges: Ranges = {}
  for (const key of PARAMETER_KEYS.filter(isFree)) {
    // What the present gains have and the offer lacks must be left out by name, or it would stay.
    if (wanted[key] ?? present[key] !== undefined) ranges[key] = wanted[key] ?? null
  }
  return ranges
}

export function objectiveFor({ traits, isFree }: Setting, draft: Draft, witness?: Witness): Design['objective'] {
  // The output of a plant with a zero at the origin returns to 0, so only its load response can be judged.
  if (traits.integrators < 0) return 'loadIae'
  // A plant that settles by itself does so soonest, at next to nothing, with next to no gain.
  if (draft.controller.Ti === undefined) return isSelfRegulating(traits) ? 'riseTime' : 'settlingTime'
  if (!witness) return 'loadIae'
  const weight = (SETPOINT_WORTH[isFree('b') ? 'weighted' : 'plain'] * draft.sketch.load * witness.cost) / witness.iae
  return weight > 1e-18 && weight < 1e18 ? { iae: roundToDigits(weight, 2), loadIae: 1 } : 'loadIae'
}

export function limitsFor(setting: Setting, design: Design, peak: number, draft: Draft, witness?: Witness): FigureValues {
  const { traits, noiseCap } = setting
  const above = (value: number): number => roundTowards(value, 2, 1)
  const peakFor = (reached = 0): number => (reached <= 1.02 * peak ? peak : above(1.08 * reached))
  // At the end of the trusted band, the limit on noise gain is what keeps the search from going past it.
  const room = isAtTrustedEnd(draft) ? 1 : NOISE_ROOM
  const allowed = Math.min(noiseCap, room * draft.sketch.noiseGain)
  // A plant that needs its gain leaves no way to a quieter loop.
  const least = (witness?.noiseGain ?? 0) * (needsGain(traits) ? 1.1 : allowed < noiseCap ? 1 : 0.8)
  const overshootPercent = witness && overshootLimit(witness)
  const uMax = witness && peakInputLimit(design, witness)
  return {
    ms: peakFor(witness?.ms),
    ...(needsGain(traits) && { mt: peakFor(witness?.mt) }),
    noiseGain: allowed === noiseCap && least <= allowed ? roundTowards(allowed, 2, -1) : above(Math.max(allowed, least)),
    ...(overshootPercent && { overshootPercent }),
    ...(uMax && { uMax }),
  }
}

function overshootLimit({ aim, overshootPercent }: Witness): number | undefined {
  const roundedUp = (percent: number): number => (percent < 10 ? Math.ceil(percent) : 5 * Math.ceil(percent / 5))
  if (aim === Infinity || overshootPercent === Infinity) return undefined
  return overshootPercent <= aim ? aim : roundedUp(1.15 * overshootPercent)
}

/** Where the loop is not simulated with its limits, the step must stay within them. A stated limit is a fact about the actuator. */
function peakInputLimit(design: Design, { controller, uMax }: Witness): number | undefined {
  const actuator = actuatorOf(design)
  if (actuator?.source === 'target') return undefined
  const room = actuator ? roomOf(actuator, controller.K * design.stepSize) : 0
  return design.constraints.uMax ?? (1.05 * uMax <= room ? roundTowards(room, 3, -1) : undefined)
}
