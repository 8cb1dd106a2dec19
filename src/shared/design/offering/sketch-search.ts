import { hasDerivative, hasIntegral, type ControllerForm } from '../../control/controller-form'
import type { Controller } from '../../control/pid'
import { optimize } from '../../optimizers/driver'
import { isSelfRegulating, lowFrequencyGain } from '../../plants/advice/plant-traits'
import type { Sketch } from './loop-sketch'
import type { Setting } from './setting'

/** A sound controller, found roughly and at once. */
export interface Draft {
  form: ControllerForm
  controller: Controller
  sketch: Sketch
  score: number
}

/** Halving the noise gain is worth a tenth of the load error. */
const NOISE_PRICE = 0.14
/** Each outweighs what breaking its bound could gain. Robustness comes first: an unstable plant may need more than is trusted. */
const PEAK_WEIGHT = 25
const CAP_WEIGHT = 5
/** Beyond this Td/Ti the controller's zeros ring, and only cancel something in the model. */
const MOST_DERIVATIVE = 0.7
/** Ti and Td to start from, times the crossover frequency. */
const INTEGRAL_TIMES = [0.05, 0.4, 1.5, 5]
const DERIVATIVE_TIMES = [0.03, 0.3, 0.8, 2]
const CROSSOVERS_PER_DECADE = 4
const MOST_CROSSOVERS = 24
/** The gains move within this factor of their start. */
const REACH = 20

export const NOTCH_WIDTHS: [number, number] = [0.2, 1]
export const NOTCH_DEPTHS: [number, number] = [0.01, 0.8]
const FILTER_RATIOS: [number, number] = [1, 10]

export function peakOf({ ms, mt }: Sketch): number {
  return Math.max(ms, mt)
}

/** Whether it is the trusted band that keeps the draft from being faster. */
export function isAtTrustedEnd({ sketch }: Draft): boolean {
  return sketch.beyond > 0.9
}

/** The controller of this form that best rejects a load within `peak` on Ms and Mt, with a notch at `notchFrequency` if given. */
export function draftOf(setting: Setting, form: ControllerForm, peak: number, notchFrequency?: number): Draft | undefined {
  // Without integral action the noise gain can fall to nothing, and doing nothing must not pay.
  const quiet = !hasIntegral(form) && isSelfRegulating(setting.traits) ? 1 / Math.abs(lowFrequencyGain(setting.traits)) : 0
  const judge = (controller: Controller): Draft | undefined => {
    const sketch = setting.sketch.of(controller)
    if (!sketch) return undefined
    const over = (ratio: number): number => Math.max(0, Math.log(ratio))
    const { Ti = Infinity, Td = 0 } = controller
    const excess = over(sketch.noiseGain / setting.noiseCap) + over(sketch.beyond) + over(Td / Ti / MOST_DERIVATIVE)
    const score =
      Math.log(sketch.load) +
      NOISE_PRICE * Math.log(quiet + sketch.noiseGain) +
      PEAK_WEIGHT * over(peakOf(sketch) / peak) +
      CAP_WEIGHT * excess
    return Number.isFinite(score) ? { form, controller, sketch, score } : undefined
  }
  const starts = ranked(startsOf(setting, form, notchFrequency).map(judge))
  if (starts.length === 0) return undefined
  // With a resonance there are two kinds of design, one below it and one that damps it.
  const other = starts.find(({ sketch }) => Math.abs(Math.log(sketch.noiseGain / starts[0].sketch.noiseGain)) > 1.5)
  const tried = other && other.score < starts[0].score + 3 ? [starts[0], other] : [starts[0]]
  const [best] = ranked(tried.map((start) => refined(setting, start, judge, 0.1)))
  return refined(setting, best, judge, 0.04)
}

/** Best first. A tie must not be settled by rounding, or the offer would change with the plant's units. */
function ranked(drafts: (Draft | undefined)[]): Draft[] {
  return drafts
    .filter((draft) => draft !== undefined)
    .toSorted((a, b) => (Math.abs(a.score - b.score) < 1e-6 ? 0 : a.score - b.score))
}

function startsOf(setting: Setting, form: ControllerForm, notchFrequency?: number): Controller[] {
  const { crossovers, sketch, traits, fixed, isFree } = setting
  const [low, high] = crossovers
  const count = Math.min(MOST_CROSSOVERS, Math.ceil(CROSSOVERS_PER_DECADE * Math.log10(high / low) - 1e-6))
  // Without integral action a loop may have no crossover at all.
  const levels = hasIntegral(form) ? [1] : [1, 0.3, 0.03]
  const notch = notchFrequency && { notchFrequency, notchWidth: 0.5, notchDepth: 0.05 }
  const { Ti: _Ti, Td: _Td, ...structure } = fixed
  return Array.from({ length: count + 2 }, (_, i) => low * (high / low) ** ((i + 0.5) / count)).flatMap((omega) => {
    const gain = sketch.gainAt(omega)
    const integrals = !hasIntegral(form) ? [Infinity] : fixed.Ti ? [fixed.Ti * omega] : INTEGRAL_TIMES
    const derivatives = !hasDerivative(form) ? [0] : fixed.Td ? [fixed.Td * omega] : DERIVATIVE_TIMES
    return integrals.flatMap((integral) =>
      derivatives.flatMap((derivative) =>
        levels.map((level) => ({
          K: (traits.sign * level) / (gain * Math.hypot(1, derivative - 1 / integral)),
          ...(integral < Infinity && { Ti: fixed.Ti ?? integral / omega }),
          ...(derivative > 0 && { Td: fixed.Td || derivative / omega, ...(isFree('N') && { N: 6 }) }),
          ...structure,
          ...notch,
        })),
      ),
    )
  })
}

/** A simplex search on log scales, in the parallel gains: the limits run along those more than along Ti and Td. */
function refined(setting: Setting, start: Draft, judge: (controller: Controller) => Draft | undefined, step: number): Draft {
  const from = start.controller
  const bounds = { N: FILTER_RATIOS, notchWidth: NOTCH_WIDTHS, notchDepth: NOTCH_DEPTHS }
  const keys = (['K', 'Ti', 'Td', 'N', 'notchWidth', 'notchDepth'] as const).filter((key) => from[key] && setting.isFree(key))
  const ends = keys.map((key) =>
    key === 'K' || key === 'Ti' || key === 'Td' ? [1 / REACH, REACH] : bounds[key].map((end) => end / (from[key] ?? 1)),
  )
  let best = start
  const cost = (x: Float64Array): number => {
    const controller = { ...from }
    keys.forEach((key, i) => {
      const withGain = key === 'Ti' ? x[0] : key === 'Td' ? -x[0] : 0
      controller[key] = (from[key] ?? 1) * Math.exp(x[i] + withGain)
    })
    const draft = judge(controller)
    if (draft && draft.score < best.score) best = draft
    return draft ? Math.exp(draft.score - start.score) : Infinity
  }
  optimize(
    { lower: ends.map(([low]) => Math.log(low)), upper: ends.map(([, high]) => Math.log(high)), cost },
    { name: 'nelder-mead', budget: 35 * keys.length, step, tolerance: 1e-3, restart: false },
    { preliminary: [keys.map(() => 0)], withoutHistory: true },
  )
  return best
}
