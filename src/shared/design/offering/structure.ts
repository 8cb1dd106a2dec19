import { formWith, hasDerivative, type ControllerForm } from '../../control/controller-form'
import { formatShort } from '../../format'
import { sizeOf } from '../../numeric/complex'
import { roundToDigits } from '../../numeric/rounding'
import { naturalForm, needsGain } from '../../plants/advice/plant-traits'
import { PEAK_ROOM, USUAL_PEAK } from '../../plants/advice/reference-design'
import { resonancesAmong } from '../../plants/plant-roots'
import { actuatorOf } from '../actuator'
import { deploymentOf } from '../design'
import type { Setting } from './setting'
import { draftOf, isAtTrustedEnd, peakOf, type Draft } from './sketch-search'

/** The parts that the controller gets, and why. */
export interface Structure {
  form: ControllerForm
  /** The limit on Ms. */
  peak: number
  /** Missing if no stabilising controller was found. */
  draft?: Draft
  reason: string
}

/** The room above the least peak ends here, for a plant that can keep it. */
const HIGHEST_USUAL_PEAK = 2
/** Derivative action must divide the load error by this, and by the fifth root of the noise that it adds. */
const WORTHWHILE = 1.4
/** The same where every change of setpoint makes the derivative kick. */
const WORTH_A_KICK = 10
const WORTH_A_NOTCH = 1.3
const NOTCHES_TRIED = 2
const LACKS_FAST_LAGS = 'a model with no dead time cannot vouch for a faster loop, so give one if you need more'

const keeps = (draft: Draft | undefined, peak: number): draft is Draft =>
  draft !== undefined && peakOf(draft.sketch) <= 1.03 * peak

export function structureFor(setting: Setting, chosenForm?: ControllerForm): Structure {
  const { traits } = setting
  const only = onlyForm(setting, chosenForm)
  const forms = only ? [only.form] : (['PI', 'PID'] as const)
  // Close to the least peak that such a plant allows, next to nothing is left for integral action.
  const safest = needsGain(traits) ? draftOf(setting, forms[forms.length - 1], USUAL_PEAK / PEAK_ROOM) : undefined
  let peak = safest ? peakLimitFor(peakOf(safest.sketch)) : USUAL_PEAK
  let drafts = forms.map((form) => bestOf(setting, form, peak))
  const least = Math.min(...drafts.map((draft) => (draft ? peakOf(draft.sketch) : Infinity)))
  if (least === Infinity) {
    const form = only?.form ?? naturalForm(traits)
    return { form, peak, reason: `${form}, with wide ranges, since a first look found no stable loop for this plant.` }
  }
  if (least > 1.03 * peak) {
    peak = peakLimitFor(least)
    drafts = forms.map((form) => bestOf(setting, form, peak))
  }
  const [draft, why] = only ? [drafts[0], only.why] : weigh(setting, drafts[0], drafts[1], peak)
  const form = draft?.form ?? forms[0]
  const frequency = setting.isFree('notchFrequency') ? draft?.controller.notchFrequency : undefined
  const notch = frequency ? ` with a notch for the resonance at ${formatShort(frequency, 3)} rad/s` : ''
  const kick = draft && kicksAnyway(setting, draft) ? '; here it also acts on the setpoint, so ramp any large change' : ''
  const eased = peak > HIGHEST_USUAL_PEAK ? `; this plant needs an Ms of up to ${peak}, so its model must be close` : ''
  const held = draft && isAtTrustedEnd(draft) && setting.lacksFastLags ? `; ${LACKS_FAST_LAGS}` : ''
  return { form, peak, draft, reason: `${form}${notch}, ${why}${kick}${eased}${held}.` }
}

/** The form and its reason, where there is nothing to weigh. */
function onlyForm(setting: Setting, chosenForm?: ControllerForm): { form: ControllerForm; why: string } | undefined {
  const { traits, fixed } = setting
  const integrates = traits.integrators >= 0
  const stated = chosenForm ?? (fixed.Td === undefined ? undefined : formWith(integrates, fixed.Td > 0))
  if (stated) return { form: stated, why: 'as chosen' }
  if (!integrates) return { form: naturalForm(traits), why: 'since the zero at s = 0 would cancel integral action' }
  if (!restsAtALimit(setting)) return undefined
  return {
    form: 'P',
    why: 'since the plant integrates and its input rests at a limit, so any overshoot from integral action would stay; if it has a leak or a loss, model that to get PI',
  }
}

/** Such as a pump that fills a tank with no outflow. A fit cannot vouch for that: a short heat-up looks the same. */
function restsAtALimit({ design, traits }: Setting): boolean {
  if (design.evidence || design.alternatives?.length) return false
  const actuator = actuatorOf(design)
  return (
    traits.integrators === 1 &&
    !needsGain(traits) &&
    actuator?.source === 'target' &&
    Math.min(actuator.below, actuator.above) === 0
  )
}

function peakLimitFor(least: number): number {
  const roomy = Math.max(USUAL_PEAK, roundToDigits(PEAK_ROOM * least, 2))
  return least <= 0.9 * HIGHEST_USUAL_PEAK ? Math.min(HIGHEST_USUAL_PEAK, roomy) : roomy
}

/** With a notch if a resonance holds the loop back. */
function bestOf(setting: Setting, form: ControllerForm, peak: number): Draft | undefined {
  const plain = draftOf(setting, form, peak)
  const { sketch, traits, design } = setting
  const highest = (0.8 * Math.PI) / (design.target?.sampleTime ?? 0)
  const frequencies = (setting.isFree('notchFrequency') ? resonancesAmong(traits.poles) : [])
    .filter((pole) => pole.re <= 0 && sizeOf(pole) < highest)
    .map(sizeOf)
    .toSorted((a, b) => sketch.gainAt(b) - sketch.gainAt(a))
    .slice(0, NOTCHES_TRIED)
  return frequencies.reduce((best, frequency) => {
    const notched = draftOf(setting, form, peak, frequency)
    const margin = best === plain ? Math.log(WORTH_A_NOTCH) : 0
    return notched && (!best || notched.score < best.score - margin) ? notched : best
  }, plain)
}

function weigh(setting: Setting, pi: Draft | undefined, pid: Draft | undefined, peak: number): [Draft | undefined, string] {
  if (!keeps(pid, peak)) return [pi ?? pid, 'since derivative action does not help this plant']
  if (!keeps(pi, peak))
    return [pid, `since without derivative action the loop ${pi ? `cannot keep Ms within ${peak}` : 'is not stable'}`]
  const gain = pi.sketch.load / pid.sketch.load
  const noise = pid.sketch.noiseGain / pi.sketch.noiseGain
  const about = (value: number): string => formatShort(value, 2)
  const cut = `the error after a load by about ${about(Math.min(99, 100 * (1 - 1 / gain)))} %`
  const price = noise > 1.15 ? `, for ${noise > 1000 ? 'over 1,000' : about(noise)} times the noise in the output` : ''
  if (gain < 1.05) return [pi, `since derivative action would not help within the limits on robustness and noise`]
  if (gain < Math.max(WORTHWHILE, noise ** 0.2)) return [pi, `since derivative action would cut ${cut} only${price}`]
  if (gain < WORTH_A_KICK && kicksAnyway(setting, pid))
    return [
      pi,
      `since this controller's derivative kicks at every change of setpoint, which is too much to pay for cutting ${cut}`,
    ]
  return [pid, `since derivative action cuts ${cut}${price}`]
}

function kicksAnyway({ design, isFree }: Setting, { form, controller }: Draft): boolean {
  return hasDerivative(form) && !isFree('c') && ((deploymentOf(design)?.equivalent(controller) ?? controller).c ?? 1) > 0
}
